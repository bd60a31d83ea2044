// Measures a bundle that renders one compiled prompt, without React, and says where its bytes go.
// Build the package first.
//   node bench/bundle-size.mjs [prompt.mdx]
import { dirname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import promptree from 'promptree/esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const prompt = resolve(
  process.argv.slice(2).find((word) => word !== '--targets') ?? `${root}examples/worker/prompts/reply.mdx`,
);

const bundle = (options) =>
  build({
    stdin: {
      contents: `import prompt from ${JSON.stringify(prompt)}; export default (data) => prompt.render(data);`,
      resolveDir: root,
    },
    absWorkingDir: root,
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['react'],
    write: false,
    metafile: true,
    plugins: [promptree({ include: /\.mdx$/ })],
    ...options,
  });

// Without the repository's tsconfig.json, whose paths lead to the sources, this takes dist/ as a user's bundler would.
const entries = ['core', 'runtime', 'runtime-data', 'runtime-history'];
const alias = Object.fromEntries(entries.map((name) => [`promptree/${name}`, `./dist/${name}.js`]));
const [{ contents }] = (await bundle({ tsconfigRaw: {}, alias })).outputFiles;
const gzipped = gzipSync(contents, { level: 9 });
console.log(`${relative(root, prompt)}: ${contents.length} bytes minified, ${gzipped.length} bytes gzipped`);

// The chunks in dist/ no longer say which file their code came from, so the shares are those of the sources.
const [{ inputs }] = Object.values((await bundle({ tsconfig: 'tsconfig.json' })).metafile.outputs);
const folders = new Map();
for (const [file, { bytesInOutput }] of Object.entries(inputs)) {
  if (bytesInOutput > 0) folders.set(dirname(file), (folders.get(dirname(file)) ?? 0) + bytesInOutput);
}
for (const [folder, bytes] of [...folders].sort((a, b) => b[1] - a[1])) console.log(`${bytes}`.padStart(8), folder);
