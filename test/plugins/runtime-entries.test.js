// A compiled prompt imports small entry points, so that a new process parses only the code that the prompt uses.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as builtIns from '../../components/index.js';
import { runtimeEntryOf } from '../../src/compile/runtime-entries.js';
import { cli, projectWith, root } from '../support/cli.js';

const built = (entry) => `${root}dist/${entry.replace('promptree/', '')}.js`;

test("each built-in component is in the entry point that the compiler names, and is the same as promptree/core's", async () => {
  const core = await import(built('core'));
  for (const name of Object.keys(builtIns))
    expect((await import(built(runtimeEntryOf(name))))[name], name).toBe(core[name] ?? 'missing');
});

/** All that a generated prompt loads of the package, and of other packages. */
function loadedBy(source) {
  const at = projectWith({ 'a.mdx': source });
  expect(cli(['generate', 'a.mdx', '--out', 'out'], { cwd: at() }).status).toBe(0);
  const importsOf = (path) => [...readFileSync(path, 'utf8').matchAll(/ from "(.+)";$/gm)].map(([, from]) => from);
  const loaded = new Set(importsOf(at('out/compiled/a.mdx.js')).map((entry) => entry.replace('promptree/', './')));
  for (const name of loaded) {
    if (name.startsWith('./')) for (const from of importsOf(built(name))) loaded.add(from.replace(/\.js$/, ''));
  }
  return [...loaded].sort();
}

test('a plain prompt loads one file of the engine, and a history loads no component for data', () => {
  expect(loadedBy('<Purpose>{data.a}</Purpose>')).toEqual(['./engine', './runtime', 'react']);
  const withHistory = loadedBy('<Messages messages={data.a} />');
  expect([withHistory.includes('./engine-history'), withHistory.includes('./engine-data')]).toEqual([true, false]);
});
