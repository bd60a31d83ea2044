import { expect, test, vi } from 'vitest';
import { importPath, nestedPath, nodeImportPath } from '../../src/node/files/paths.js';

vi.mock('node:path', async (original) => (await original()).win32);

test.each([
  ['C:\\app\\lib\\a.js', './lib/a.js', './lib/a.js', 'lib/a.js'],
  ['c:\\lib\\a.js', '../lib/a.js', '../lib/a.js', '__/lib/a.js'],
  ['D:\\my lib\\a#.js', 'D:/my lib/a#.js', 'file:///D:/my%20lib/a%23.js', '__/D/my lib/a#.js'],
  ['\\\\host\\share\\a.js', '//host/share/a.js', 'file://host/share/a.js', '__/host/share/a.js'],
])('from C:\\app, %s has a name for a bundler, for Node and in the output folder', (path, ...names) => {
  expect([importPath, nodeImportPath, nestedPath].map((name) => name('C:\\app', path))).toEqual(names);
});
