// A new process that renders once, beside one that does the least that it could, and one that uses mdx-prompt.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median, onlyTargets, printTable, race, ratio } from './measure.mjs';
import { dataFor, MDX } from './workload.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'promptree-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
// Settings such as NODE_EXTRA_CA_CERTS slow every start, which would flatter the ratios.
const env = { NODE_ENV: 'production' };
const node = (...args) => execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8', env });
const write = (name, text) => writeFileSync(join(folder, name), text);

mkdirSync(join(folder, 'node_modules'));
symlinkSync(root, join(folder, 'node_modules/promptree'));
for (const name of ['react', 'mdx-prompt'])
  symlinkSync(join(root, 'node_modules', name), join(folder, 'node_modules', name));
write('package.json', '{"type": "module"}');
write('support.mdx', MDX);
node(join(root, 'dist/cli.js'), 'generate', 'support.mdx', '--out', 'out');

const data = JSON.stringify(dataFor(10));
const fromFile = (name) =>
  `import { renderMDXPromptFile } from '${name}';\nconsole.log(await renderMDXPromptFile({ filePath: 'support.mdx', data: ${data} }));`;
const SCRIPTS = {
  'Only imports React': "import { version } from 'react';\nconsole.log(version);",
  'promptree, a compiled prompt': `import prompt from './out/support.prompt.js';\nconsole.log(prompt.renderSync(${data}));`,
  ...(!onlyTargets && {
    'promptree, an .mdx file': fromFile('promptree'),
    'mdx-prompt, an .mdx file': fromFile('mdx-prompt'),
  }),
};
const contestants = Object.entries(SCRIPTS).map(([name, script], index) => {
  write(`${index}.js`, script);
  return [name, () => node(`${index}.js`)];
});
const times = await race(Object.fromEntries(contestants), { rounds: 41, turn: 0, warmUp: 0 });
const [react, compiled, file, peer] = Object.values(times);
printTable(
  'A new process',
  ['', 'Milliseconds'],
  Object.entries(times).map(([name, all]) => [name, median(all)]),
);
printTable(
  'Ratios of time',
  ['', 'Ratio'],
  [
    ['A compiled prompt ÷ only React', ratio(compiled, react)],
    ...(onlyTargets ? [] : [['An .mdx file ÷ mdx-prompt', ratio(file, peer)]]),
  ],
);
