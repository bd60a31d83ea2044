// Rendering, beside other ways to make the same text.
//   NODE_ENV=production node bench/render.mjs [10,100,1000] [--targets]
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Dotprompt } from 'dotprompt';
import Handlebars from 'handlebars';
import { Liquid } from 'liquidjs';
import * as mdxPrompt from 'mdx-prompt';
import { jsx, jsxs } from 'react/jsx-runtime';
import { renderToStaticMarkup } from 'react-dom/server';
import * as P from '../dist/index.js';
import { median, onlyTargets, printTable, race, ratio } from './measure.mjs';
import { CONTENTS, DOTPROMPT, dataFor, HANDLEBARS, INSTRUCTIONS, LIQUID, MDX, templateLiteral } from './workload.mjs';

const folder = mkdtempSync(join(tmpdir(), 'promptree-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const filePath = join(folder, 'support.mdx');
writeFileSync(filePath, MDX);

const loaded = await P.loadPrompt(filePath);
const handlebars = Handlebars.create().compile(HANDLEBARS);
const unescaped = Handlebars.create().compile(HANDLEBARS, { noEscape: true });
const liquid = new Liquid();
const parsed = liquid.parse(LIQUID);
const dotprompt = await new Dotprompt().compile(DOTPROMPT);

/** The prompt as JSX compiles it. `tags` are the components, or plain tags, that it is made of. */
const elements = (tags, { company, documents, history, question }) =>
  jsxs(tags.Prompt, {
    children: [
      jsxs(tags.Purpose, { children: ['You answer customers of ', company, '.'] }),
      jsx(tags.Instructions, {
        children: INSTRUCTIONS.map((children, key) => jsx(tags.Instruction, { children }, key)),
      }),
      jsx('documents', {
        children: documents.map(({ source, text }) => jsx('document', { source, children: text }, source)),
      }),
      jsx(tags.ChatHistory, { messages: history }),
      jsx(tags.UserInput, { children: question }),
    ],
  });

// react-dom is given plain tags: the built-in components would make it run promptree's code as well as its own.
const PLAIN = {
  Prompt: ({ children }) => children,
  Purpose: 'purpose',
  Instructions: 'instructions',
  Instruction: 'instruction',
  UserInput: 'user-input',
  ChatHistory: ({ messages }) =>
    jsx('chat-history', {
      children: messages.map(({ role, content }, key) => jsxs('message', { children: [role, ': ', content] }, key)),
    }),
};

const LOADED = 'promptree, loaded prompt';
const UNESCAPED = 'Handlebars, no escaping';

const contestantsFor = (data) => ({
  'Template literal': () => templateLiteral(data),
  [LOADED]: () => loaded.renderSync(data),
  Handlebars: () => handlebars(data),
  [UNESCAPED]: () => unescaped(data),
  Dotprompt: async () => (await dotprompt({ input: data })).messages[0].content[0].text,
  LiquidJS: () => liquid.renderSync(parsed, data),
  'promptree, JSX of components': () => P.renderSync(elements(P, data)),
  'promptree, JSX of tags': () => P.renderSync(elements(PLAIN, data)),
  'react-dom, JSX of tags': () => renderToStaticMarkup(elements(PLAIN, data)),
  'promptree, renderMDXPromptFile': () => P.renderMDXPromptFile({ filePath, data }),
  'mdx-prompt, renderMDXPromptFile': () => mdxPrompt.renderMDXPromptFile({ filePath, data }),
});

const givenSizes = process.argv.slice(2).find((word) => word !== '--targets');
const SIZES = (givenSizes ?? (onlyTargets ? '10' : '10,100,1000')).split(',').map(Number);
const head = SIZES.map((size) => `N = ${size.toLocaleString('en')}`);

/** Every contestant, on plain words. */
async function compareAll() {
  const results = [];
  for (const size of SIZES) {
    const data = dataFor(size);
    const contestants = contestantsFor(data);
    for (const [name, work] of Object.entries(contestants)) {
      const text = await work();
      if (/^(react-dom|mdx-prompt)/.test(name)) assert.ok(text.includes(data.history.at(-1).content), name);
      else assert.ok(text === templateLiteral(data), name);
    }
    results.push(await race(contestants));
  }
  const row = (name, of) => [name, ...results.map(of)];
  const against = (name, one, other) => row(name, (times) => ratio(times[one], times[other]));
  printTable(
    'Microseconds for one render',
    ['', ...head],
    Object.keys(results[0]).map((name) => row(name, (times) => 1000 * median(times[name]))),
  );
  printTable(
    'Ratios of time',
    ['', ...head],
    [
      against(
        'mdx-prompt ÷ promptree, from a file',
        'mdx-prompt, renderMDXPromptFile',
        'promptree, renderMDXPromptFile',
      ),
      against('promptree ÷ react-dom, JSX of tags', 'promptree, JSX of tags', 'react-dom, JSX of tags'),
    ],
  );
}

/** Checks that promptree prints the data as it is, but for the closing tags that its guard must change. */
function checkGuarded(data) {
  const documents = data.documents.map((one) => ({
    ...one,
    text: one.text.replaceAll('</document>', '&lt;/document>'),
  }));
  // A value of several lines stands on lines of its own, so the white space around tags differs from a template's.
  const withoutLayout = (text) => text.replace(/\s*(<\/?document\b[^>]*>)\s*/g, '$1');
  assert.equal(withoutLayout(loaded.renderSync(data)), withoutLayout(templateLiteral({ ...data, documents })));
  assert.equal(unescaped(data), templateLiteral(data));
}

/** A loaded prompt and Handlebars, on each kind of content. */
async function compareContents() {
  const peers = onlyTargets ? [UNESCAPED] : [UNESCAPED, 'Handlebars'];
  const rows = [];
  for (const [name, content] of Object.entries(CONTENTS)) {
    for (const size of SIZES) {
      const data = dataFor(size, content);
      checkGuarded(data);
      const contestants = contestantsFor(data);
      const times = await race(Object.fromEntries([LOADED, ...peers].map((one) => [one, contestants[one]])));
      rows.push([name, size, 1000 * median(times[LOADED]), ...peers.map((peer) => ratio(times[LOADED], times[peer]))]);
    }
  }
  printTable(
    'A loaded prompt, by what the data holds',
    ['Data', 'N', 'Microseconds', ...peers.map((peer) => `÷ ${peer}`)],
    rows,
  );
}

if (!onlyTargets) await compareAll();
await compareContents();
