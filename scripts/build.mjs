// Builds dist/: the entry points as a few shared chunks, which Node loads far quicker than a file for each
// module; each library wrapper as a file of its own; and the type declarations.
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { build } from 'esbuild';
import { buildCopied, COPIED } from './build-copied.mjs';
import { buildEngine } from './build-engine.mjs';
import { tidyOutput } from './tidy-output.mjs';

const sources = (folder, out) =>
  readdirSync(folder).map((file) => ({ in: `${folder}/${file}`, out: out + file.replace(/\.ts$/, '') }));

const keepImportsOutside = {
  name: 'keep-imports-outside',
  setup(bundler) {
    bundler.onResolve({ filter: /^promptree\/primitives$/ }, () => ({
      path: join(process.cwd(), 'src/entries/primitives.ts'),
    }));
    bundler.onResolve({ filter: /^[^.]/ }, ({ path }) => ({ path, external: true }));
  },
};

rmSync('dist', { recursive: true, force: true });
const options = {
  bundle: true,
  format: 'esm',
  platform: 'neutral',
  target: 'es2023',
  // V8 builds the character set of a literal such as /\p{L}/u while it parses the file, which takes milliseconds.
  // This makes each a call of `RegExp`, which costs nothing until it runs.
  supported: { 'regexp-unicode-property-escapes': false },
  plugins: [keepImportsOutside],
  logLevel: 'warning',
};
const takeFromEngine = await buildEngine(options);
await buildCopied(options);
const entries = [...sources('src/entries', ''), ...sources('src/libraries', 'libraries/')]
  .filter(({ out }) => !Object.hasOwn(COPIED, out))
  .map((entry) => ({ ...entry, in: `./${entry.in}` }));
// The engine imports React, and `promptree/reply` runs without it, so these take nothing from the engine's files.
const standsAlone = ({ out }) => out === 'reply' || out === 'libraries/on-demand';
await build({ ...options, entryPoints: entries.filter(standsAlone), outdir: 'dist' });
await build({
  ...options,
  entryPoints: entries.filter((entry) => !standsAlone(entry)),
  outdir: 'dist',
  splitting: true,
  plugins: [takeFromEngine, keepImportsOutside],
});

for (const name of readdirSync('dist', { recursive: true })) {
  const file = join('dist', name);
  if (!file.endsWith('.js')) continue;
  const code = tidyOutput(readFileSync(file, 'utf8'));
  writeFileSync(file, name.startsWith('libraries') ? code.replaceAll('"./engine', '"../engine') : code);
}
chmodSync('dist/cli.js', 0o755);
await import('./build-preview.mjs');

const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));
execFileSync(process.execPath, [join(typescript, 'bin/tsc'), '-p', 'tsconfig.build.json'], { stdio: 'inherit' });

// The package may be installed under another name, so its declarations cannot refer to it as `promptree`.
for (const name of readdirSync('dist/types', { recursive: true })) {
  const file = join('dist/types', name);
  if (!file.endsWith('.d.ts')) continue;
  const primitives = relative(dirname(file), 'dist/types/src/entries/primitives.js').replaceAll('\\', '/');
  writeFileSync(file, readFileSync(file, 'utf8').replace(/(['"])promptree\/primitives\1/g, `'${primitives}'`));
}
