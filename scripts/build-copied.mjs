// Builds the files of dist/libraries that have their packages inside them, with the licences of what they copy.
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';

/** The licence file of each package that a file copies. */
export const COPIED = {
  'libraries/valibot': { '@valibot/to-json-schema': 'LICENSE.md', valibot: 'LICENSE.md' },
  'libraries/inflate': { fflate: 'LICENSE' },
};

const notice = ([name, licence]) => {
  const { version } = JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8'));
  return `/*! ${name} ${version}\n\n${readFileSync(`node_modules/${name}/${licence}`, 'utf8').trim()}\n*/`;
};

/** Takes the options of the other builds, whose plug-in would leave the packages outside. */
export async function buildCopied(options) {
  for (const [file, packages] of Object.entries(COPIED)) {
    await build({
      ...options,
      plugins: [],
      entryPoints: [`./src/${file}.ts`],
      outfile: `dist/${file}.js`,
      banner: { js: Object.entries(packages).map(notice).join('\n') },
    });
  }
}
