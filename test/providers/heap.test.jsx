// A slice of a string keeps the whole string alive, so a cache of short texts can hold hundreds of megabytes.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Messages, renderWithMeta, System } from 'promptree';
import { createLearningTokenizer, o200k_base } from 'promptree/tokenizers';
import { expect, test } from 'vitest';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

/** The megabytes in use. Node keeps some large strings outside the heap. */
function megabytes() {
  collect();
  collect();
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 1e6;
}

/** A page of 1 MB. It starts with a long word of its own, which gpt-tokenizer puts in its cache. */
function pageOf(number) {
  const word = `zqxjkvwzqxjkvw${String(number).replace(/\d/g, (digit) => 'bcdfghjklm'[digit])}`;
  return Buffer.alloc(1e6, `${word} is on the page. `).toString();
}

let pages = 0;

async function megabytesKept(length, options) {
  const render = () => {
    const content = pageOf(pages++).slice(0, length);
    return renderWithMeta([<System>Summarise.</System>, <Messages messages={[{ role: 'user', content }]} />], options);
  };
  await render();
  const before = megabytes();
  for (let page = 0; page < 400; page++) await render();
  return megabytes() - before;
}

test.each([
  ['no budget', {}],
  ['a budget', { maxTokens: 1000 }],
  ['o200k_base and no budget', { tokenizer: o200k_base }],
  ['a learning tokenizer and a budget', { tokenizer: createLearningTokenizer({ base: o200k_base }), maxTokens: 1000 }],
])('with %s, slices of 400 pages of 1 MB leave at most 30 MB', async (_, options) => {
  expect(await megabytesKept(200, options)).toBeLessThan(30);
});

test('long texts are kept only for a budget, and only up to a limit', async () => {
  const tokenizer = (text) => text.length;
  expect(await megabytesKept(150_000, { tokenizer })).toBeLessThan(3);
  expect(await megabytesKept(150_000, { tokenizer, maxTokens: 1e6 })).toBeLessThan(30);
});
