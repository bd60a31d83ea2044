import { Validator } from '@cfworker/json-schema';
import { toJsonSchema } from 'promptree/primitives';
import * as v from 'valibot';
import { expect, test } from 'vitest';

const text = (...actions) => v.pipe(v.string(), ...actions);
const Tree = v.object({ name: v.string(), kids: v.array(v.lazy(() => Tree)) });

test.each([
  ['a length, then nonEmpty', text(v.minLength(8), v.nonEmpty()), ['12345678'], ['1']],
  ['two maximums', v.pipe(v.number(), v.maxValue(3), v.maxValue(9)), [3], [4]],
  ['three patterns', text(v.regex(/a/), v.regex(/b/), v.startsWith('.')), ['.ab'], ['.a', '.b', 'xab']],
  ['a pattern in an inner pipe', v.pipe(text(v.regex(/a/)), v.regex(/b/)), ['ab'], ['a', 'b']],
  ['two divisors', v.pipe(v.number(), v.multipleOf(2), v.multipleOf(3)), [6], [2, 3]],
  ['two formats', text(v.uuid(), v.email()), [], ['a@example.com', '123e4567-e89b-42d3-a456-426614174000']],
  ['a time with no seconds', text(v.isoTime()), ['10:30'], ['10:30:00Z']],
  ['a date and time with no seconds', text(v.isoDateTime()), ['2020-01-01T10:30'], ['2020-01-01T10:30:00Z']],
  ['trim and brand', text(v.trim(), v.minLength(2), v.brand('Name')), ['ab'], ['a']],
  ['the input of a transform', text(v.transform(Number), v.number(), v.minValue(0)), ['1'], [1]],
  ['a length of a union', v.pipe(v.union([v.string(), v.array(v.any())]), v.minLength(2)), ['ab', [1, 2]], ['a', [1]]],
  ['a minimum of a union', v.pipe(v.union([v.literal(1), v.literal(5)]), v.minValue(2)), [5], [1]],
  ['a record with listed keys', v.record(v.picklist(['a']), v.number()), [{ a: 1 }], [{ b: 1 }, { a: '' }]],
  ['a tuple', v.strictTuple([v.string(), v.number()]), [['a', 1]], [['a'], ['a', 1, 2]]],
  ['recursion', Tree, [{ name: '', kids: [{ name: '', kids: [] }] }], [{ name: '', kids: [{}] }]],
  [
    'a variant whose options overlap',
    v.variant('k', [v.object({ k: v.literal('a') }), v.object({ k: v.string() })]),
    [{ k: 'a' }],
    [{ k: 1 }],
  ],
])('the JSON Schema accepts what Valibot accepts: %s', (_, schema, good, bad) => {
  const validator = new Validator(toJsonSchema(schema), '2020-12');
  const expected = [...good.map(() => true), ...bad.map(() => false)];
  expect([...good, ...bad].map((value) => v.is(schema, value))).toEqual(expected);
  expect([...good, ...bad].map((value) => validator.validate(value).valid)).toEqual(expected);
});

test.each([
  ['check', text(v.check(Boolean))],
  ['regex', text(v.regex(/a/i))],
  ['regex', text(v.regex(/a/), v.regex(/b/i))],
  ['min_value', text(v.minValue('a'))],
  ['bigint', v.record(v.string(), v.bigint())],
])('a schema that holds %s is refused, rather than a constraint lost', (type, schema) => {
  expect(() => toJsonSchema(schema)).toThrow(`It holds \`${type}\``);
});
