import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { compilePrompt, PromptError } from 'promptree';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { root } from '../../support/cli.js';
import { findingsIn } from '../../support/findings.js';

// FUZZ_RUNS=100000 tries every slip, and prints those that pass in silence.

const PUNCTUATION = /[^\p{L}\p{N}\s]/gu;
/** The first letter of a tag's name, a prop, a key, a statement or a name in a hole. */
const INITIAL = /(?<=<\/?|[{.(])[a-z]|\b[a-z](?=\w*(?:=|\??:))|^(?:i(?=mport)|e(?=xport))/gim;

/** With these, the conditions that the example's own data meets are false. */
const OTHER_DATA = {
  'code-review': { conventions: undefined },
  judge: { reference: undefined },
  support: { customer: { plan: 'standard' }, history: undefined },
};

function slipsIn(name) {
  const path = join(root, `prompts/${name}.mdx`);
  const source = readFileSync(path, 'utf8');
  const data = parse(readFileSync(path.replace(/mdx$/, 'data.yaml'), 'utf8'));
  const example = { name, path, source, cases: [data, { ...data, ...OTHER_DATA[name] }] };
  const slip = (at, typed) => ({
    example,
    at,
    mark: source[at],
    text: source.slice(0, at) + typed + source.slice(at + 1),
  });
  const otherCase = (letter) => (letter === letter.toLowerCase() ? letter.toUpperCase() : letter.toLowerCase());
  return [
    ...[...source.matchAll(PUNCTUATION)].flatMap(({ 0: mark, index }) => [slip(index, ''), slip(index, mark + mark)]),
    ...[...source.matchAll(INITIAL)].map(({ 0: letter, index }) => slip(index, otherCase(letter))),
  ];
}

/** What a text prints for each case. Nothing, if it gives an error, a warning or a finding. */
async function silentOutputs({ path, cases }, text) {
  if ((await findingsIn(text, path)).length > 0) return undefined;
  try {
    const prompt = await compilePrompt(text, { path });
    const results = await Promise.all(cases.map((data) => prompt.renderWithMeta(data)));
    return results.some(({ warnings }) => warnings.length > 0) ? undefined : results.map((result) => result.text);
  } catch (error) {
    if (error instanceof PromptError) return undefined;
    throw error;
  }
}

/** A text less a mark, which a loop may print many times, and less the white space that is laid out around it. */
function without(mark, text) {
  const either = [mark.toLowerCase(), mark.toUpperCase()];
  return [...text].filter((character) => character.trim() && !either.includes(character)).join('');
}

test('at most 1% of one-character slips in the example prompts change more than that character in silence', async () => {
  const all = Object.keys(OTHER_DATA).flatMap(slipsIn);
  const size = Math.min(all.length, Number(process.env.FUZZ_RUNS ?? 500));
  const [slips] = fc.sample(fc.subarray(all, { minLength: size, maxLength: size }), {
    seed: Number(process.env.FUZZ_SEED ?? 14),
    numRuns: 1,
  });
  const meant = new Map();
  for (const example of new Set(all.map((slip) => slip.example))) {
    meant.set(example, await silentOutputs(example, example.source));
    expect(meant.get(example), example.name).toHaveLength(2);
  }
  const silent = [];
  for (const { example, at, mark, text } of slips) {
    const outputs = await silentOutputs(example, text);
    if (outputs?.some((output, index) => without(mark, output) !== without(mark, meant.get(example)[index])))
      silent.push(`${example.name}: ${JSON.stringify(text.slice(Math.max(0, at - 25), at + 25))}`);
  }
  if (process.env.FUZZ_RUNS) process.stdout.write(`${silent.length} of ${slips.length}\n${silent.join('\n')}\n`);
  expect(silent.length, silent.join('\n')).toBeLessThanOrEqual(slips.length / 100);
}, 0);
