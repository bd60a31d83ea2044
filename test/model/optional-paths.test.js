import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { compilePrompt, definePrompt } from 'promptree';
import * as v from 'valibot';
import { describe, expect, onTestFinished, test } from 'vitest';
import { z as z4 } from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod/v3';
import { lines } from '../support/prompts.js';

/** What a missing path does: 'optional', 'warns' or 'fails'. A schema in a string is front matter. */
async function outcome(schema, body, data) {
  globalThis.schemaUnderTest = schema;
  onTestFinished(() => delete globalThis.schemaUnderTest);
  const head =
    typeof schema === 'string' ? `---\nschema: ${schema}\n---` : 'export const schema = globalThis.schemaUnderTest\n';
  // The comment keeps a compiled prompt from being reused with another schema.
  const prompt = await compilePrompt(lines(head, `{/* ${outcome.count++} */}`, body));
  try {
    return (await prompt.renderWithMeta(data)).warnings.length ? 'warns' : 'optional';
  } catch (error) {
    if (error.code !== 'missing-value') throw error;
    return 'fails';
  }
}
outcome.count = 0;

const user = { name: 'Ada' };

/** Ways to hold an object that has an optional `note`: the schema, the value, and the path from it to the object. */
function zodHolders(z) {
  const User = z.object({ name: z.string(), note: z.string().optional() });
  const Tree = z.object({ user: User, next: z.lazy(() => Tree).optional() });
  return {
    object: [User, user, ''],
    wrappers: [User.nullable().optional().readonly().brand('U').catch(user), user, ''],
    default: [User.default(user), undefined, ''],
    refined: [User.refine(Boolean), user, ''],
    transformed: [User.transform((one) => ({ ...one })), user, ''],
    union: [z.union([z.string(), z.object({ id: z.number() }), User]), user, ''],
    array: [z.array(User), [user], '[0]'],
    tuple: [z.tuple([z.string(), User]), ['', user], '[1]'],
    record: [z.record(z.string(), User), { a: user }, '.a'],
    recursion: [Tree, { user, next: { user, next: { user } } }, '.next.next.user'],
    ...(z === z4 && {
      intersection: [z.object({ name: z.string() }).and(User), user, ''],
      pipe: [z.preprocess(JSON.parse, User), JSON.stringify(user), ''],
      id: [User.meta({ id: 'a/user' }), user, ''],
    }),
  };
}

const VUser = v.object({ name: v.string(), note: v.optional(v.string()) });
const VTree = v.object({ user: VUser, next: v.optional(v.lazy(() => VTree)) });
const valibotHolders = {
  wrappers: [v.optional(v.nullable(VUser), user), undefined, ''],
  union: [v.union([v.string(), VUser]), user, ''],
  intersection: [v.intersect([v.object({ name: v.string() }), VUser]), user, ''],
  array: [v.pipe(v.array(VUser), v.nonEmpty()), [user], '[0]'],
  tuple: [v.tupleWithRest([v.string()], VUser), ['', user], '[1]'],
  record: [v.record(v.string(), VUser), { a: user }, '.a'],
  recursion: [VTree, { user, next: { user, next: { user } } }, '.next.next.user'],
};
const piped = { pipe: [v.pipe(v.string(), v.parseJson(), VUser), JSON.stringify(user), ''] };
const MiniUser = mini.object({ name: mini.string(), note: mini.optional(mini.string()) });
const vTop = (held, more) => v.object({ held, top: v.optional(v.string()), ...more });

