// How soon the language server follows an edit to a prompt of 1,000 lines, beside one run of `promptree check`.
import { spawnSync } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { startLanguageServer } from '../test/support/language-client.js';
import { median, printTable } from './measure.mjs';

const root = fileURLToPath(new URL('../', import.meta.url));
const cli = join(root, 'dist/cli.js');
const EDITS = 21;

const section = (index) => `<Section id="part-${index}" when={data.orders.length > ${index}}>
  Answer {data.question} in <50 words, as {"verdict": "…"}. 😀
  <Instruction>Name the order, and say what happens to it next.</Instruction>
  <Each items={data.orders} as="order">
    <order id={order.id}>{order.note.trim()}</order>
  </Each>
  {data.orders.map((order) => <Item>{order.id.toFixed(${index % 9})}</Item>)}
  - Keep to the facts that the orders give, and to \`plain\` words.
</Section>

`;
const head = `---
schema:
  question: string
  orders:
    items:
      properties:
        id: integer
        note: string
---

`;
const sections = Array.from({ length: 99 }, (_, index) => section(index));
const promptWith = (line) => head + sections.toSpliced(50, 0, `${line}\n`).join('');

async function timeOf(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/**
 * The milliseconds of CPU that a process and those under it have used, on Linux. Of Node only the main thread counts,
 * since an answer does not wait for the threads that optimise its code.
 */
function cpuTime(pid) {
  try {
    const isNode = realpathSync(`/proc/${pid}/exe`) === process.execPath;
    return (isNode ? [pid] : readdirSync(`/proc/${pid}/task`)).reduce((sum, thread) => {
      const numbers = (name) => readFileSync(`/proc/${pid}/task/${thread}/${name}`, 'utf8').match(/\d+/g) ?? [];
      return numbers('children').reduce((all, child) => all + cpuTime(child), sum + numbers('schedstat')[0] / 1e6);
    }, 0);
  } catch {
    return Number.NaN;
  }
}

async function measure(label, typescript) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'promptree-bench-')));
  for (const name of ['prompts', 'node_modules']) mkdirSync(join(folder, name));
  writeFileSync(join(folder, 'package.json'), '{"type": "module"}');
  writeFileSync(join(folder, 'prompts/long.mdx'), promptWith('{data.question.wrong}'));
  symlinkSync(root, join(folder, 'node_modules/promptree'));
  symlinkSync(join(root, 'node_modules', typescript), join(folder, 'node_modules/typescript'));
  const client = await startLanguageServer(cli, folder);
  const name = 'prompts/long.mdx';
  const seen = (word) => client.diagnostics(name, (found) => found.some(({ message }) => message.includes(word)));
  const times = { findings: [], types: [], completion: [], findingsCpu: [], typesCpu: [] };
  for (let edit = 0; edit <= EDITS; edit++) {
    // Each edit makes two faults that no earlier one did, so that no old report can pass for its answer.
    const text = promptWith(`{data.missing${edit}_} {data.question.wrong${edit}_}`);
    const [cpu, start] = [cpuTime(client.child.pid), performance.now()];
    client.write(name, text);
    for (const [kind, word] of Object.entries({ findings: 'missing', types: 'wrong' })) {
      await seen(`${word}${edit}_`);
      times[kind].push(performance.now() - start);
      times[`${kind}Cpu`].push(cpuTime(client.child.pid) - cpu);
    }
    await pause(200);
  }
  // These edits start type checks that nothing waits for, so they come last.
  for (let edit = 0; edit <= EDITS; edit++) {
    const start = performance.now();
    const items = await client.ask('completion', name, promptWith(`${edit} {data.‸`));
    times.completion.push(performance.now() - start);
    if (items.length !== 2) throw new Error('The fields were not offered.');
    await pause(200);
  }
  await client.stop();
  const check = await timeOf(() => {
    const { stdout } = spawnSync(process.execPath, [cli, 'check'], { cwd: folder, encoding: 'utf8' });
    if (!stdout.includes("'wrong'")) throw new Error(`The check did not find the fault: ${stdout}`);
  });
  rmSync(folder, { recursive: true });
  const [findings, types, completion, findingsCpu, typesCpu] = Object.values(times).map((all) => all.slice(1));
  const spread = (values) => `${Math.round(median(values))} (${Math.round(Math.max(...values))})`;
  const cpu = (values) => Math.round(median(values.filter(Number.isFinite))) || 'unknown';
  const first = Math.round(times.types[0]);
  return [
    label,
    spread(findings),
    cpu(findingsCpu),
    spread(types),
    cpu(typesCpu),
    spread(completion),
    first,
    check / median(types),
  ];
}

printTable(
  `Milliseconds from an edit to its answer: the median of ${EDITS} edits, and the slowest. The targets are 100 for findings and 500 for type errors.`,
  ['TypeScript', 'Findings', 'CPU', 'Type errors', 'CPU', 'Completion', 'First type errors', '`check` ÷ type errors'],
  [await measure('7.1', 'typescript'), await measure('5.9', 'typescript-5')],
);
