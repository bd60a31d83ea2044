import { compilePrompt, loadPrompts } from 'promptree';
import { expect, test } from 'vitest';
import { errorOf, folderWith, lines, mdx } from '../support/prompts.js';

test.each([
  ['{/* one *}\nNever refund.\n{/* two */}', /runs on into the one on line 3/],
  ['{/* one /} Never refund. {/* two */}', /runs on/],
  ['{/* private */\nHi', /never closed/],
  ['{/* private\nHi', /never closed/],
  ['{/* private *}\nRead **/*.ts', /never closed/],
  ['{/* a */ b */}\n', /never closed/],
  ['<UserInput {data.a} />', /not well formed/],
  ['<Separator / >', /not well formed/],
  ['<Documents, documents={data.a} />', /not well formed/],
])('%j is refused', async (source, message) => {
  expect(await errorOf(mdx(source, { a: 'A' }))).toMatchObject({ line: 1, message: expect.stringMatching(message) });
});

test.each([
  'function f() {/* todo */\n  return 1;\n}',
  'Serve {/*,/api/*}.',
  '{/* a */ b: 1}',
  '<User, not you> <Item of a list',
])('%j is prose', async (source) => expect(await mdx(source)).toBe(source));

test('comments of JavaScript do not print among the module statements, and print everywhere else', async () => {
  const source = lines(
    ...[
      '// The limits.',
      '',
      '/**',
      ' * As {a} in <Section>.',
      ' */',
      'export const a = 1',
      '',
      '// Lower this.',
      '',
      'export const b = 2',
    ],
    ...[
      '// export const c = 3',
      '',
      '// Start with this line.',
      'Use {b}.',
      '',
      '// For the end.',
      'export const d = 4',
      '',
    ],
    ...['<code>', '// Shown.', 'export const e = 5', '</code>'],
  );
  expect(await mdx(source)).toBe('// Start with this line.\nUse 2.\n\n<code>\n// Shown.\nexport const e = 5\n</code>');
  expect(await mdx('// A.\nimport this idea')).toBe('// A.\nimport this idea');
});

test.each([
  ['---\ntítulo: Responde preguntas.\n---\nHi', { título: 'Responde preguntas.' }],
  ['---\n标题: 你好\n---\nHi', { 标题: '你好' }],
  ['---\nLast updated: May\n---\nHi', { 'Last updated': 'May' }],
  ['---\nog:title: A\n---\nHi', { 'og:title': 'A' }],
  ['\n \n---\nname: a\n---\nHi', { name: 'a' }],
])('%j has front matter', async (source, meta) => {
  const prompt = await compilePrompt(source);
  expect([prompt.meta, await prompt.render()]).toEqual([meta, 'Hi']);
});

test.each([
  '---\nImportant rule: Never guess.\n---\nHi',
  '---\n**Note**: be brief\n---\nHi',
  '---\nSee https://example.com\n---\nHi',
  '---\nReply in this form.\n\nname: yours\n---\nHi',
  '---\nReply in exactly this form:\nname: yours\n---\nHi',
])('%j is prose between two rules', async (source) => expect(await mdx(source)).toBe(source));

test('a value that needs quotes is shown with them', async () => {
  expect(await errorOf(mdx('---\nname: a\nglobs: *.ts\n---'))).toMatchObject({
    code: 'front-matter',
    line: 3,
    fix: 'Put the value in quotes: globs: "*.ts"',
  });
  expect(await errorOf(mdx('---\ndescription A\nschema:\n  a: string\n---'))).toMatchObject({ code: 'front-matter' });
});

test('the advice for a placeholder replaces all of it', async () => {
  expect((await errorOf(mdx('Hi ${name}'))).fix).toBe(
    'Write {data.name} in place of ${name} to print data, or $\\{name} to print it as text.',
  );
});

test('a name that is a title gives a name in kebab case', async () => {
  const named = (name) => `---\nname: ${name}\n---\nHi`;
  const prompts = await loadPrompts(
    folderWith({ 'a.md': named('C# Expert'), 'b.md': named('C++ Expert'), 'c.md': named('🙂') })(),
  );
  expect([...prompts].map(({ name, meta }) => [name, meta.name])).toEqual([
    ['c-sharp-expert', 'C# Expert'],
    ['c-plus-plus-expert', 'C++ Expert'],
    ['c', '🙂'],
  ]);
});
