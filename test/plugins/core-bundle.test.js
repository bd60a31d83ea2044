import { build } from 'esbuild';
import * as core from 'promptree/core';
import promptree from 'promptree/esbuild';
import { expect, test } from 'vitest';
import { projectWith } from './suite.js';

/** Bundles a project's main.mjs for no platform in particular, leaving React out. */
async function bundle(files) {
  const { outputFiles, metafile, warnings } = await build({
    absWorkingDir: projectWith(files),
    entryPoints: ['main.mjs'],
    bundle: true,
    format: 'esm',
    external: ['react', 'node:*'],
    minifyWhitespace: true,
    write: false,
    metafile: true,
    plugins: [promptree()],
  });
  expect(warnings).toEqual([]);
  const [{ imports, inputs }] = Object.values(metafile.outputs);
  return {
    code: outputFiles[0].text,
    imports: [...new Set(imports.map(({ path }) => path))].sort(),
    inputs: Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0),
  };
}

/** Whether a bundle has the definition of a component. */
const holds = (code, name) => new RegExp(`\\b${name}\\d*=defineComponent\\(|function ${name}\\d*\\(`).test(code);

test('all of promptree/core imports only React, and makes no code from text', async () => {
  const { code, imports } = await bundle({ 'main.mjs': "export * from 'promptree/core';" });
  expect(imports).toEqual(['react']);
  expect(holds(code, 'Purpose')).toBe(true);
  expect(code.match(/.{0,40}\b(eval|Function)\s*\(.{0,40}/g)).toBeNull();
});

test('a compiled prompt brings only the components that it uses, and no library', async () => {
  const { code, inputs } = await bundle({
    'a.prompt.mdx': '<Purpose>Answer.</Purpose>\n<UserInput>{data.question}</UserInput>',
    'main.mjs': "export { default } from './a.prompt.mdx';",
  });
  const components = Object.keys(core).filter((name) => /^[A-Z]/.test(name));
  expect(components.filter((name) => holds(code, name))).toEqual(['Purpose', 'UserInput']);
  expect(inputs.filter((path) => /node_modules|libraries/.test(path))).toEqual([]);
});
