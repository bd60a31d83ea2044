// Replays an agent's conversation request by request in 32,000 tokens, beside LangChain's `trimMessages` and its
// context-editing middleware.
// The conversation is simulated: its texts are lines of installed packages' sources, in sizes that a seed chooses.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { AIMessage, HumanMessage, SystemMessage, ToolMessage, trimMessages } from '@langchain/core/messages';
import { ClearToolUsesEdit, contextEditingMiddleware } from 'langchain';
import { createElement as h } from 'react';
import { Messages, renderWithMeta, System } from '../dist/core.js';
import { toAnthropic } from '../dist/providers.js';
import { o200k_base } from '../dist/tokenizers.js';
import { median, printTable, race, ratio } from './measure.mjs';

const BUDGET = 32_000;
const MESSAGE_COST = 4;

const require = createRequire(import.meta.url);
const LINES = ['acorn', 'marked', 'liquidjs']
  .flatMap((name) => readFileSync(require.resolve(name), 'utf8').split('\n'))
  .filter((line) => line.length < 200);

/** About `size` messages in Anthropic's format. Most results are short and a few are whole files; one turn is very long. */
function conversationOf(size) {
  let seed = 7;
  const random = () => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed / 2_147_483_647;
  };
  const history = [];
  const text = (most, skew) => {
    const start = Math.floor(random() * (LINES.length - most));
    return `${history.length}: ${LINES.slice(start, start + 1 + Math.floor(most * random() ** skew)).join('\n')}`;
  };
  for (let turn = 0; history.length < size; turn++) {
    history.push({ role: 'user', content: text(12, 2) });
    for (
      let steps = turn % 40 === 12 ? 90 : 1 + Math.floor(24 * random() ** 2);
      steps > 0 && history.length < size;
      steps--
    ) {
      const calls = Array.from({ length: random() < 0.1 ? 3 : 1 }, (_, index) => {
        const isEdit = random() < 0.3;
        const input = isEdit ? { path: 'src/a.js', text: text(60, 3) } : { path: `src/${history.length}.js` };
        return { type: 'tool_use', id: `call_${history.length}_${index}`, name: isEdit ? 'edit' : 'read', input };
      });
      history.push({ role: 'assistant', content: [{ type: 'text', text: text(6, 2) }, ...calls] });
      // Now and then the user interrupts, and the calls get no result.
      if (steps === 1 && random() < 0.15) break;
      const resultOf = ({ id, name }) => ({
        type: 'tool_result',
        tool_use_id: id,
        content: name === 'edit' ? 'Done.' : text(500, 6),
      });
      history.push({ role: 'user', content: calls.map(resultOf) });
      if (steps === 1) history.push({ role: 'assistant', content: text(25, 2) });
    }
  }
  return JSON.parse(JSON.stringify(history.slice(0, history.findLastIndex(({ role }) => role === 'user') + 1)));
}

const SYSTEM = LINES.slice(0, 120).join('\n');
const blocksOf = ({ content }) => (typeof content === 'string' ? [{ type: 'text', text: content }] : content);
const textsOf = (message) =>
  blocksOf(message).flatMap((block) => block.text ?? block.content ?? [block.name, JSON.stringify(block.input)]);

const counted = new Map();
const countOnce = (text) => counted.get(text) ?? counted.set(text, o200k_base(text)).get(text);
const tokensOf = (message) => textsOf(message).reduce((sum, text) => sum + countOnce(text), MESSAGE_COST);

const withPromptree = (props) => async (history) => {
  const prompt = [h(System, null, SYSTEM), h(Messages, { messages: history, priority: 1, ...props })];
  return toAnthropic(await renderWithMeta(prompt, { maxTokens: BUDGET, tokenizer: o200k_base })).messages;
};

