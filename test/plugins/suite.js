import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { attempt, root } from '../e2e/project.js';
import { folderWith } from '../support/prompts.js';
import { sampleFiles, sampleImports, sampleTexts } from './sample.js';

/**
 * Writes a project that has the built package and React installed, and returns its folder.
 * Its parent is named `prompts`, which must not make prompts of its files.
 */
export function projectWith(files, packages = {}) {
  const all = { 'tsconfig.json': '{ "compilerOptions": { "jsx": "react-jsx" } }', ...files };
  const at = folderWith(Object.fromEntries(Object.entries(all).map(([name, text]) => [`prompts/app/${name}`, text])));
  const installed = { promptree: root, react: join(root, 'node_modules/react'), ...packages };
  for (const [name, folder] of Object.entries(installed)) {
    const link = at(`prompts/app/node_modules/${name}`);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(folder, link, 'junction');
  }
  return at('prompts/app');
}

const describing = `
const described = {};
for (const [path, prompt] of Object.entries(prompts)) {
  const { name, meta } = prompt;
  const refusal = await prompt.render({}).catch((error) => [error.code, error.line, error.column]);
  const entries = Object.entries(meta).map(([key, value]) => [key, typeof value === 'number' ? String(value) : value]);
  described[path] = { name, entries, refusal, ...(await prompt.renderWithMeta({ who: 'Ada' })) };
}
console.log(JSON.stringify(described));`;

/**
 * What every toolchain must do. `run(folder)` builds the folder's main.mjs and runs it with source maps on,
 * and gives the status and output of whichever step came last.
 */
export function testToolchain(run) {
  const importing = (path, code = '') => `import prompt from './${path}';\n${code}`;
  const outputOf = async (files) => {
    const { status, stdout, stderr } = await run(projectWith(files));
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    return stdout;
  };
  const failureOf = async (files) => {
    const { status, stdout, stderr } = await run(projectWith(files));
    expect(status).not.toBe(0);
    return stdout + stderr;
  };

  test('an import gives what loadPrompt gives', async () => {
    const imported = JSON.parse(await outputOf({ ...sampleFiles, 'main.mjs': sampleImports + describing }));
    const loading = `import { loadPrompt } from 'promptree';
      const prompts = {};
      for (const path of ${JSON.stringify(Object.keys(sampleTexts))}) prompts[path] = await loadPrompt(path);`;
    const loaded = attempt('node', ['main.mjs'], projectWith({ ...sampleFiles, 'main.mjs': loading + describing }));
    expect(imported).toEqual(JSON.parse(loaded.stdout));
    for (const [path, text] of Object.entries(sampleTexts)) expect(imported[path].text).toBe(text);
  });

  test('a prompt that both the program and a prompt import is one module, with its exports', async () => {
    const stdout = await outputOf({
      'prompts/a.mdx': "export { state } from './b.mdx'",
      'prompts/b.mdx': 'export const state = {}',
      'main.mjs': `import * as a from './prompts/a.mdx';\nimport * as b from './prompts/b.mdx';
        console.log(typeof a.state, a.state === b.state);`,
    });
    expect(stdout).toBe('object true\n');
  });

  test('a stack trace and a PromptError both point into the .mdx file', async () => {
    const stdout = await outputOf({
      'prompts/a.mdx':
        "Hello.\n\nexport function fail() {\n  if (Date.now())\n    throw new Error('no');\n}\n\nSay {fail()}",
      'main.mjs': importing('prompts/a.mdx', 'prompt.render().catch((e) => console.log(e.message, e.cause.stack));'),
    });
    expect(stdout).toMatch(/^prompts\/a\.mdx:8:\d+: no\n/);
    expect(stdout).toMatch(/Error: no\n.*prompts\/a\.mdx:5:\d+\)?\n/);
  });

  test.each([
    ['an unknown name', 'One\r\ntwo\r\nSay {topic}', /a\.mdx:3:[56]\b/, '{data.topic}'],
    ['bad front matter', '---\nname: a\nname: b\n---\n', /a\.mdx:3:[01]\b/, 'The YAML cannot be read'],
    ['a missing file', "Hi\n\nimport B from './gone.mdx'", /a\.mdx:3:[01]\b/, 'Correct the path'],
    ['a missing key of JSON', "\nimport { nane } from '../b.json'", /a\.mdx:2:[01]\b/, 'name'],
    ['a fault in a partial', "import B from '../b.mdx'", /b\.mdx:2:[01]\b/, '<Purpose>…</Purpose>'],
    ['a legacy encoding', Buffer.from('Hi\ncaf\xe9', 'latin1'), /a\.mdx:2:\d/, 'Save it as UTF-8'],
  ])('%s fails at its line, with the fix', async (_, source, place, fix) => {
    const files = { 'prompts/a.mdx': source, 'b.mdx': '\n<Purpose>', 'b.json': '{ "name": 1 }' };
    const output = await failureOf({ ...files, 'main.mjs': importing('prompts/a.mdx', 'console.log(prompt);') });
    expect(output).toMatch(place);
    expect(output).toContain(fix);
  });

  test.each(['docs/page.mdx', 'my-prompts/page.mdx', 'prompts/README.md', 'app/prompts/page.mdx'])(
    '%s is left alone',
    async (path) => {
      const output = await failureOf({ [path]: '# A page', 'main.mjs': importing(path, 'console.log(prompt);') });
      expect(output).toContain(path);
      expect(output).not.toContain('Fix:');
    },
  );
}

/** Runs what a bundler wrote to out/main.mjs. */
export const runBundle = (folder) => attempt('node', ['--enable-source-maps', 'out/main.mjs'], folder);
