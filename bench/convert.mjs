// How the time of `promptree convert` grows with ten times the template. The time to start the command is subtracted.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median, printTable } from './measure.mjs';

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
const COPIES = 300;

const cli = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'promptree-convert-'));
const PRINT_CPU_TIME = 'data:text/javascript,process.on("exit",()=>console.log(process.cpuUsage().user/1000))';

/** The milliseconds of CPU time that the command takes. */
function timeOf(language, copies) {
  writeFileSync(join(folder, 'a.txt'), PIECES[language].repeat(copies));
  const args = ['--import', PRINT_CPU_TIME, cli, 'convert', 'a.txt', '--from', language, '--out', 'out'];
  const times = [1, 2, 3].map(() => {
    rmSync(join(folder, 'out'), { recursive: true, force: true });
    return Number(execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8' }).trim().split('\n').at(-1));
  });
  return median(times);
}

const rows = Object.keys(PIECES).map((language) => {
  const [start, one, ten] = [1, COPIES, 10 * COPIES].map((copies) => timeOf(language, copies));
  return [language, one - start, ten - start, (ten - start) / (one - start)];
});
rmSync(folder, { recursive: true });
printTable('Ten times the template', ['', `${COPIES} copies, ms`, `${10 * COPIES} copies, ms`, 'Times the time'], rows);