/** LangChain is given its own message classes ready made, and a counter that remembers. */
const converted = new WeakMap();
function asLangChain(message) {
  const blocks = blocksOf(message);
  const make = (Class, fields, original) => new Class({ ...fields, additional_kwargs: { original } });
  if (message.role === 'assistant') {
    const calls = blocks.flatMap(({ type, id, name, input }) => (type === 'tool_use' ? { id, name, args: input } : []));
    return [make(AIMessage, { content: blocks[0].text, tool_calls: calls }, message)];
  }
  if (typeof message.content === 'string') return [make(HumanMessage, { content: message.content }, message)];
  return blocks.map((block) =>
    make(ToolMessage, { content: block.content, tool_call_id: block.tool_use_id }, { role: 'user', content: [block] }),
  );
}

const messagesOf = (history) =>
  history.flatMap((message) => converted.get(message) ?? converted.set(message, asLangChain(message)).get(message));

async function withTrimMessages(history) {
  const messages = messagesOf(history);
  const system = new SystemMessage({ content: SYSTEM, additional_kwargs: { original: { content: SYSTEM } } });
  const sizes = new Map();
  const sizeOf = ({ additional_kwargs: { original } }) =>
    sizes.get(original) ?? sizes.set(original, tokensOf(original)).get(original);
  const tokenCounter = (list) => list.reduce((sum, message) => sum + sizeOf(message), 0);
  const options = { maxTokens: BUDGET, tokenCounter, strategy: 'last', startOn: 'human', includeSystem: true };
  const kept = await trimMessages([system, ...messages], options);
  return kept.slice(1).map((message) => message.additional_kwargs.original);
}

/** One of LangChain's messages in Anthropic's format. An edit makes new messages, which have no `original`. */
function fromLangChain(message) {
  if (message.type === 'tool') {
    const block = { type: 'tool_result', tool_use_id: message.tool_call_id, content: message.content };
    return { role: 'user', content: [block] };
  }
  if (message.type === 'human' || !message.tool_calls.length) return message.additional_kwargs.original;
  const calls = message.tool_calls.map(({ id, name, args }) => ({ type: 'tool_use', id, name, input: args }));
  return { role: 'assistant', content: [{ type: 'text', text: message.content }, ...calls] };
}

/**
 * The middleware clears all but three results, and their arguments, whenever the history is over the budget. It edits
 * an agent's list of messages in place, so the edits of earlier requests are kept here too.
 */
function withContextEditing() {
  const edit = new ClearToolUsesEdit({ trigger: { tokens: BUDGET - countOnce(SYSTEM) }, clearToolInputs: true });
  const { wrapModelCall } = contextEditingMiddleware({ edits: [edit], tokenCountMethod: 'model' });
  const sizes = new WeakMap();
  const sizeOf = (message) => sizes.get(message) ?? sizes.set(message, tokensOf(fromLangChain(message))).get(message);
  const model = {
    getNumTokensFromMessages: async (list) => ({ totalCount: list.reduce((sum, message) => sum + sizeOf(message), 0) }),
  };
  const messages = [];
  let length = 0;
  return async (history) => {
    messages.push(...messagesOf(history.slice(length)));
    length = history.length;
    return wrapModelCall({ messages, model }, (request) => request.messages.map(fromLangChain));
  };
}

/** Whether a provider would refuse a request, for a call with no result or a result with no call. */
function isBroken(messages) {
  const idsOf = (field) =>
    messages
      .flatMap(blocksOf)
      .flatMap((block) => block[field] ?? [])
      .sort()
      .join();
  return idsOf('id') !== idsOf('tool_use_id');
}

