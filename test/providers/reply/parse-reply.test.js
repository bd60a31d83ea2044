import { PromptError, parseReply } from 'promptree/reply';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';

const queue = { enum: ['delivery', 'warranty'] };
const ticket = {
  type: 'object',
  properties: { queue, urgency: { type: 'integer', minimum: 1, maximum: 5 }, note: { type: 'string' } },
  required: ['queue', 'urgency'],
};
const [string, number, boolean] = ['string', 'number', 'boolean'].map((type) => ({ type }));
const listOf = (items) => ({ type: 'array', items });
const holding = (a) => ({ type: 'object', properties: { a }, required: ['a'] });
const optional = { type: 'object', properties: { path: string } };
const WANT = { queue: 'warranty', urgency: 2 };
const GOOD = JSON.stringify(WANT);
const OTHER = '{"queue":"delivery","urgency":1}';
const fenced = (text) => `\`\`\`json\n${text}\n\`\`\``;

function refusalOf(...values) {
  try {
    return { returned: parseReply(...values) };
  } catch (error) {
    return error;
  }
}

describe('finds the answer', () => {
  test.each([
    `Sure {really}:\n${fenced(GOOD)}\nMore?`,
    `As [1] and ["Returns" by us](x) say :-[ it is ${GOOD}.`,
    `<thinking>${OTHER}</thinking>${GOOD}`,
    `So ${OTHER}?\n</think>\n${GOOD}`,
    `<answer>${GOOD}</answer>`,
    `${GOOD}\nAgain: {urgency: 2, queue: 'Warranty'}`,
    `The form is {"queue": ..., "urgency": ...}, or {queue: string}. So: ${GOOD}`,
    `${fenced(GOOD)}\nThe settings were {"debug": true} and {}.`,
    "{queue: warranty // a crack\n 'urgency': 2, /* ok */}",
    '{“queue”: “warranty” "urgency": 2 "note": None}',
    '{"QUEUE": "**Warranty**", "Urgency": " 2.0 "}',
  ])('%j', (reply) => expect(parseReply(reply, ticket)).toEqual(WANT));

  test.each([
    `I will use <answer> tags. ${OTHER.slice(1)}\n<answer>\n${fenced(GOOD)}\n</answer>`,
    `<thinking><answer>${OTHER}</answer></thinking> ${OTHER} <ANSWER id="1">${GOOD}</ANSWER>`,
    `In <answer></answer> tags: <answer>${GOOD}</answer> That was the <answer> tag.`,
    `<answer>${GOOD}`,
  ])('in a tag: %j', (reply) => expect(parseReply(reply, ticket, { tag: 'answer' })).toEqual(WANT));

  test('a tag or a fence inside a string is part of it', () => {
    const value = { ...WANT, note: '</answer> <thinking> ``` }' };
    expect(parseReply(`<answer>${JSON.stringify(value)}</answer>`, ticket, { tag: 'answer' })).toEqual(value);
  });
});

