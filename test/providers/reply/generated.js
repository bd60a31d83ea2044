// Generated replies, for the property tests of `parseReply` and `streamReply`.
import fc from 'fast-check';

export const runs = (count) => ({
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? count),
});

export const PIECES = [
  ...'"\'\\{}[],:\n\t `é😀“”#',
  '```',
  '</answer>',
  '<thinking>',
  '</think>',
  '//',
  '/*',
  'word',
  'null',
  '12',
];
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 6 }).map((pieces) => pieces.join(''));
export const CHOICES = ['low', 'lower', 'very_high'];

/** A schema with a value of it. */
export const { object: sample } = fc.letrec((tie) => ({
  any: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      text.map((value) => [{ type: 'string' }, value]),
      fc.integer().map((value) => [{ type: 'integer' }, value]),
      fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => [{ type: 'number' }, value + 0]),
      fc.boolean().map((value) => [{ type: 'boolean' }, value]),
      fc.constant([{ type: ['string', 'null'] }, null]),
      fc.constantFrom(...CHOICES).map((value) => [{ enum: CHOICES }, value]),
    ),
    fc
      .tuple(tie('any'), fc.nat(3))
      .map(([[items, item], count]) => [{ type: 'array', items }, Array(count).fill(item)]),
    tie('object'),
  ),
  object: fc
    .uniqueArray(fc.tuple(fc.constantFrom('id', 'userName', 'a_b', '__proto__', 'note'), tie('any')), {
      selector: ([key]) => key,
      minLength: 1,
      maxLength: 3,
    })
    .map((fields) => {
      const part = (index) => Object.fromEntries(fields.map(([key, pair]) => [key, pair[index]]));
      return [{ type: 'object', properties: part(0), required: fields.map(([key]) => key) }, part(1)];
    }),
}));

export const habits = fc.record({
  quote: fc.constantFrom('"', "'"),
  separator: fc.constantFrom(',', ', ', ',\n  ', '\n', ', // a "remark" }\n', ' /* so */, '),
  ...Object.fromEntries(
    'bareKeys capitals python quotedNumbers rawBreaks loneItems trailingComma'
      .split(' ')
      .map((name) => [name, fc.boolean()]),
  ),
});

/** Prints a value as a model with these habits would. */
export function print(value, schema, habit) {
  const { quote, separator } = habit;
  const quoted = (string) =>
    quote +
    string.replace(/[\\"'\n\t]/g, (mark) => {
      if (/\s/.test(mark)) return habit.rawBreaks ? mark : JSON.stringify(mark).slice(1, -1);
      return mark === '\\' || mark === quote ? `\\${mark}` : mark;
    }) +
    quote;
  const members = (all) => all.join(separator) + (habit.trailingComma && all.length ? ',' : '');
  const cased = (name) => (habit.capitals ? name.toUpperCase() : name);
  if (schema.enum) return quoted(cased(value));
  if (typeof value === 'string') return quoted(value);
  if (typeof value === 'number') return habit.quotedNumbers ? quoted(String(value)) : String(value);
  if (value === null || typeof value === 'boolean')
    return habit.python ? { true: 'True', false: 'False', null: 'None' }[value] : String(value);
  if (Array.isArray(value)) {
    const items = value.map((item) => print(item, schema.items, habit));
    return habit.loneItems && items.length === 1 && /^(object|integer)$/.test(schema.items.type)
      ? items[0]
      : `[${members(items)}]`;
  }
  const key = (name) => (habit.bareKeys ? cased(name) : quoted(cased(name)));
  return `{${members(Object.entries(value).map(([name, field]) => `${key(name)}: ${print(field, schema.properties[name], habit)}`))}}`;
}

export const setting = fc.constantFrom(
  ['', ''],
  ["Sure {really}, here's the JSON [1]:\n```json\n", '\n```\nAnything else?'],
  ['The answer is ', ', as [the docs](x) say.'],
  ['<thinking>Maybe {"id": 1}, or {"note": "</thinking>\n', ''],
  ['<thinking>In <answer> tags.</thinking>\n<answer>\n', '\n</answer>', 'answer'],
);

/** Whether a value so far is on its way to a whole one. */
export function leadsTo(part, whole) {
  if (typeof part === 'string') return CHOICES.includes(whole) ? part === whole : whole.startsWith(part);
  if (typeof part !== 'object' || part === null) return part === whole;
  return Object.entries(part).every(([key, inner]) => Object.hasOwn(whole, key) && leadsTo(inner, whole[key]));
}
