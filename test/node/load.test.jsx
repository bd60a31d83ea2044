import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { compilePrompt, loadPrompt, render } from 'promptree';
import { describe, expect, test } from 'vitest';
import { errorOf, folderWith, lines } from '../support/prompts.js';

const renderFile = async (path, data, options) => (await loadPrompt(path)).render(data, options);

describe('files', () => {
  const source = '---\nname: a\n---\nCafé {data.n}\n  two\n';
  const utf16 = (text) => Buffer.from(text, 'utf16le');

  test.each([
    ['a byte-order mark', `\ufeff${source}`],
    ['CRLF', source.replaceAll('\n', '\r\n')],
    ['CR', source.replaceAll('\n', '\r')],
    ['UTF-16 LE', utf16(`\ufeff${source}`)],
    ['UTF-16 BE', utf16(`\ufeff${source}`).swap16()],
    ['UTF-16 with no mark', utf16(source)],
  ])('%s gives what plain UTF-8 gives', async (_, content) => {
    const at = folderWith({ 'my prömpts/a b.mdx': content });
    expect(await renderFile(pathToFileURL(at('my prömpts/a b.mdx')), { n: 1 })).toBe('Café 1\n  two');
  });

  test('Windows-1252 is refused at its first bad byte', async () => {
    const at = folderWith({ 'a.mdx': Buffer.from(source, 'latin1') });
    const error = await errorOf(loadPrompt(at('a.mdx')));
    expect(error).toMatchObject({ code: 'encoding', line: 4, column: 4 });
    expect(error.message).toMatch('Windows-1252');
  });

  test('an .md file is all prose', async () => {
    const prose = "import a from 'b'\n{topic} <Purpose> \\{ &amp;";
    const prompt = await loadPrompt(
      folderWith({ 'LateOrder.md': `---\nmodel: small\nversion: 1.10\n---\n\n${prose}\n` })('LateOrder.md'),
    );
    expect(await prompt.render()).toBe(prose);
    expect([prompt.name, prompt.meta]).toEqual(['late-order', { model: 'small', version: '1.10' }]);
  });

  test('a missing file gives its resolved path', async () => {
    const error = await errorOf(loadPrompt('nowhere/a.mdx'));
    expect(error.code).toBe('file');
    expect(error.message).toContain(`${process.cwd()}/nowhere/a.mdx`);
  });
});

describe('imports', () => {
  test('every kind of file, relative to the importer', async () => {
    const at = folderWith({
      'a.mdx': lines(
        "import Part, { extra } from './sub/part.mdx'",
        "import Note from './note.md'",
        "import settings from './settings.json' with { type: 'json' }",
        "import * as esm from './esm.mjs'",
        "import cjs from './cjs.cjs'",
        "import { Card } from './sub/card'",
        "import { fromPackage } from 'words'",
        "import { aliased } from '@/aliased'",
        '<Part x={extra}>child</Part> <Note /> {settings.a} {esm.b} {cjs.c} <Card /> {fromPackage} {aliased}',
      ),
      'sub/part.mdx': "export { extra } from '../extra.js'\n\n{data.x}-{props.children}",
      'extra.ts': 'enum E { A = "enum" }\nexport const extra: string = E.A;',
      'note.md': '{note}',
      'settings.json': '{"a": 1}',
      'esm.mjs': 'export const b = 2;',
      'cjs.cjs': 'exports.c = 3;',
      'sub/card.tsx':
        "import { useState } from 'react';\nimport { Purpose } from 'promptree';\nexport const Card = () => <Purpose>{useState('card')[0]}</Purpose>;",
      'node_modules/words/package.json': '{"type": "module", "exports": {"import": "./i.js"}}',
      'node_modules/words/i.js': 'export const fromPackage = "package";',
      'tsconfig.json': '{"compilerOptions": {"paths": {"@/*": ["./lib/*"]}}}',
      'lib/aliased.ts': 'export const aliased = "alias";',
    });
    expect(await renderFile(at('a.mdx'))).toBe('enum-child {note} 1 2 3 <purpose>card</purpose> package alias');
  });

  test('scripts may form a cycle, share state, and mention require in a string', async () => {
    const at = folderWith({
      'a.mdx': "import { a } from './a.ts'\nimport { state } from './b.ts'\n\n{a()} {state.count}",
      'a.ts':
        "import { b } from './b.ts';\nexport const name = 'a';\nexport const a = () => b() + \"require('./boom.ts')\";",
      'b.ts':
        "import { name } from './a.ts';\nexport const state = { count: 0 };\nexport const b = () => name + state.count++;",
      'boom.ts': 'throw new Error("ran");',
    });
    expect(await renderFile(at('a.mdx'))).toBe("a0require('./boom.ts') 1");
  });

  test.each([
    [
      { 'b.ts': 'export const shout = 1;' },
      "\nimport { shuot } from './b.ts'",
      'import',
      'a.mdx',
      2,
      /Did you mean `shout`/,
    ],
    [{}, "import a from 'not-installed'", 'import', 'a.mdx', 1, /not-installed/],
    [{ 'b.mdx': "\n\nimport A from './a.mdx'" }, "import B from './b.mdx'", 'import', 'b.mdx', 3, /leads back/],
    [{ 'b.ts': '\nconst a: = 1;' }, "import './b.ts'", 'syntax', 'b.ts', 2, /cannot be read/],
    [{ 'b.ts': '\n\nthrow new Error("boom");' }, "import './b.ts'", 'threw', 'b.ts', 3, /boom/],
    [{ 'b.ts': "\nimport './gone.ts';" }, "import './b.ts'", 'import', 'b.ts', 2, /gone\.ts/],
    [{ 'b.json': '{\n"a": }' }, "import b from './b.json'", 'import', 'b.json', 2, /JSON/],
    [
      { 'b.tsx': 'export const B = () =>\n<a>{new Map()}</a>;' },
      "import { B } from './b.tsx'\n\n<B />",
      'unprintable-value',
      'b.tsx',
      2,
      /Map/,
    ],
  ])('fault %# has its file and line', async (files, source, code, file, line, pattern) => {
    const at = folderWith({ ...files, 'a.mdx': source });
    const error = await errorOf(renderFile(at('a.mdx')));
    expect(error).toMatchObject({ code, file: at(file), line });
    expect(error.message).toMatch(pattern);
  });
});