test.each([
  ['{"a": "He said "hi", then left"}', holding(string), { a: 'He said "hi", then left' }],
  ["{'a': 'it's a 5\" nail'}", holding(string), { a: 'it\'s a 5" nail' }],
  ['{"a": "C:\\Users \\d\n\\"x\\" \\\'"}', holding(string), { a: 'C:\\Users \\d\n"x" \'' }],
  [String.raw`{"a": "\(\beta\) \frac\nThen"}`, holding(string), { a: '\\(\\beta\\) \\frac\nThen' }],
  ['{"a": [NULL, TRUE]}', holding({}), { a: [null, true] }],
  ['[THINK]{"a": 1}[/THINK]{"a": 2}', holding(number), { a: 2 }],
  ['The answer is [3].', listOf(number), [3]],
  ['Yes, that is true.', boolean, true],
  ['{"a": "2"}', { $id: 'urn:x', ...holding({ $ref: 'urn:x#/$defs/n' }), $defs: { n: number } }, { a: 2 }],
  ['{"a": "a 5" nail"}', holding(string), { a: 'a 5" nail' }],
  ['{"a": """x = "y"\n"""}', holding(string), { a: 'x = "y"\n' }],
  ['{a: https://example.com/a#b}', holding(string), { a: 'https://example.com/a#b' }],
  ['{"a": 1.50}', holding(string), { a: '1.50' }],
  ['{"a": 1234567890123456789}', holding({ type: ['string'] }), { a: '1234567890123456789' }],
  ['{"a": "x"}', holding(listOf(string)), { a: ['x'] }],
  ['{"a": "[\\"x\\"]"}', holding(listOf(string)), { a: ['x'] }],
  ['{"a": "2"}', holding({ anyOf: [number, string] }), { a: '2' }],
  ['{"a": "TRUE"}', holding(boolean), { a: true }],
  ['{"a": "3"}', holding({ enum: [1, 3] }), { a: 3 }],
  ['{"first_name": "x"}', { type: 'object', properties: { firstName: string } }, { firstName: 'x' }],
  [GOOD, listOf(ticket), [WANT]],
  ['See [1].\n[2, "3"]', listOf(number), [2, 3]],
  ['They are [delivery, Warranty].', listOf(queue), ['delivery', 'warranty']],
  ['It goes to **Warranty**.', queue, 'warranty'],
  ['This is not spam.', { enum: ['spam', 'NOT_SPAM'] }, 'NOT_SPAM'],
  ['It is a clear case of B.', { enum: ['A', 'B'] }, 'B'],
  ['I would use C++ here', { enum: ['C', 'C++'] }, 'C++'],
  [`Not delivery, so:\n${fenced('null')}`, { anyOf: [queue, { type: 'null' }] }, null],
  ['The claim is False.', boolean, false],
  ['Of 3 ways, I pick <n>-2</n>', number, -2],
  ['The total is **4.5**.', number, 4.5],
  [' "a" {"b": 1}\n', string, ' "a" {"b": 1}\n'],
  ['<think>hm</think>\n\nHello', string, 'Hello'],
  [
    'Use <thinking> tags, closed by </think> at the end.',
    string,
    'Use <thinking> tags, closed by </think> at the end.',
  ],
  ['None', { type: ['string', 'null'] }, 'None'],
  ['{ a: string }, so {a: x}', holding(string), { a: 'x' }],
  ['null', { type: ['string', 'null'] }, null],
  ['', z.object({}), {}],
  [' \n', { type: 'object', additionalProperties: false }, {}],
  ['{"a": "None"}', holding(listOf({ enum: ['none', 'all'] })), { a: ['none'] }],
  ['{"a": ["None"]}', holding(listOf(string)), { a: ['None'] }],
  ['{}', optional, {}],
  ['{"b": 1}', { ...optional, additionalProperties: number }, { b: 1 }],
  ['[{"b": 1}]', listOf({ anyOf: [optional, { type: 'object' }] }), [{ b: 1 }]],
  ['["a", "b"][1][2]', listOf(string), ['a', 'b']],
  ['[2, 3]\n2, 3 and 5 are prime.', listOf(number), [2, 3]],
  ['"ids": [2, 3]', listOf(number), [2, 3]],
  [`${JSON.stringify(Array(200).fill(7), null, 1)}\n`.repeat(2), listOf(number), Array(200).fill(7)],
  [`So ${'11:'.repeat(90)} [2, 3]`, listOf(number), [2, 3]],
  ['[1, 2]]', listOf(number), [1, 2]],
  ['["a"], as the list [above] says', listOf(string), ['a']],
  ['[1, 2}\nSorry, I meant:\n[1, 2]', listOf(number), [1, 2]],
  ['See [1] for more', { anyOf: [ticket, string] }, 'See [1] for more'],
])('reads %j (%#)', (reply, schema, value) => expect(parseReply(reply, schema)).toEqual(value));

