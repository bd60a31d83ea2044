import type { JsonSchema } from '../../model/messages/messages.js';
import { typeKey } from '../../model/schema/type-text.js';
import { resolveRef } from './resolve-ref.js';

/** A type, and what must be said beside it. */
interface Printed {
  type: string;
  notes: string[];
  /** Whether it needs brackets as a list's item or a part of an intersection. */
  isCompound?: boolean;
}

type Print = (schema: unknown, indent: string) => Printed;

/** Takes a keyword out of those that are still to be printed. */
type Take = <Value = JsonSchema>(keyword: string) => Value | undefined;

/** Words that TypeScript does not take as the name of a type. */
const RESERVED =
  ' any bigint boolean never null number object string symbol undefined unknown void true false break case catch class const continue debugger default delete do else enum export extends finally for function if import in instanceof new return super switch this throw try typeof var while with ';

/**
 * A JSON Schema as a type in the manner of TypeScript, which takes fewer tokens. Each keyword that a type cannot say
 * becomes a comment. What a `$ref` names is declared first, and the schema's own type comes last.
 */
export function schemaAsType(document: JsonSchema): string {
  const names = new Map<unknown, string>();
  const nameOf = (target: unknown, wanted: string): string => {
    let name = wanted.replace(/[^\p{L}\p{N}_$]/gu, '_').replace(/^__schema/, 'Type');
    if (/^(\d|$)/.test(name) || RESERVED.includes(` ${name} `)) name = `_${name}`;
    while (!names.has(target) && [...names.values()].includes(name)) name += '_';
    if (!names.has(target)) names.set(target, name);
    return names.get(target)!;
  };

  const print: Print = (schema, indent) => {
    if (typeof schema !== 'object' || !schema) return { type: schema === false ? 'never' : 'any', notes: [] };
    const left = new Map(Object.entries(schema).filter(([, value]) => value !== undefined));
    const take: Take = (keyword) => {
      const value = left.get(keyword);
      left.delete(keyword);
      return value;
    };
    const notes = [take<string>('title'), take<string>('description')].flatMap((text) => (text ? String(text) : []));
    take('$schema');
    for (const [name, target] of Object.entries({ ...take('$defs'), ...take('definitions') })) nameOf(target, name);

    const parts = [ownTypes(left, take, notes, print, indent)];
    const ref = take<string>('$ref');
    if (ref) parts.push([nameOf(resolveRef(document, ref), ref === '#' ? 'Root' : ref.split(/[#/]/).at(-1)!)]);
    if (left.has('oneOf')) notes.push('exactly one of these');
    for (const keyword of ['anyOf', 'oneOf'])
      parts.push((take<unknown[]>(keyword) ?? []).map((one) => inline(print(one, indent))));
    for (const one of take<unknown[]>('allOf') ?? []) parts.push([operand(print(one, indent))]);
    for (const [keyword, value] of left) notes.push(`${keyword}: ${JSON.stringify(value)}`);

    const unions = parts.filter((union) => union.length);
    const type = unions.map((union) =>
      unions.length > 1 && union.length > 1 ? `(${union.join(' | ')})` : union.join(' | '),
    );
    return { type: type.join(' & ') || 'any', notes, isCompound: unions.flat().length > 1 };
  };

  const root = print(document, '');
  const lines: string[] = [];
  // The map grows as the loop finds more names.
  for (const [target, name] of names) lines.push(member(`type ${name} = `, print(target, ''), ''));
  return [...lines, names.get(document) ?? member('', root, '')].join('\n');
}

/** The alternatives that `const`, `enum` or `type` allow. */
function ownTypes(left: Map<string, unknown>, take: Take, notes: string[], print: Print, indent: string): string[] {
  const implied = left.has('properties') ? 'object' : left.has('items') || left.has('prefixItems') ? 'array' : [];
  const types = [take<string | string[]>('type') ?? implied].flat();
  const choices = left.has('const') ? [take('const')] : take<unknown[]>('enum');
  if (choices) return choices.length ? choices.map((choice) => JSON.stringify(choice)) : ['never'];
  return types.map((type) => {
    if (type === 'object') return objectType(take, print, indent);
    if (type === 'array') return arrayType(take, print, indent);
    if (type !== 'integer') return type;
    notes.push('integer');
    // Zod gives every integer these bounds, which say only that JavaScript can hold it.
    if (left.get('minimum') === Number.MIN_SAFE_INTEGER) take('minimum');
    if (left.get('maximum') === Number.MAX_SAFE_INTEGER) take('maximum');
    return 'number';
  });
}

function objectType(take: Take, print: Print, indent: string): string {
  const inner = `${indent}  `;
  const required = take<string[]>('required') ?? [];
  const fields = new Map(Object.entries(take('properties') ?? {}));
  const others = take<unknown>('additionalProperties');
  for (const name of required) if (!fields.has(name)) fields.set(name, others);
  const lines = [...fields].map(([name, field]) =>
    member(`${typeKey(name)}${required.includes(name) ? '' : '?'}: `, print(field, inner), inner),
  );
  if (others === false) lines.push(`${inner}// no other keys`);
  else if (others !== undefined || fields.size === 0)
    lines.push(member('[key: string]: ', print(others, inner), inner));
  return `{\n${lines.join('\n')}\n${indent}}`;
}

function arrayType(take: Take, print: Print, indent: string): string {
  const items = take<unknown>('items');
  const [first, rest] = Array.isArray(items)
    ? [items, take('additionalItems')]
    : [take<unknown[]>('prefixItems'), items];
  const list = `${operand(print(rest, indent))}[]`;
  if (!first) return list;
  return `[${[...first.map((item) => inline(print(item, indent))), ...(rest === false ? [] : [`...${list}`])].join(', ')}]`;
}

/** A line of its own. Notes follow it, unless it or they take several lines, and then they come first. */
function member(head: string, { type, notes }: Printed, indent: string): string {
  const lines = notes.length ? notes.join('; ').split(/\r\n?|[\n\u2028\u2029]/) : [];
  if (lines.length === 1 && !type.includes('\n')) return `${indent}${head}${type} // ${lines[0]}`;
  return [...lines.map((line) => `// ${line}`.trimEnd()), head + type].map((line) => indent + line).join('\n');
}

/** A type inside another, with its notes in a comment that no text can close. */
function inline({ type, notes }: Printed): string {
  return notes.length ? `${type} /* ${notes.join('; ').replaceAll('*/', '*\\/')} */` : type;
}

function operand(printed: Printed): string {
  return printed.isCompound || printed.notes.length ? `(${inline(printed)})` : printed.type;
}