describe('the compile cache', () => {
  test('compiles once, and again when the file or one that it imports changes', async () => {
    const at = folderWith({
      'a.mdx': "import B from './b.mdx'\n\n1<B />",
      'b.mdx': "import { c } from './c.ts'\nimport { d } from './d.mjs'\n\n{c}{d}",
      'c.ts': 'export const c = 2;',
      'd.mjs': 'export const d = 3;',
    });
    const [first, second] = await Promise.all([loadPrompt(at('a.mdx')), loadPrompt(at('a.mdx'))]);
    expect(second).toBe(first);
    expect(await loadPrompt(at('a.mdx'))).toBe(first);
    writeFileSync(at('c.ts'), 'export const c = 4;');
    expect(await renderFile(at('a.mdx'))).toBe('143');
    writeFileSync(at('d.mjs'), 'export const d = 5;');
    expect(await renderFile(at('a.mdx'))).toBe('145');
    expect(await first.render()).toBe('123');
  });

  test('sees edits of the same size made in quick succession', async () => {
    const path = folderWith()('a.mdx');
    for (let n = 100; n < 200; n++) {
      writeFileSync(path, `v${n}`);
      expect(await renderFile(path)).toBe(`v${n}`);
    }
  });

  test('recovers once a missing import exists', async () => {
    const at = folderWith({ 'a.mdx': "import B from './b.mdx'\n\n<B />" });
    await errorOf(loadPrompt(at('a.mdx')));
    writeFileSync(at('b.mdx'), 'here');
    expect(await renderFile(at('a.mdx'))).toBe('here');
  });
});

describe('components', () => {
  test('override built-in ones for one prompt or one render, also in constant parts and partials', async () => {
    const at = folderWith({
      'a.mdx': "import B from './b.mdx'\n\n<Variables><Purpose>a</Purpose></Variables>\n<B />",
      'b.mdx': '<Purpose>b</Purpose>',
    });
    const using = (mark) => ({ components: { Purpose: ({ children }) => mark + children } });
    const plain = await loadPrompt(at('a.mdx'));
    const custom = await loadPrompt(at('a.mdx'), using('1'));
    const builtIn = '<variables>\n  <purpose>a</purpose>\n</variables>\n<purpose>b</purpose>';
    expect(await plain.render()).toBe(builtIn);
    expect(await custom.render()).toBe('<variables>1a</variables>\n1b');
    expect(await custom.render({}, using('2'))).toBe('<variables>2a</variables>\n2b');
    expect(await plain.render()).toBe(builtIn);
  });

  test('constant parts follow every option', async () => {
    const prompt = await compilePrompt('<Instructions instructions={["a & b"]} />');
    const outputs = [{}, { indent: 1 }, { escape: 'all' }, { format: 'text' }, { without: ['instruction'] }, {}].map(
      (options) => prompt.renderSync({}, options),
    );
    const xml = (indent, text) => `<instructions>\n${indent}<instruction>${text}</instruction>\n</instructions>`;
    expect(outputs).toEqual([
      xml('  ', 'a & b'),
      xml(' ', 'a & b'),
      xml('  ', 'a &amp; b'),
      '- a & b',
      '',
      xml('  ', 'a & b'),
    ]);
  });

  test('a loaded prompt is a component, and its data may have any key', async () => {
    const Greeting = await compilePrompt('Hi {data.key ?? data.name}\nBye');
    expect(
      await render(
        <a>
          <Greeting name="you" />
        </a>,
      ),
    ).toBe('<a>\n  Hi you\n  Bye\n</a>');
    expect(await Greeting.render({ key: 'k' })).toBe('Hi k\nBye');
  });
});