test.each([
  [`${GOOD} or ${OTHER}`, ticket, /more than one possible answer/],
  [`${fenced(GOOD)}\n${fenced(OTHER)}`, ticket, /more than one/],
  [`${GOOD} No, wait: {"queue": "sales", "urgency": 2}`, ticket, /reply\.queue: expected "delivery" or "warranty"/],
  [`${GOOD} No, wait: {"queue": "deliv`, ticket, /cut off/],
  [GOOD.slice(0, -1), ticket, /cut off/],
  [`[${GOOD}, ${GOOD}`, ticket, /cut off/],
  [`<thinking>${GOOD}`, ticket, /cut off: <thinking>/],
  [`{"x": , "y": ${GOOD}}`, ticket, /cannot be read: expected a value/],
  ['[1, 2, ...]', listOf(number), /cannot be read/],
  ['{"a": "x, "b": "y"}', holding(string), /cannot be read/],
  ['{"a": 1, "a": 2}', holding(number), /reply\.a: is given twice/],
  ['{"a": 1234567890123456789}', holding(number), /more digits/],
  ['{"a": 1e999}', holding(number), /more digits/],
  ...['""', '"1,000"', '"0x10"', '"007"', 'null', 'true', '"5 kg"'].map((a) => [
    `{"a": ${a}}`,
    holding(number),
    /reply\.a: expected number/,
  ]),
  ['{"a": "2.5"}', holding({ type: 'integer' }), /expected integer/],
  ['{"a": "very high"}', holding({ enum: ['high', 'low'] }), /reply\.a/],
  ['{"a": "aB"}', holding({ enum: ['ab', 'AB'] }), /reply\.a/],
  ['{"a": [1, 1]}', holding({ type: 'array', uniqueItems: true }), /twice/],
  ['{"a": 1, "b": 2}', { ...holding(number), additionalProperties: false }, /reply\.b: is not allowed/],
  ['{"a": 1}', { ...holding(number), dependentRequired: { a: ['b'] } }, /does not have "b"/],
  ['delivery or warranty', queue, /"delivery" and "warranty"/],
  ["It isn't a warranty case.", queue, /no clear answer.*"delivery" or "warranty"/s],
  ['A non-warranty repair', queue, /no clear answer/],
  ['That is not true.', boolean, /no clear answer/],
  ['I have no idea.', { enum: ['yes', 'no'] }, /no clear answer/],
  ...['3 or 4', 'About 3 million', '50%', '1/5'].map((reply) => [reply, number, /no clear answer/]),
  ['Sorry, I cannot help.', listOf(string), /a JSON array/],
  ['Sorry [see the policy].', listOf(string), /a JSON array/],
  ['[Note] Sorry.', listOf(string), /a JSON array/],
  ['{"items": [{"a": 1}]}', listOf({ type: 'object', properties: { a: number } }), /a JSON array/],
  ['["a1" b", "c"]', listOf(string), /no clear answer/],
  ['Either ["a"], or:\n["b"]', listOf(string), /more than one/],
  [`${GOOD} or {queue: delivery, urgency: 1}`, ticket, /more than one/],
  [`${GOOD}, "note": "x"}`, ticket, /no field after/],
  ['Warranty does not apply.', queue, /no clear answer/],
  ['{"\\ud800": 1}', { propertyNames: { maxLength: 9 } }, /does not match/],
  [String.raw`{"a": "C:\new\data"}`, holding(string), /each backslash doubled/],
  ['{"a": ""x"}', holding(string), /a quote with no backslash/],
  ...['{"safe": false}', 'Harmful: No', "Sorry, I can't. Stay safe!", 'It is far from safe.', '["safe", "x"]'].map(
    (reply) => [reply, { enum: ['safe', 'harmful'] }, /no clear answer/],
  ),
  ...['It is true if he paid.', 'The true figure is higher.', 'No. Partly true.'].map((reply) => [
    reply,
    boolean,
    /no clear/,
  ]),
  ...['Four out of 5', '1. I need more.', 'Sorry, I end in 2023.'].map((reply) => [reply, number, /no clear/]),
  ...['As [1] says, 4 and 5.', 'It returns [] on error.', 'See items[0]'].map((reply) => [
    reply,
    listOf(number),
    /a JSON array/,
  ]),
  ['["a", "b"], "c"]', listOf(string), /no item after/],
  ['{"error": "no"}', z.object({ name: z.string().optional() }), /none of the fields/],
  ['[{"a":1},{"a":2}},{"a":3}]', listOf(holding(number)), /cannot be read/],
  ['[[1], [2]], [3]]', listOf(listOf(number)), /outside its brackets/],
  ['[true], false]', listOf(boolean), /outside its brackets/],
  ['{"a": [1, 2]}, 3]}', holding(listOf(number)), /outside its brackets/],
  ['{"a": "x"}\n{"a": 2}', listOf(holding(number)), /not in one list/],
  ['{"a": 1}\n{"a": 1}', listOf(holding(number)), /not in one list/],
  ['{"arguments": {"path": "a"}}', optional, /reply: has none of the fields/],
  ['[{"path": "a"}, {"file": "b"}]', listOf(optional), /reply\[1\]: has none of the fields/],
  ['[{"file": "b"}]', z.array(z.object({ path: z.string().optional() })), /reply\[0\]: has none of the fields/],
  ...['None', 'null', 'N/A', ' ', '[]x]', '[a, b]'].map((a) => [
    `{"a": "${a}"}`,
    holding(listOf(string)),
    /expected array/,
  ]),
  ['', optional, /a JSON object/],
  ['', ticket, /a JSON object/],
  [null, ticket, /no text/],
  ['['.repeat(101), {}, /more than 100 levels/],
])('refuses %j (%#)', (reply, schema, message) => {
  expect(refusalOf(reply, schema)).toMatchObject({ code: 'invalid-reply', message: expect.stringMatching(message) });
});