describe.each([
  ['Zod 4', (held) => z4.object({ held, top: z4.string().optional() }), zodHolders(z4)],
  ['Zod 4 with a date', (held) => z4.object({ held, top: z4.date().optional() }), zodHolders(z4)],
  ['Zod 3', (held) => z3.object({ held, top: z3.date().optional() }), zodHolders(z3)],
  [
    'Zod Mini',
    (held) => mini.object({ held, top: mini.optional(mini.date()) }),
    { array: [mini.nullable(mini.array(MiniUser)), [user], '[0]'] },
  ],
  ['Valibot', (held) => vTop(held, { at: v.optional(v.date()) }), { ...valibotHolders, ...piped }],
  ['Valibot as Standard JSON Schema', (held) => toStandardJsonSchema(vTop(held)), valibotHolders],
  [
    'front matter',
    (held) => `{ held: ${held}, top?: string }`,
    {
      object: ['{ properties: { name: string, note?: string } }', user, ''],
      array: ['{ items: { properties: { name: string, note?: string } } }', [user], '[0]'],
    },
  ],
])('%s', (_, holding, holders) => {
  test.each(Object.entries(holders))(
    'excuses a field only where it is declared: %s',
    async (_, [held, value, path]) => {
      const of = (body) => outcome(holding(held), body, { held: value });
      const each = (field) => `<Each items={[data.held${path}]} as="item">{item.${field}}</Each>`;
      const callback = (field) => `{[data.held${path}].map((props) => <b>{props.${field}}</b>)}`;
      for (const body of ['{data.top}', `{data.held${path}.note}`, each('note'), callback('note')])
        expect(await of(body), body).toBe('optional');
      for (const body of [
        '{data.note}',
        `{data.held${path}.top}`,
        `{data.held${path}.name.note}`,
        each('top'),
        callback('top'),
      ])
        expect(await of(body), body).toBe('fails');
    },
  );
});

describe('a value with no schema of its own', () => {
  test.each([
    ['{ held: any, top?: string }'],
    ['{ top?: string }'],
    [z4.object({ held: z4.any(), top: z4.string().optional() })],
    [z3.object({ held: z3.record(z3.string()), top: z3.string().optional() })],
    [z3.object({ held: z3.any(), top: z3.string().optional() })],
  ])('has no optional fields (%#)', async (schema) => {
    expect(await outcome(schema, '{data.held.top}', { held: user })).toBe('fails');
  });
});

describe('a place that cannot be known', () => {
  const schema = '{ users: { items: { properties: { name: string, note?: string } } } }';

  test('a copy warns of a name that the schema has, and fails for any other', async () => {
    const of = (field) => `<Each items={data.users.map((one) => ({ ...one }))} as="item">{item.${field}}</Each>`;
    expect(await outcome(schema, of('note'), { users: [user] })).toBe('warns');
    expect(await outcome(schema, of('ntoe'), { users: [user] })).toBe('fails');
  });

  test('a part of the data is found inside other objects', async () => {
    const body = '{data.users.map((user) => ({ user })).map((row) => <b>{row.user.note}</b>)}';
    expect(await outcome(schema, body, { users: [user] })).toBe('optional');
  });

  test.each([z3, z4])('a transform that moves an object warns (%#)', async (z) => {
    const moved = z
      .object({ user: z.object({ name: z.string(), note: z.string().optional() }) })
      .transform((data) => ({ person: data.user }));
    expect(await outcome(moved, '{data.person.note}', { user })).toBe('warns');
    expect(await outcome(moved, '{data.person.ntoe}', { user })).toBe('fails');
  });

  test('a Zod 3 intersection warns, and is given the children that it requires', async () => {
    const both = z3
      .object({ name: z3.string() })
      .and(z3.object({ note: z3.string().optional(), children: z3.string() }));
    expect(await outcome(both, '{data.note}', { ...user, children: 'x' })).toBe('warns');
  });
});

test('an object that the data holds twice is judged by the path that reads it', async () => {
  const schema = '{ a: { properties: { note?: string } }, b: object }';
  const shared = {};
  shared.self = shared;
  const data = { a: shared, b: shared };
  expect(await outcome(schema, '{data.b.note}', data)).toBe('fails');
  expect(await outcome(schema, '{[data.a].map((one) => <b>{one.note}</b>)}', data)).toBe('optional');
});

test("a path keeps its own prompt's schema inside another prompt", async () => {
  const Frame = definePrompt({ name: 'frame', schema: z4.strictObject({}) }, ({ children }) => children);
  const source = '---\nschema: { note?: string }\n---\n<Frame>a{data.note}</Frame>';
  const prompt = await compilePrompt(source, { components: { Frame } });
  expect(await prompt.renderWithMeta({})).toMatchObject({ text: 'a', warnings: [] });
});

test('the items of a map or a set have their place', async () => {
  const User = z4.object({ note: z4.string().optional() });
  const schema = z4.object({ set: z4.set(User), map: z4.map(z4.string(), User) });
  const body = '{[...data.set, ...data.map.values()].map((one) => <b>{one.note}</b>)}';
  expect(await outcome(schema, body, { set: new Set([{}]), map: new Map([['a', {}]]) })).toBe('optional');
});
