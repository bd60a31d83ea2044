import { symlinkSync } from 'node:fs';
import { compilePrompt, definePrompt, loadPrompt, loadPrompts } from 'promptree';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { projectWith } from '../support/cli.js';
import { errorOf, folderWith, lines } from '../support/prompts.js';

const withSchema = (...fields) => lines('---', 'schema:', ...fields.map((field) => `  ${field}`), '---', '');

describe('front matter', () => {
  const source = lines(
    '---',
    'name: late-order',
    'version: 1.10',
    'model: { name: small, temperature: 0 }',
    'schema:',
    '  who: string',
    '  tags: string[]',
    '  note?: string',
    '  tone: { type: string, enum: [warm, cold], default: warm }',
    '  items: { required: false, items: { properties: { count: integer } } }',
    '---',
    '{data.who}{data.note} {data.tone}',
  );

  test('keeps its other keys, applies defaults and lets optional fields be missing', async () => {
    const prompt = await compilePrompt(source);
    expect([prompt.name, prompt.meta.version, prompt.meta.model]).toEqual([
      'late-order',
      '1.10',
      { name: 'small', temperature: 0 },
    ]);
    const data = Object.freeze({ who: 'Ada', tags: [] });
    expect(await prompt.render(data)).toBe('Ada warm');
    expect(prompt.validate(data)).toEqual({ who: 'Ada', tags: [], tone: 'warm' });
  });

  test('gives one error that lists every bad path', async () => {
    const error = await errorOf(
      (await compilePrompt(source)).render({ woh: 'x', tags: ['a', 1], tone: 'hot', items: [{ count: 1.5 }] }),
    );
    expect(error.code).toBe('invalid-data');
    expect(error.problem.split('\n').slice(1)).toEqual([
      '  data.who: required (the data has `woh`)',
      '  data.tags[1]: expected string, got number',
      '  data.tone: expected one of "warm", "cold"',
      '  data.items[0].count: expected integer, got number',
    ]);
  });

  test.each([
    ['__proto__: string', /cannot be the name/],
    ['constructor?: string', /cannot be the name/],
    ['a: { properties: { prototype: string } }', /cannot be the name/],
    ['a: strng', /Did you mean `string`/],
    ['a: { type: string, defualt: x }', /Did you mean `default`/],
    ['a: { type: number, default: x }', /default does not fit/],
  ])('refuses the field %s at its line', async (field, message) => {
    const error = await errorOf(compilePrompt(withSchema('ok: string', field)));
    expect(error).toMatchObject({ code: 'front-matter', line: 4, message: expect.stringMatching(message) });
  });

  test('does not take what every object inherits for a field', async () => {
    const prompt = await compilePrompt(`${withSchema('valueOf?: string', 'toString: { default: x }')}{data.toString}`);
    expect(await prompt.render({})).toBe('x');
  });
});

test('a file may export a Standard Schema', async () => {
  const source =
    "import { z } from 'zod'\nexport const schema = z.object({ n: z.number().default(2), a: z.string().optional() })\n\n{data.n}{data.a}";
  const prompt = await loadPrompt(projectWith({ 'a.mdx': source }, { zod: 'zod' })('a.mdx'));
  expect(await prompt.render({})).toBe('2');
  await expect(prompt.render({ n: 'x' })).rejects.toThrow(/data\.n: /);
});

test.each([z.object({ who: z.string().default('you') }), v.objectAsync({ who: v.optional(v.string(), 'you') })])(
  'so may definePrompt (%#)',
  async (schema) => {
    const prompt = definePrompt({ name: 'hi', schema }, ({ who }) => <hi>{who}</hi>);
    expect(await prompt.render({})).toBe('<hi>you</hi>');
    await expect(prompt.render({ who: 1 })).rejects.toThrow(/data\.who: /);
  },
);

describe('loadPrompts', () => {
  const named = (fields, body = 'x') => `---\n${fields}\n---\n${body}`;

  test('gives a frozen registry, nested by group, in camel case', async () => {
    const at = folderWith({
      'a/LateOrder.prompt.mdx': named('group: mail/to-send', '<Sign />'),
      'plain.md': 'Plain',
      'coded.tsx': 'export default () => <coded />;',
      'README.md': '',
      '_partial.mdx': '',
      'components/card.tsx': 'export default () => null;',
      'library.tsx': 'export const A = () => null;',
    });
    const prompts = await loadPrompts(at(), { components: { Sign: () => 'Signed' } });
    expect(Object.keys(prompts)).toEqual(['mail', 'coded', 'plain']);
    expect(await prompts.mail.toSend.lateOrder.render()).toBe('Signed');
    expect(prompts.get('late-order')).toBe(prompts.mail.toSend.lateOrder);
    expect([...prompts].map(({ name }) => name)).toEqual(['late-order', 'coded', 'plain']);
    expect([prompts, prompts.mail, prompts.mail.toSend].every(Object.isFrozen)).toBe(true);
  });

  test('lets no name reach a file outside the folder', async () => {
    const at = folderWith({ 'secret.mdx': 'secret', 'prompts/open.mdx': 'open' });
    symlinkSync(at('secret.mdx'), at('prompts/link.mdx'));
    const prompts = await loadPrompts(at('prompts'));
    for (const name of ['../secret', at('secret.mdx'), 'link', '__proto__', 'constructor', undefined]) {
      expect(prompts.has(name)).toBe(false);
      expect(() => prompts.get(name)).toThrow(/There is no prompt named/);
    }
    expect(() => prompts.get('opne')).toThrow('Did you mean `open`?');
  });

  test.each([
    [{ 'a/x.mdx': '', 'b.mdx': named('name: x') }, /`x` is taken by both .*a\/x\.mdx and .*b\.mdx/],
    [{ 'a.mdx': named('group: b'), 'b.mdx': '' }, /key `b` is taken by both/],
    [{ 'a.mdx': named('description: d\nname: 12') }, /a\.mdx:3:1: .*not in kebab case/],
    [{ 'a.mdx': named('group: ../b') }, /group .* is not valid/],
    [{ 'then.mdx': '' }, /needs the key `then`/],
  ])('refuses names that clash or are not valid (%#)', async (files, message) => {
    await expect(loadPrompts(folderWith(files)())).rejects.toThrow(message);
  });
});