test.each([
  [GOOD, ticket, /no <answer> tag/],
  [`<answer>${GOOD}</answer><answer>${OTHER}</answer>`, ticket, /more than one/],
  ['<answer>Close with </answer> at the end.</answer>', string, /more than one/],
  ['<answer>The fra', string, /cut off: <answer>/],
])('with a tag, refuses %j', (reply, schema, message) => {
  expect(() => parseReply(reply, schema, { tag: 'answer' })).toThrow(message);
});

test('a text in a tag keeps the tags that it speaks of, and its indentation', () => {
  const text = '  Use <answer> after\n<thinking>a</thinking>';
  expect(parseReply(`<thinking>b</thinking>\n<answer>\n${text}\n</answer>`, string, { tag: 'answer' })).toBe(text);
});

test('the error has every path', () => {
  const error = refusalOf('[{"queue": 1, "urgency": 9}, {"queue": "delivery"}]', listOf(ticket));
  expect(error).toBeInstanceOf(PromptError);
  expect(error.issues.map(({ path }) => path)).toEqual([
    [0, 'queue'],
    [0, 'urgency'],
    [1, 'urgency'],
  ]);
  expect(error.message).toMatch(/reply\[0\]\.urgency: 9 is greater than 5\.\n {2}reply\[1\]\.urgency: required\nFix/);
});

test('a wrong call is not blamed on the reply', () => {
  for (const values of [
    [{}, ticket],
    [GOOD, ticket, { tags: 'a' }],
    [GOOD, ticket, { tag: '<a>' }],
    [GOOD, undefined],
  ])
    expect(refusalOf(...values).code).toBe('invalid-option');
  expect(
    refusalOf(
      '1',
      z.number().refine(async () => true),
    ).code,
  ).toBe('async-in-sync');
});

test('a Standard Schema has the last word, and gives the value', () => {
  const schema = z.object({
    n: z.number().refine((n) => n > 1, 'too few'),
    day: z.coerce.date(),
    tags: z.array(z.string()).default([]),
  });
  expect(parseReply('{N: "2", day: "2026-01-02"}', schema)).toEqual({ n: 2, day: new Date('2026-01-02'), tags: [] });
  expect(() => parseReply('{"n": 1, "day": 0}', schema)).toThrow('reply.n: too few');
  expect(() => parseReply('{"n": 2, "n": 3, "day": 0}', schema)).toThrow('twice');
  expect(parseReply('{"n": "2"}', v.object({ n: v.number() }))).toEqual({ n: 2 });
});

