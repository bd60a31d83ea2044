import { harmless, paint, plural } from '../terminal/output.js';
import { messageOf } from '../terminal/report.js';
import type { LoadedTest } from './load-tests.js';
import type { Outcome, Run } from './run-case.js';

/** A test that has been run. */
export type Finished = Omit<LoadedTest, 'outcome'> & Outcome;

/** With more cases than this, the table leaves out those that every reply passed. */
const MAX_ROWS = 20;

const isPass = ({ failures }: Run): boolean => failures.length === 0;

/** What is printed when one test ends. */
export function testLines({ name, error, runs }: Finished, done: number, total: number): string {
  const progress = paint('dim', `[${String(done).padStart(String(total).length)}/${total}]`);
  const mark = error === undefined ? paint('green', 'ok  ') : paint('red', 'FAIL');
  const tally = runs.length > 1 ? ` (${runs.filter(isPass).length} of ${runs.length} replies)` : '';
  const details = error === undefined ? [] : [...harmless(messageOf(error)).split('\n').map(detail), ''];
  return [`${progress} ${mark} ${harmless(name)}${tally}`, ...details].join('\n');
}

/** What is printed at the end: the providers side by side, what no model was asked about, and the count. */
export function summary(tests: readonly Finished[]): string {
  const { passed, failed } = countOf(tests);
  const mocked = tests.filter(({ checked }) => checked === 'prompt');
  const skipped = mocked.reduce((sum, test) => sum + test.skipped, 0);
  const notes = [
    mocked.length &&
      `No model was asked in ${plural(mocked.length, 'case')} (mock): the assertions met the prompt, and not a reply.`,
    skipped && `Not checked, for want of a reply: ${plural(skipped, 'assertion')} on a field.`,
  ].filter(Boolean);
  return ['', ...comparison(tests), ...notes, `${passed} passed, ${failed} failed`].join('\n');
}

/** All of it as data, for `--json`. */
export function asJson(tests: readonly Finished[]): string {
  const cases = tests.map(({ name, file, case: title, provider, error, checked, skipped, runs }) => ({
    name,
    file,
    case: title ?? null,
    provider: provider ?? 'mock',
    passed: error === undefined,
    error: error === undefined ? null : messageOf(error),
    checked: checked ?? null,
    skipped,
    runs: runs.map((run) => {
      const { text, seconds, inputTokens = null, outputTokens = null } = run.reply;
      const problems = run.failures.map(({ problem }) => problem);
      return { passed: isPass(run), reply: text, value: run.parsed, problems, seconds, inputTokens, outputTokens };
    }),
  }));
  return JSON.stringify({ ...countOf(tests), providers: totalsOf(tests), cases }, null, 2);
}

function countOf(tests: readonly Finished[]): { passed: number; failed: number } {
  const passed = tests.filter(({ error }) => error === undefined).length;
  return { passed, failed: tests.length - passed };
}

interface Totals {
  provider: string;
  passed: number;
  failed: number;
  medianSeconds: number | null;
  inputTokens: number | null;
  outputTokens: number | null;
}

function totalsOf(tests: readonly Finished[]): Totals[] {
  return [...new Set(tests.flatMap(({ provider }) => provider ?? []))].map((provider) => {
    const own = tests.filter((test) => test.provider === provider);
    const replies = own.flatMap(({ runs }) => runs.map(({ reply }) => reply));
    const times = replies.map(({ seconds }) => seconds).sort((a, b) => a - b);
    const sum = (key: 'inputTokens' | 'outputTokens'): number | null =>
      replies.reduce<number | null>((all, { [key]: count }) => (count === undefined ? all : (all ?? 0) + count), null);
    const medianSeconds = times[times.length >> 1] ?? null;
    return {
      provider,
      ...countOf(own),
      medianSeconds,
      inputTokens: sum('inputTokens'),
      outputTokens: sum('outputTokens'),
    };
  });
}

/** A table with a column for each provider, if there are several. */
function comparison(tests: readonly Finished[]): string[] {
  const totals = totalsOf(tests);
  if (totals.length < 2) return [];
  const asked = tests.filter(({ provider }) => provider !== undefined);
  const hasManyFiles = asked.some(({ file }) => file !== asked[0]!.file);
  const byCase = new Map<string, Finished[]>();
  for (const test of asked) {
    const label = hasManyFiles ? `${test.file} > ${test.case}` : test.case!;
    byCase.set(label, [...(byCase.get(label) ?? []), test]);
  }
  const isFlawless = ({ error, runs }: Finished): boolean => error === undefined && runs.every(isPass);
  const shown = [...byCase].filter(([, own]) => byCase.size <= MAX_ROWS || !own.every(isFlawless));
  const total = (label: string, cell: (one: Totals) => string | undefined): string[] => [
    label,
    ...totals.map((one) => cell(one) ?? '-'),
  ];
  const rows = [
    total('', ({ provider }) => provider),
    ...shown.map(([label, own]) =>
      total(label, ({ provider }) => cellOf(own.find((test) => test.provider === provider))),
    ),
    total('Cases passed', ({ passed, failed }) => `${passed}/${passed + failed}`),
    total('Median seconds', ({ medianSeconds }) => medianSeconds?.toFixed(2)),
    total('Tokens in', ({ inputTokens }) => inputTokens?.toLocaleString('en')),
    total('Tokens out', ({ outputTokens }) => outputTokens?.toLocaleString('en')),
  ].map((row) => row.map((cell) => harmless(cell).replaceAll('\n', ' ')));
  const widths = rows[0]!.map((_, column) => rows.reduce((most, row) => Math.max(most, row[column]!.length), 0));
  return [
    ...rows.map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]!))
        .join('  ')
        .trimEnd(),
    ),
    '',
  ];
}

function cellOf(test: Finished | undefined): string | undefined {
  if (!test) return undefined;
  const { error, runs } = test;
  return `${error === undefined ? 'ok' : 'FAIL'}${runs.length > 1 ? ` ${runs.filter(isPass).length}/${runs.length}` : ''}`;
}

function detail(line: string): string {
  return `    ${/^[+-]/.test(line) ? paint(line[0] === '+' ? 'green' : 'red', line) : line}`;
}
