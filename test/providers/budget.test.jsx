// What each provider returns, under a budget: how it is counted, and that nothing is sent without its partners.
import { Messages, renderWithMeta } from 'promptree';
import { toAnthropic, toGemini, toOpenAIResponses } from 'promptree/providers';
import { describe, expect, test } from 'vitest';
import { words } from '../support/conversations.js';
import { anthropic, gemini, openAIResponses } from './samples/histories.js';

const hi = { role: 'user', content: 'Hi' };
const says = (...content) => ({ role: 'assistant', content });
const tokenizer = (text) => Math.ceil(text.length / 4);
const render = (messages, props, maxTokens) =>
  renderWithMeta(<Messages messages={messages} {...props} />, { tokenizer, maxTokens });

describe('the count', () => {
  const base64 = 'iVB0'.repeat(25_000);
  const hosted = (value) =>
    says(
      { type: 'tool-call', toolCallId: 'a', toolName: 'run', input: {}, providerExecuted: true },
      { type: 'tool-result', toolCallId: 'a', toolName: 'run', output: { type: 'json', value } },
    );
  const compaction = { openai: { itemId: 'cmp_1', encryptedContent: 'gA-_'.repeat(2500) } };

  test.each([
    ['an unknown item is its JSON', { type: 'novel_item', payload: 'abc '.repeat(500) }, 500],
    ['a generated image is an image', { type: 'image_generation_call', id: 'ig_1', result: base64 }, 1600],
    [
      'so is one that code drew',
      {
        type: 'code_interpreter_call',
        id: 'ci_1',
        outputs: [{ type: 'image', url: `data:image/png;base64,${base64}` }],
      },
      1600,
    ],
    [
      'a thought signature is encrypted reasoning',
      { role: 'model', parts: [{ hologram: {}, thoughtSignature: base64 }] },
      20_000,
    ],
    ['encrypted content goes by its length', { type: 'compaction', encrypted_content: base64 }, 20_000],
    ["also under the AI SDK's name", hosted(Array(10).fill({ encryptedContent: base64.slice(0, 500) })), 1000],
    [
      'also in a part of its version 7',
      says({ type: 'custom', kind: 'openai.compaction', providerOptions: compaction }),
      2000,
    ],
    ['output that looks like base64 is text', hosted({ stdout: 'GATC'.repeat(10_000) }), 10_000],
  ])('%s', async (_, stored, expected) => {
    const { tokens } = await render([stored]);
    expect(tokens).toBeGreaterThanOrEqual(expected);
    expect(tokens).toBeLessThan(expected + 50);
  });
});

/** Renders a history in every budget from its whole size down to the least that it can be. */
async function eachBudget(stored, props, check) {
  const { tokens } = await render(stored);
  let count = 0;
  for (let maxTokens = tokens; ; maxTokens = Math.floor(maxTokens * 0.8)) {
    const result = await render(stored, { priority: 1, ...props }, maxTokens).catch((error) => {
      if (error.code !== 'over-budget') throw error;
    });
    if (!result) break;
    expect(result.tokens).toBeLessThanOrEqual(maxTokens);
    check(result, maxTokens === tokens);
    count++;
  }
  expect(count).toBeGreaterThan(2);
}

const filler = words('out', 150);
const caller = { type: 'code_execution_20260120', tool_id: 'srvtoolu_1' };
const use = (id, more) => ({ type: 'tool_use', id, name: 'read', input: {}, ...more });
const answer = (id) => ({ role: 'user', content: [{ type: 'tool_result', tool_use_id: id, content: filler }] });
const [runs, ran] = anthropic.code[1].content;

