// The linter holds the order of the layers. This holds what it cannot see: that no folders import each other in a circle.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from './support/cli.js';

/** For each folder of src/, the other folders that it imports from. */
function folderImports() {
  const imports = new Map();
  for (const file of readdirSync(join(root, 'src'), { recursive: true }).filter((name) => /\.tsx?$/.test(name))) {
    const folder = dirname(file);
    const specifiers = readFileSync(join(root, 'src', file), 'utf8').matchAll(/(?:from |import\()'(\.[^']+)'/g);
    const targets = [...specifiers].map(([, specifier]) => dirname(join(folder, specifier)));
    imports.set(folder, new Set([...(imports.get(folder) ?? []), ...targets.filter((target) => target !== folder)]));
  }
  return imports;
}

test('no folders of src/ import each other in a circle', () => {
  const imports = folderImports();
  const circles = [];
  const done = new Set();
  const visit = (folder, path) => {
    if (path.includes(folder)) circles.push([...path.slice(path.indexOf(folder)), folder].join(' > '));
    else if (!done.has(folder)) for (const next of imports.get(folder) ?? []) visit(next, [...path, folder]);
    done.add(folder);
  };
  for (const folder of imports.keys()) visit(folder, []);
  expect(imports.size).toBeGreaterThan(20);
  expect(circles).toEqual([]);
});
