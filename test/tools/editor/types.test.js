import { describe, expect, test } from 'vitest';
import { SCHEMA, useEditor } from './project.js';

const LIMITS = "import { limits } from '../lib/limits.js'\n\n";

describe.each(['typescript', 'typescript-5'])('with the package %s', (typescript) => {
  const schema = "import { z } from 'zod';\nexport const schema = z.object({ city: z.string().transform(Number) });\n";
  const editor = useEditor({ 'lib/schema.ts': schema }, { typescript, zod: 'zod' });
  const typeErrors = async (count) => {
    const ofTypes = (found) => found.filter(({ code }) => code.startsWith('TS'));
    const found = await editor.diagnostics('prompts/a.mdx', (now) => ofTypes(now).length === count);
    return ofTypes(found).map(({ code, text }) => `${code} ${text}`);
  };

  test('type errors have exact ranges, and a quick fix', async () => {
    const body =
      '😀\u2028{data.question.toUppercase()} {data.question.slice(data.tone)}\n<Signature team={1} />\n<Signature />';
    const text = (SCHEMA + body).replaceAll('\n', '\r\n');
    const { textDocument } = editor.write('prompts/a.mdx', text);
    expect(await typeErrors(4)).toEqual([
      'TS2551 toUppercase',
      'TS2345 data.tone',
      'TS2322 team',
      expect.stringMatching(/ Signature$/),
    ]);
    const range = { start: { line: 12, character: 20 }, end: { line: 12, character: 20 } };
    const [fix] = await editor.connection.sendRequest('textDocument/codeAction', { textDocument, range, context: {} });
    expect(editor.edited('prompts/a.mdx', fix.edit.changes[textDocument.uri])).toContain('toUpperCase()');
  });

  test('a condition narrows all that it holds, and nothing beside it', async () => {
    const uses = '{data.a.trim()} <Purpose>A {data.a.trim()} {data.a.at(0)}</Purpose>';
    const body = `<Section when={data.a}>${uses}</Section>\n{data.a && <>${uses}</>}\n{data.a.trim()}`;
    editor.write('prompts/a.mdx', `---\nschema:\n  a?: string\n---\n<Prompt>\n${body}\n</Prompt>`);
    const found = await editor.diagnostics('prompts/a.mdx', (now) => now.some(({ code }) => code === 'TS18048'));
    expect(found.map(({ range }) => range.start.line)).toEqual([7]);
  });

  test('half-typed text elsewhere does not end them', async () => {
    editor.write('prompts/a.mdx', `${SCHEMA}{data.\n\n<Ins\n\n{data.question.nope}`);
    expect(await typeErrors(1)).toEqual(['TS2339 nope']);
  });

  test('they follow an unsaved prompt that is imported, and a script two imports away', async () => {
    editor.write(
      'prompts/a.mdx',
      `import Note from './_note.mdx'\n${LIMITS}<Note topic={1} /> {limits.words.toFixed()}`,
    );
    expect(await typeErrors(1)).toEqual(['TS2322 topic']);
    editor.write('prompts/_note.mdx', '---\nschema:\n  topic: number\n---\n{data.topic}');
    await typeErrors(0);
    editor.save('lib/base.ts', "export const base = 'many' as string;\n");
    expect(await typeErrors(1)).toEqual([expect.stringMatching(/ toFixed$/)]);
  });

  test('completion, hover and definitions reach into TypeScript', async () => {
    expect(await editor.labels(`${SCHEMA}{data.question.‸`)).toContain('toUpperCase');
    expect(await editor.labels(`${LIMITS}{limits.‸}`)).toEqual(['words']);
    const imported = "export { schema } from '../lib/schema.js'\n\n";
    expect(await editor.labels(`${imported}{data.‸}`)).toContain('city');
    expect(await editor.hover(`${imported}{data.ci‸ty}`)).toContain('city: number');
    expect(await editor.hover(`${LIMITS}{lim‸its.words}`)).toMatch(/words: \w+.*How long a reply may be/s);
    expect(await editor.definition(`${LIMITS}{limits.wo‸rds}`)).toBe('lib/limits.ts: words: base };');
    expect(await editor.definition('export const sizes = { big: 1 }\n\n{sizes.b‸ig}')).toBe('prompts/a.mdx: big: 1 }');
  });
});