/** For each API: its samples as steps of a turn, an ordinary step, and the marks of each thing in a request. */
const APIS = {
  Anthropic: {
    build: (result) => toAnthropic(result).messages,
    samples: {
      ...Object.fromEntries(Object.entries(anthropic).filter(([, stored]) => stored[1]?.role === 'assistant')),
      'code that calls tools': [
        hi,
        says(runs, use('a', { caller })),
        answer('a'),
        says(use('b', { caller })),
        answer('b'),
        says(ran),
      ],
      'a result in the next reply': [hi, says(runs, use('a')), answer('a'), says(ran)],
    },
    step: (id) => [says(use(id)), answer(id)],
    pieces: (messages) => messages.flatMap(({ content }) => (typeof content === 'string' ? [] : content)),
  },
  Responses: {
    build: (result) => toOpenAIResponses(result).input,
    samples: Object.fromEntries(Object.entries(openAIResponses).filter(([name]) => !/messages|more tools/.test(name))),
    step: (call_id) => [
      { type: 'function_call', call_id, name: 'read', arguments: '{}' },
      { type: 'function_call_output', call_id, output: filler },
    ],
    pieces: (items) => items.filter(({ role }) => role !== 'user'),
  },
  Gemini: {
    build: (result) => toGemini(result).contents,
    samples: Object.fromEntries(Object.entries(gemini).filter(([name]) => name !== 'media')),
    step: (id) => [
      { role: 'model', parts: [{ functionCall: { id, name: 'read', args: {} } }] },
      { role: 'user', parts: [{ functionResponse: { id, name: 'read', response: { output: filler } } }] },
    ],
    pieces: (contents) => contents.flatMap(({ parts }) => parts),
  },
};

describe.each(Object.entries(APIS))('%s', (_, { build, samples, step, pieces }) => {
  /** The kinds of the sample's own blocks in a request. Claude's thinking may go by itself. */
  const kindsIn = (request) =>
    pieces(request)
      .filter((piece) => !/"step\d|thinking/.test(JSON.stringify(piece)) && piece.type !== 'text' && !piece.text)
      .map((piece) => [piece.type ?? Object.keys(piece).sort()[0], piece.caller?.type].join());

  test.each(Object.entries(samples))('%s stays whole or goes whole', async (_, sample) => {
    const steps = sample.slice(1, JSON.stringify(sample.at(-1)).includes('Go on') ? -1 : undefined);
    const whole = kindsIn(steps);
    const histories = [
      [hi, ...step('step1'), ...steps, hi, ...step('step2'), ...step('step3')],
      [hi, ...step('step1'), ...steps, ...step('step2'), ...step('step3')],
    ];
    for (const stored of histories) {
      for (const props of [{}, { compact: true, repair: true }]) {
        await eachBudget(stored, props, (result, isWhole) => {
          expect(isWhole ? [whole] : [whole, []]).toContainEqual(kindsIn(build(result)));
          expect(result.warnings.join()).not.toMatch(/In `messages/);
        });
      }
    }
  });
});

test.each([
  ['tools that were added', openAIResponses['more tools'][1], 'additional_tools'],
  ["OpenAI's summary", openAIResponses.compaction[1], 'cmp_1'],
  [
    'the same as the AI SDK stores it',
    says({
      type: 'custom',
      kind: 'openai.compaction',
      providerOptions: { openai: { itemId: 'cmp_1', encryptedContent: 's' } },
    }),
    'cmp_1',
  ],
])('%s: a budget never takes that', async (_, item, mark) => {
  const { step, build } = APIS.Responses;
  const stored = [hi, item, hi, ...step('step1'), hi, ...step('step2')];
  for (const props of [{}, { compact: true, repair: true }])
    await eachBudget(stored, props, (result) => expect(JSON.stringify(build(result))).toContain(mark));
});

const update = (status) => ({ role: 'user', content: [{ ...answer('late').content[0], status }] });

test.each([
  ['a running call', APIS.Anthropic, [says(use('late')), update('running')], update('completed')],
  [
    'an async call',
    APIS.Responses,
    [{ ...APIS.Responses.step('late')[0], async: true }],
    APIS.Responses.step('late')[1],
  ],
  [
    'a request for approval',
    APIS.Responses,
    [{ type: 'mcp_approval_request', id: 'late', server_label: 'sea', name: 'tides', arguments: '{}' }],
    { type: 'mcp_approval_response', approval_request_id: 'late', approve: true },
  ],
])('%s stays as long as its late answer does', async (_, { build, step }, asked, late) => {
  for (const after of [[], [hi, ...step('step3')]]) {
    const stored = [
      hi,
      ...asked,
      hi,
      ...step('step1'),
      hi,
      ...step('step2'),
      says({ type: 'text', text: 'Wait.' }),
      late,
      ...after,
    ];
    const mentions = (request) => JSON.stringify(request).split('"late"').length - 1;
    for (const props of [{}, { compact: true }])
      await eachBudget(stored, props, (result) => expect([0, mentions(stored)]).toContain(mentions(build(result))));
  }
});

test('`repair` leaves code that is still calling tools', async () => {
  const stored = APIS.Anthropic.samples['code that calls tools'].slice(0, -1);
  expect(toAnthropic(await render(stored, { repair: true })).messages).toEqual(stored);
});
