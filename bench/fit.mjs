// Fitting chunks into half their size, against one pass of the tokenizer, and beside @vscode/prompt-tsx.
//   NODE_ENV=production node bench/fit.mjs [--targets]
import assert from 'node:assert/strict';
import promptTsx from '@vscode/prompt-tsx';
import { jsx } from 'react/jsx-runtime';
import { Documents, Prompt, renderSync, Section } from '../dist/index.js';
import { o200k_base as tokenizer } from '../dist/tokenizers.js';
import { median, onlyTargets, printTable, race, ratio } from './measure.mjs';
import { words } from './workload.mjs';

const { OutputMode, PromptElement, Raw, renderPrompt, TextChunk, UserMessage } = promptTsx;

const { vscpp } = globalThis;

/** prompt-tsx's time grows with the square of the size, so above this its rounds would take minutes. */
const PEER_LIMIT = 1000;

async function withPromptTsx(chunks, priorities, maxTokens) {
  const countPart = (part) => (part.type === Raw.ChatCompletionContentPartKind.Text ? tokenizer(part.text) : 0);
  const countMessageTokens = ({ content }) => content.reduce((sum, part) => sum + countPart(part), 0);
  class Chunks extends PromptElement {
    render() {
      const children = chunks.map((chunk, index) => vscpp(TextChunk, { priority: priorities[index] }, `${chunk}\n`));
      return vscpp(UserMessage, {}, ...children);
    }
  }
  const counter = { mode: OutputMode.Raw, tokenLength: countPart, countMessageTokens };
  const { messages } = await renderPrompt(Chunks, {}, { modelMaxPromptTokens: maxTokens }, counter);
  return messages[0].content.map((part) => part.text).join('');
}

/** Ways to say which chunks matter most: each chunk's priority, and the prompt that says so. */
const RANKINGS = {
  'Documents, in order': {
    priorityOf: (index, size) => size - index,
    treeOf: (documents) => Documents({ documents, priority: 1 }),
  },
  'Sections with distinct priorities': {
    // Multiplying by a prime that does not divide the size shuffles the numbers, and repeats none.
    priorityOf: (index, size) => 1 + ((index * 7919) % size),
    treeOf: (chunks, priorities) =>
      jsx(Prompt, {
        children: chunks.map((children, key) =>
          jsx(Section, { id: `part-${key}`, priority: priorities[key], children }, key),
        ),
      }),
  },
};
// Sections of many sizes leave tokens free when one goes, so that smaller ones come back.
RANKINGS['Sections of 5 to 110 words'] = {
  ...RANKINGS['Sections with distinct priorities'],
  lengthOf: (index) => 5 + ((index * 31) % 106),
};

async function measure(ranking, size) {
  const { priorityOf, treeOf, lengthOf = () => 57 } = RANKINGS[ranking];
  const chunks = Array.from({ length: size }, (_, index) => words(lengthOf(index), index));
  const priorities = chunks.map((_, index) => priorityOf(index, size));
  const tree = treeOf(chunks, priorities);
  const whole = renderSync(tree);
  const tokens = tokenizer(whole);
  const maxTokens = Math.floor(tokens / 2);
  const contestants = {
    pass: () => String(tokenizer(whole)),
    fit: () => renderSync(tree, { maxTokens, tokenizer }),
    ...(size <= PEER_LIMIT && { peer: () => withPromptTsx(chunks, priorities, maxTokens) }),
  };
  let counted = 0;
  const counting = (text) => {
    counted += text.length;
    return tokenizer(text);
  };
  const fitted = tokenizer(renderSync(tree, { maxTokens, tokenizer: counting }));
  assert.ok(fitted <= maxTokens && fitted > maxTokens - 100);
  if (contestants.peer) assert.ok(tokenizer(await contestants.peer()) > 0.9 * maxTokens);
  const { pass, fit, peer } = await race(contestants, { rounds: 7 });
  const counts = [size, tokens].map((count) => count.toLocaleString('en'));
  const times = [median(pass), median(fit), ratio(fit, pass), peer ? ratio(peer, pass) : ''];
  return [ranking, ...counts, counted / whole.length, ...times];
}

const rows = [];
if (onlyTargets) rows.push(await measure('Sections with distinct priorities', 4000));
else {
  for (const ranking of Object.keys(RANKINGS)) {
    for (const size of [400, 1000, 4000, 40_000]) rows.push(await measure(ranking, size));
  }
}
printTable(
  'Fitting a budget',
  [
    '',
    'Chunks',
    'Tokens',
    'Characters counted ÷ text',
    'One pass, ms',
    'Fit, ms',
    'Fit ÷ one pass',
    'prompt-tsx ÷ one pass',
  ],
  rows,
);
