// Builds dist/libraries/valibot.js with Valibot's converter inside it, and the licences of what it copies.
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';

const notice = (name) => {
  const { version } = JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8'));
  return `/*! ${name} ${version}\n\n${readFileSync(`node_modules/${name}/LICENSE.md`, 'utf8').trim()}\n*/`;
};

/** Takes the options of the other builds, whose plug-in would leave the packages outside. */
export async function buildValibot(options) {
  await build({
    ...options,
    plugins: [],
    entryPoints: ['./src/libraries/valibot.ts'],
    outfile: 'dist/libraries/valibot.js',
    banner: { js: ['@valibot/to-json-schema', 'valibot'].map(notice).join('\n') },
  });
}
