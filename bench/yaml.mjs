// Large YAML data files, read as `promptree render --data` reads them, beside js-yaml's `load`.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median, printTable } from './measure.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'promptree-yaml-'));
const [prompt, data, usage] = ['count.mdx', 'data.yaml', 'usage.cjs'].map((name) => join(folder, name));
writeFileSync(prompt, '{Object.keys(data.items).length}');
writeFileSync(usage, "process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())));");

const contestants = {
  promptree: ['dist/cli.js', 'render', prompt, '--data', data],
  'js-yaml': [
    '-p',
    "Object.keys(require('js-yaml').load(fs.readFileSync(process.argv[1], 'utf8')).items).length",
    data,
  ],
};

/** For each contestant, the CPU milliseconds and the peak megabytes of a new process with a heap of 512 MB. */
function measure(count, line, rounds) {
  writeFileSync(data, `items:\n${Array.from({ length: count }, (_, index) => line(index)).join('')}`);
  return Object.values(contestants).map((args) => {
    const runs = Array.from({ length: rounds }, () => {
      const all = ['--max-old-space-size=512', '--require', usage, ...args];
      const { stdout, stderr } = spawnSync(process.execPath, all, { cwd: root, encoding: 'utf8' });
      if (Number(stdout) !== count) throw new Error(`${args[0]} did not read ${count} items: ${stderr}`);
      return JSON.parse(stderr);
    });
    const time = median(runs.map(({ userCPUTime, systemCPUTime }) => userCPUTime + systemCPUTime));
    return { time: time / 1000, memory: runs[0].maxRSS / 1024 };
  });
}

const pair = (index) => `  key${index}: value ${index}\n`;
const record = (index) => `  - id: ${100_000 + index}\n    name: Item ${100_000 + index}\n    price: 12.50\n`;
const word = () => '- word\n';
const justUnderLimit = (line) => Math.floor((8 * 2 ** 20 - 100) / line(0).length);

try {
  const start = measure(1, pair, 3);
  const rows = [
    ['A mapping of 4,000 keys', 4000, pair, 3],
    ['A mapping of 40,000 keys', 40_000, pair, 3],
    ['A list of records, 8 MiB', justUnderLimit(record), record, 1],
    ['A list of words, 8 MiB', justUnderLimit(word), word, 1],
  ].map(([name, ...input]) => {
    const [ours, theirs] = measure(...input);
    const [own, other] = [ours.time - start[0].time, theirs.time - start[1].time];
    return [name, own, other, own / other, ours.memory, theirs.memory];
  });
  const head = ['File', 'promptree, ms', 'js-yaml, ms', 'Ratio', 'promptree, MB', 'js-yaml, MB'];
  printTable('CPU time beyond that for a file of one key, and peak memory', head, rows);
  console.log(`\n40,000 keys ÷ 4,000 keys: ${(rows[1][1] / rows[0][1]).toFixed(1)}`);
} finally {
  rmSync(folder, { recursive: true });
}
