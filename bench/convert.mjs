// How the CPU time of converting a template grows with ten times the template.
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { printTable } from './measure.mjs';

const TEXT = 'Answer as {"a": 1}, in <answer> tags.\n```\n';
const TAGS = `${TEXT}{{ name }}\n\`\`\`\n{% if on %}\nBe brief.\n{% endif %}\n{% for doc in docs %}\n- {{ doc.title }}\n{% endfor %}\n`;
const BLOCKS = `${TEXT}{{name}}\n\`\`\`\n{{#if on}}\nBe brief.\n{{/if}}\n{{#each docs}}\n- {{title}}\n{{/each}}\n`;
const PIECES = {
  jinja: TAGS,
  prompty: `user:\n${TAGS}`,
  liquid: TAGS,
  handlebars: BLOCKS,
  dotprompt: `{{role "user"}}\n${BLOCKS}`,
  mustache: `${TEXT}{{name}}\n\`\`\`\n{{#docs}}\n- {{title}}\n{{/docs}}\n`,
  python: 'Answer as {{"a": 1}}, in <answer> tags.\n```\n{name}\n```\n- {score:.2f}\n',
};
const COPIES = 500;

// The package does not export the converter, and the command's start would drown the smaller time.
const outfile = fileURLToPath(new URL('convert.bundle.js', import.meta.url));
const entry = fileURLToPath(new URL('../src/tools/convert/templates/convert-template.ts', import.meta.url));
await build({ entryPoints: [entry], outfile, bundle: true, format: 'esm', platform: 'node', packages: 'external' });
const { convertTemplate } = await import('./convert.bundle.js').finally(() => rmSync(outfile));

/** The milliseconds of CPU time that one conversion takes, as the mean of `runs`. */
async function timeOf(language, copies, runs) {
  const source = PIECES[language].repeat(copies);
  const before = process.cpuUsage();
  for (let run = 0; run < runs; run++) await convertTemplate('/a.txt', source, language, { components: new Set() });
  return process.cpuUsage(before).user / 1000 / runs;
}

const rows = [];
for (const language of Object.keys(PIECES)) {
  await timeOf(language, COPIES, 2);
  const [ten, one] = [await timeOf(language, 10 * COPIES, 1), await timeOf(language, COPIES, 10)];
  rows.push([language, one, ten, ten / one]);
}
printTable('Ten times the template', ['', `${COPIES} copies, ms`, `${10 * COPIES} copies, ms`, 'Times the time'], rows);
