import { Source } from '../../compile/source.js';
import type { PromptTemplate } from '../../engine/prompt/create-prompt.js';
import { fieldAt, shapeOf, typesOf } from '../../engine/schema/shape.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { JsonSchema } from '../../model/messages/messages.js';
import { numbersAsTyped } from '../../node/files/numbers-as-typed.js';
import { parseJson } from '../../node/files/parse-json.js';

type Data = Record<string, unknown>;
type Fail = (problem: string, fix: string) => Error;

/**
 * A file's data with the `--set key=value` flags applied. A key with dots reaches inside objects. The schema
 * decides the type of a flag's value, and of a number that YAML spells as `1.10` or `007`.
 */
export function setValues(read: Data, assignments: readonly string[], { schema }: PromptTemplate): Data {
  const data = numbersAsTyped(read, schema);
  for (const assignment of assignments) {
    const equals = assignment.indexOf('=');
    const keys = assignment.slice(0, Math.max(0, equals)).split('.');
    const fail: Fail = (problem, fix) => new PromptError('invalid-option', `--set ${assignment}: ${problem}.`, { fix });
    if (keys.includes('')) throw fail('this is not key=value', 'Write it as in --set user.name=Ada.');
    const reserved = keys.find((key) => /^(__proto__|constructor|prototype)$/.test(key));
    if (reserved) throw fail(`\`${reserved}\` cannot be a key`, 'Choose another name.');
    let holder = data;
    let field = shapeOf(schema);
    for (const key of keys.slice(0, -1)) {
      field = fieldAt(field, key);
      if (!Object.hasOwn(holder, key) || holder[key] == null) holder[key] = typesOf(field).includes('array') ? [] : {};
      if (typeof holder[key] !== 'object') throw fail(`\`${key}\` is not an object`, 'Set the whole value instead.');
      holder = holder[key] as Data;
    }
    holder[keys.at(-1)!] = convert(assignment.slice(equals + 1), fieldAt(field, keys.at(-1)!), fail);
  }
  return data;
}

function convert(text: string, field: JsonSchema | undefined, fail: Fail): unknown {
  const types = typesOf(field);
  if (types.length === 0 || types.includes('string')) return text;
  const has = (type: string): boolean => types.includes(type);
  if (has('boolean') && /^(true|false)$/.test(text)) return text === 'true';
  if ((has('number') || has('integer')) && /^-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) {
    if (!/^-?\d+$/.test(text) || Number.isSafeInteger(Number(text))) return Number(text);
    throw fail('a number cannot hold so many digits', 'Make the field a string.');
  }
  if ((has('array') && text.startsWith('[')) || (has('object') && text.startsWith('{')))
    return parseJson(new Source('--set', text), 'invalid-option');
  if (has('array'))
    return text === '' ? [] : text.split(',').map((item) => convert(item.trim(), fieldAt(field, '0'), fail));
  throw fail(
    `the schema wants ${types.join(' or ')}`,
    'Write a number, true or false, a,b for a list, or JSON for an object.',
  );
}
