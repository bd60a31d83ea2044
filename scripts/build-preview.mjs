// Builds the page of `promptree dev` into dist/preview, with its own React, so that it needs nothing from a network.
import { copyFileSync } from 'node:fs';
import { build } from 'esbuild';

const source = 'src/tools/preview/page';

await build({
  entryPoints: [`${source}/main.tsx`, `${source}/styles/index.css`].map((file) => ({ in: file, out: 'page' })),
  outdir: 'dist/preview',
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2023',
  define: { 'process.env.NODE_ENV': '"production"' },
  logLevel: 'warning',
});
for (const name of ['index.html', 'icon.svg']) copyFileSync(`${source}/${name}`, `dist/preview/${name}`);
