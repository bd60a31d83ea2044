import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { copyTracked } from './example.js';
import { createProject } from './project.js';

const project = createProject();
const start = () => project.attempt('npm', ['start', '--silent', '--ignore-scripts']);
const edit = (file, from, to) =>
  project.write({ [file]: readFileSync(join(project.folder, file), 'utf8').replace(from, to) });

beforeAll(() => {
  copyTracked('examples/agent', project.folder);
  project.install(`promptree@file:${inject('tarball')}`);
});
afterAll(project.remove);

test('both loops of the agent example run for 200 steps inside the budget', () => {
  const { status, stdout, stderr } = start();
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const runs = [...stdout.matchAll(/I read 200 pages.*\n {2}201 requests, the largest of (\d+) tokens, (\d+)%/g)];
  expect(runs).toHaveLength(2);
  for (const [, largest, share] of runs) {
    expect(Number(largest)).toSatisfy((tokens) => tokens > 12_000 && tokens <= 16_000);
    expect(Number(share)).toBeGreaterThan(75);
  }
});

test("without `drop_block`, compacted thinking is refused, unless `keepThinking` is 'none'", () => {
  edit('with-anthropic.js', 'drop_block', 'error');
  // A tokenizer that learns moves the cuts, which also changes what the thinking is bound to.
  edit('agent.js', 'createLearningTokenizer()', 'createLearningTokenizer({ state: { factor: 1.5, recent: [] } })');
  edit('agent.js', 'tokenizer.learn(latest, usage)', 'usage');
  expect(start().stderr).toContain('The messages before a thinking block have changed.');
  edit('prompts/agent.mdx', ' compact ', " compact={{ keepThinking: 'none' }} ");
  expect(start()).toMatchObject({ status: 0, stderr: '' });
});
