import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';

const path = (name) => fileURLToPath(new URL(name, import.meta.url));

test.each(['false', 'true'])(
  'the SDKs accept the built types with no cast (exactOptionalPropertyTypes: %s)',
  (exact) => {
    const tsc = path('../../node_modules/typescript/bin/tsc');
    const options = ['-p', path('tsconfig.json'), '--exactOptionalPropertyTypes', exact];
    const { stdout, status } = spawnSync(process.execPath, [tsc, ...options], { encoding: 'utf8' });
    expect({ stdout, status }).toEqual({ stdout: '', status: 0 });
  },
);

test('the entry needs no package and nothing of Node', () => {
  const { metafile, outputFiles } = buildSync({
    entryPoints: [path('../../src/entries/providers.ts')],
    bundle: true,
    platform: 'neutral',
    write: false,
    metafile: true,
  });
  expect(Object.keys(metafile.inputs).filter((input) => input.includes('node_modules'))).toEqual([]);
  // Warnings look for `process.env.NODE_ENV`, and do without it.
  expect(outputFiles[0].text.replace('process.env.NODE_ENV', '')).not.toMatch(/\bBuffer\b|\bprocess\b|node:/);
});
