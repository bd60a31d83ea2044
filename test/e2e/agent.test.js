import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { copyTracked } from './example.js';
import { createProject } from './project.js';

const project = createProject();
// AI SDK 7 needs a newer Node. That Node is kept apart, or it would stand in for the machine's in every npm script.
const runtime = createProject();
const start = () => project.attempt('npm', ['start', '--silent', '--ignore-scripts']);
const edit = (file, from, to) =>
  project.write({ [file]: readFileSync(join(project.folder, file), 'utf8').replace(from, to) });

beforeAll(() => {
  copyTracked('examples/agent', project.folder);
  project.install(`promptree@file:${inject('tarball')}`);
});
afterAll(() => {
  project.remove();
  runtime.remove();
});

function expectBothLoops({ status, stdout, stderr }) {
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const runs = [
    ...stdout.matchAll(
      /I read 200 pages.*\n {2}201 requests, the largest of (\d+) tokens, (\d+)%.*\n {2}(\d+) steps summarised, up to step (\d+)/g,
    ),
  ];
  expect(runs).toHaveLength(2);
  for (const [, largest, share, summarised, upTo] of runs) {
    expect(Number(largest)).toSatisfy((tokens) => tokens > 12_000 && tokens <= 16_000);
    expect(Number(share)).toBeGreaterThan(75);
    // Each step up to there was summarised once.
    expect([Number(summarised) > 20, summarised]).toEqual([true, upTo]);
  }
}

test('both loops of the agent example run for 200 steps inside the budget, with summaries', () => {
  expectBothLoops(start());
});

test('so they do with AI SDK 7', () => {
  project.install('ai@7', '@ai-sdk/anthropic@4');
  runtime.install(`node-${{ win32: 'win' }[process.platform] ?? process.platform}-${process.arch}@26`);
  expectBothLoops(project.attempt(join(runtime.folder, 'node_modules/.bin/node'), ['main.js']));
  project.install('ai@6', '@ai-sdk/anthropic@3');
});

test("without `drop_block`, compacted thinking is refused, unless `keepThinking` is 'none'", () => {
  edit('with-anthropic.js', 'drop_block', 'error');
  // A tokenizer that learns moves the cuts, which also changes what the thinking is bound to.
  edit('agent.js', 'createLearningTokenizer()', 'createLearningTokenizer({ state: { factor: 1.5, recent: [] } })');
  edit('agent.js', 'tokenizer.learn(result, usage)', 'usage');
  expect(start().stderr).toContain('The messages before a thinking block have changed.');
  edit('prompts/agent.mdx', ' compact ', " compact={{ keepThinking: 'none' }} ");
  expect(start()).toMatchObject({ status: 0, stderr: '' });
});