async function replay(history, fit) {
  const totals = {
    requests: 0,
    refused: 0,
    over: 0,
    noFirst: 0,
    noTask: 0,
    sent: 0,
    unchanged: 0,
    full: 0,
    fullSent: 0,
  };
  const systemTokens = countOnce(SYSTEM) + MESSAGE_COST;
  let [previous, task, whole] = [[], '', systemTokens];
  for (const [index, message] of history.entries()) {
    whole += tokensOf(message);
    if (message.role !== 'user') continue;
    if (typeof message.content === 'string') task = message.content;
    totals.requests++;
    const sent = await fit(history.slice(0, index + 1)).catch(() => undefined);
    if (!sent || isBroken(sent)) totals.refused++;
    if (!sent) continue;
    const lacks = (text) => !sent.some((one) => textsOf(one).includes(text));
    if (lacks(history[0].content)) totals.noFirst++;
    if (lacks(task)) totals.noTask++;
    const tokens = sent.reduce((sum, one) => sum + tokensOf(one), systemTokens);
    if (tokens > BUDGET) totals.over++;
    // A provider's cache works by blocks, whatever messages they stand in.
    const blocks = sent.flatMap(({ role, content }) =>
      blocksOf({ content }).map((block) => ({ role, content: [block] })),
    );
    const keys = blocks.map((block) => JSON.stringify(block));
    const firstNew = keys.findIndex((key, at) => key !== previous[at]);
    const sizeOf = (some) => some.reduce((sum, block) => sum + tokensOf(block) - MESSAGE_COST, systemTokens);
    totals.sent += sizeOf(blocks);
    totals.unchanged += sizeOf(firstNew < 0 ? blocks : blocks.slice(0, firstNew));
    previous = keys;
    if (whole <= BUDGET) continue;
    totals.full++;
    totals.fullSent += tokens;
  }
  const { requests, refused, over, noFirst, noTask, sent, unchanged, full, fullSent } = totals;
  const percent = (share) => `${(100 * share).toFixed(1)}%`;
  return [requests, refused, over, noFirst, noTask, percent(unchanged / sent), percent(fullSent / full / BUDGET)];
}

const history = conversationOf(1000);
const compact = withPromptree({ compact: true, repair: true });
const contestants = {
  '`compact repair`': compact,
  '`repair`': withPromptree({ repair: true }),
  '`trimMessages`': withTrimMessages,
  '`contextEditingMiddleware`': withContextEditing(),
};
const size = history.reduce((sum, message) => sum + tokensOf(message), 0);
const rows = [];
for (const [name, fit] of Object.entries(contestants)) rows.push([name, ...(await replay(history, fit))]);
printTable(
  `${history.length} messages of ${size.toLocaleString('en')} tokens, in a budget of ${BUDGET.toLocaleString('en')}`,
  [
    '',
    'Requests',
    'Refused',
    'Over budget',
    'Without the first task',
    'Without the latest task',
    'In an unchanged prefix',
    'Budget used',
  ],
  rows,
);

/** A step whose last result is one that has never been counted. */
let steps = 0;
const lateStep = (fit, messages) => async () => {
  const id = `late_${steps++}`;
  const call = {
    role: 'assistant',
    content: [
      { type: 'text', text: id },
      { type: 'tool_use', id, name: 'read', input: { id } },
    ],
  };
  const result = {
    role: 'user',
    content: [{ type: 'tool_result', tool_use_id: id, content: id + LINES.slice(500, 540).join('\n') }],
  };
  return String((await fit([...messages, call, result])).length);
};
const texts = history.flatMap(textsOf);
const times = await race({
  pass: () => String(texts.reduce((sum, text) => sum + o200k_base(text), 0)),
  step: lateStep(compact, history),
  long: lateStep(compact, conversationOf(10_000)),
  peer: lateStep(withTrimMessages, history),
});
printTable(
  'A late step, with its request',
  ['', 'Milliseconds', 'Ratio'],
  [
    ['One tokenizer pass over the history', median(times.pass), ''],
    ['`compact repair`, ÷ that pass', median(times.step), ratio(times.step, times.pass)],
    ['`trimMessages`, ÷ that pass', median(times.peer), ratio(times.peer, times.pass)],
    [
      '`compact repair` on ten times the history, ÷ its time on this one',
      median(times.long),
      ratio(times.long, times.step),
    ],
  ],
);
