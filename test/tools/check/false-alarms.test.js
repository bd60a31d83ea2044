import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { loadPrompt } from 'promptree';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { checkScript } from '../../../src/tools/check/check-script.js';
import { cli, projectWith, root } from '../../support/cli.js';
import { findingsIn } from '../../support/findings.js';

const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)];

/** The examples of a page that do not show an error. Each is its fences, by what they are marked as. */
function workingExamples(page) {
  const examples = [{}];
  for (const node of fromMarkdown(readFileSync(join(root, page), 'utf8')).children) {
    if (node.type !== 'code' || !node.meta) continue;
    examples.at(-1)[node.meta] = node;
    if (/^(output|messages)$/.test(node.meta)) examples.push({});
  }
  return examples.filter(({ example, output }) => example && !/^example\.\w+:/.test(output?.value));
}

async function alarmsIn({ example, data, options, ...rest }) {
  if (example.lang !== 'mdx') return checkScript('/example.tsx', example.value).findings.map(({ code }) => code);
  const files = Object.entries(rest).flatMap(([meta, { value }]) =>
    /^file=/.test(meta) ? [[meta.slice(5), value]] : [],
  );
  const at = projectWith({ ...Object.fromEntries(files), 'example.mdx': example.value }, { zod: 'zod' });
  const prompt = await loadPrompt(at('example.mdx'));
  const { warnings } = await prompt.renderWithMeta(data && parse(data.value), options && parse(options.value));
  const findings = await findingsIn(example.value, at('example.mdx'));
  // A budget with no tokenizer says so, which is no alarm about the prompt.
  return [...findings.map(({ code }) => code), ...warnings.filter((warning) => !warning.includes('an estimate'))];
}

test('the examples in the docs give no warning and no finding, unless that is what they show', async () => {
  const found = [];
  let count = 0;
  for (const page of pages.filter((name) => name.endsWith('.md')))
    for (const example of workingExamples(page)) {
      count++;
      for (const alarm of await alarmsIn(example)) found.push(`${page} ${alarm}`);
    }
  expect(count).toBeGreaterThan(40);
  expect(found).toEqual(['docs/tsx.md jsx-joins-lines']);
});

test('nor do the example prompts', async () => {
  const checked = JSON.parse(cli(['check', 'prompts', '--json', '--no-types'], { cwd: root }).stdout);
  expect(checked.files).toBeGreaterThanOrEqual(3);
  expect(checked.findings).toEqual([]);
  for (const name of ['code-review', 'judge', 'support']) {
    const data = parse(readFileSync(join(root, `prompts/${name}.data.yaml`), 'utf8'));
    const prompt = await loadPrompt(join(root, `prompts/${name}.mdx`));
    expect((await prompt.renderWithMeta(data)).warnings).toEqual([]);
  }
});