test('a Standard Schema with no JSON Schema is given the value as it was written', () => {
  const opaque = (schema) => ({ '~standard': { version: 1, vendor: 'other', validate: schema['~standard'].validate } });
  expect(parseReply('Here: {a: 1}', opaque(z.object({ a: z.number() })))).toEqual({ a: 1 });
  expect(parseReply('{"a": 1} is JSON', opaque(z.string()))).toBe('{"a": 1} is JSON');
  expect(parseReply('12', opaque(z.number()))).toBe(12);
});

test('a union names the faults of the alternative that was meant', () => {
  const kind = (name, size) => ({
    type: 'object',
    properties: { kind: { const: name }, size },
    required: ['kind', 'size'],
  });
  const schema = { oneOf: [kind('a', string), kind('b', number)] };
  expect(parseReply('{kind: B, size: "2"}', schema)).toEqual({ kind: 'b', size: 2 });
  expect(refusalOf('{"kind": "b", "size": "big"}', schema).issues).toEqual([
    { path: ['size'], message: 'expected number, got "big"' },
  ]);
});

test('`__proto__` and `constructor` are only keys', () => {
  const value = parseReply('{__proto__: {"admin": true}, constructor: 1, a: "1"}', holding(number));
  expect(Object.entries(value)).toEqual([
    ['__proto__', { admin: true }],
    ['constructor', 1],
    ['a', 1],
  ]);
  expect([value.admin, {}.admin]).toEqual([undefined, undefined]);
});

test('a recursive union is not searched path by path', () => {
  const node = (op) => ({ type: 'object', properties: { of: { $ref: '#' }, op: { const: op } } });
  const reply = `${'{"op": "B", "of": '.repeat(99)}1${'}'.repeat(99)}`;
  const value = parseReply(reply, { anyOf: [node('a'), node('b'), number] });
  expect(JSON.stringify(value)).toBe(reply.toLowerCase().replaceAll(' ', ''));
});

test('a reply over the size limit is refused', () => {
  expect(() => parseReply(' '.repeat(2_000_001), string)).toThrow('longer than 2000000 characters');
});

test.each([
  ['Let me see', ticket, undefined],
  [`<thinking>${OTHER}`, ticket, undefined],
  ['{"queue": "warr', ticket, {}],
  ['{"queue": "Warranty", "urgency": 1', ticket, { queue: 'warranty' }],
  ['```json\n{"note": "a\\n\\ud83d\\ude', ticket, { note: 'a\n' }],
  ['[{"urgency": "2"}, {"note": "', listOf(ticket), [{ urgency: 2 }, { note: '' }]],
  ['<answer>\nHello</ans', string, 'Hello', 'answer'],
  [`${OTHER} <answ`, ticket, undefined, 'answer'],
])('partial: %j', (reply, schema, value, tag) =>
  expect(parseReply(reply, schema, { partial: true, tag })).toEqual(value),
);

describe('a quote with no backslash before a closing bracket', () => {
  const schema = { type: 'object', properties: { key: { type: 'string' } } };

  test.each(['{"key": "press "} to close"}', '{"key": "{\\"a\\":\\"b"}"}', '{"key": "f() {"} g", "more": 1}'])(
    'does not cut the string of %s short',
    (reply) => expect(() => parseReply(reply, schema)).toThrow('a quote with no backslash'),
  );

  test('is not seen in prose that quotes something after the answer', () => {
    expect(parseReply('{"key": "a"} (I chose "a", not "b".)', schema)).toEqual({ key: 'a' });
  });
});

test('fields that follow a stray closing brace are not lost, even with no colon', () => {
  const schema = { type: 'object', properties: { key: { type: 'string' }, more: { type: 'string' } } };
  expect(() => parseReply('{"key": "a"}, "more" "b"}', schema)).toThrow('cannot be read');
});
