// What every benchmark shares: rounds in which the contestants take turns, and a table of medians.

/** With `--targets`, a benchmark runs only the measures that have a target, which is quick enough to tune by. */
export const onlyTargets = process.argv.includes('--targets');

/** Keeps results alive, so that no work can be skipped. */
export const sink = { total: 0 };

/** Reads a string's bytes, which also flattens one that was only joined lazily. */
export function consume(text) {
  sink.total += Buffer.byteLength(text);
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function timeOf(work, count) {
  const start = performance.now();
  for (let done = 0; done < count; done++) {
    const result = work();
    consume(typeof result === 'string' ? result : await result);
  }
  return (performance.now() - start) / count;
}

/**
 * Times functions that return a string or a promise of one. Gives each one's milliseconds in every round.
 * A turn lasts about `turn` milliseconds, and the order changes from round to round.
 */
export async function race(contestants, { rounds = 15, turn = 40, warmUp = 400 } = {}) {
  const entries = Object.entries(contestants);
  const counts = {};
  for (const [name, work] of entries) {
    let [count, time] = [1, 0];
    for (const end = performance.now() + warmUp; time === 0 || performance.now() < end; ) {
      time = await timeOf(work, count);
      count = Math.max(1, Math.round(turn / time));
    }
    counts[name] = count;
  }
  const times = Object.fromEntries(entries.map(([name]) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, work] of round % 2 ? entries.toReversed() : entries)
      times[name].push(await timeOf(work, counts[name]));
  }
  return times;
}

/** The median, over the rounds, of one contestant's time divided by another's. */
export const ratio = (times, others) => median(times.map((time, round) => time / others[round]));

export const figure = (value) => value.toLocaleString('en', { maximumSignificantDigits: value >= 1000 ? 4 : 3 });

export function printTable(title, head, rows) {
  const line = (cells) => `| ${cells.map((cell) => (typeof cell === 'number' ? figure(cell) : cell)).join(' | ')} |`;
  console.log(`\n${title}\n\n${[head, head.map(() => '---'), ...rows].map(line).join('\n')}`);
}
