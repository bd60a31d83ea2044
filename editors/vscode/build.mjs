// Builds what the .vsix holds into dist/: the extension as one file, the grammar and the schemas.
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { grammar } from './grammar.mjs';

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: ['src/extension.ts'],
  outfile: 'dist/extension.cjs',
  bundle: true,
  minify: true,
  platform: 'node',
  external: ['vscode'],
  logLevel: 'warning',
});
writeFileSync('dist/promptree.tmLanguage.json', JSON.stringify(grammar));
cpSync('../../schemas', 'dist/schemas', { recursive: true });
cpSync('../../LICENSE', 'LICENSE');
