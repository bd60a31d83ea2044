// What `compact` keeps of the user's words, of calls and of images.
import * as P from 'promptree';
import * as providers from 'promptree/providers';
import { describe, expect, test } from 'vitest';
import { countWords as tokenizer, words } from '../../support/conversations.js';
import { PNG } from '../../support/histories.js';
import { errorOf } from '../../support/prompts.js';
import {
  assistant,
  call,
  chatter,
  compacted,
  fit,
  GAP_NOTE,
  NOTE_ON_EARLIER,
  result,
  shape,
  shapeOf,
  step,
  steps,
  user,
} from './agent-history.jsx';

const write = (id, size, name = 'write') => [
  assistant([call(id, name, { path: `${id}.rs`, text: `head ${words('code', size)} tail` })]),
  user([result(id, 'ok')]),
];
const inputsOf = ({ messages }) =>
  messages.flatMap(({ content }) => [content].flat().flatMap(({ input }) => input ?? []));
const typesIn = ({ trimmed }) => [...new Set(trimmed.map(({ action, type }) => `${action} ${type}`))];

test('the example at the top of compact.ts', async () => {
  const messages = [user(words('task', 16))];
  const sizes = {};
  for (let n = 1; n <= 17; n++) {
    messages.push(assistant([call(`s${n}`, 'read', { q: words('q', 32) })]), user([result(`s${n}`, words('x', 159))]));
    const rendered = await compacted(messages, { keep: 0 });
    sizes[n] = [
      rendered.tokens,
      shapeOf(rendered)
        .replace(/^(task )+/, '')
        .replace(/(\(s\d+\)) \(.*(\(s\d+\))/, '$1…$2'),
    ];
  }
  expect([4, 5, 7, 17].map((n) => sizes[n])).toEqual([
    [820, 's1 s2 s3 s4'],
    [420, '(s1)…(s4) s5'],
    [820, '(s1)…(s4) s5 s6 s7'],
    [636, '| (s9)…(s16) s17'],
  ]);
});

describe("the user's messages", () => {
  test('outlive the steps that answered them, with one note after them', async () => {
    const messages = [
      user('task'),
      ...chatter(5, 'a'),
      user('tabs'),
      ...chatter(9, 'b'),
      user('go'),
      ...chatter(9, 'c'),
    ];
    expect(await shape(messages)).toMatch(/^task tabs ‖ go \| (c\d )+c8$/);
    expect(await shape(messages, { gapNote: '[weg]' })).toMatch(/^task tabs \[weg] go \[weg] c/);
    expect(await shape(messages, { gapNote: false })).toMatch(/^task tabs go c/);
    expect(await shape(messages, { userShare: 0 })).toMatch(/^task \| go \| c/);
  });

  test('the first task is all that the user wrote before the first reply', async () => {
    const messages = [
      assistant('hello'),
      user('env'),
      user('task'),
      ...chatter(9, 'a'),
      user('go'),
      ...chatter(9, 'b'),
    ];
    expect(await shape(messages, { userShare: 0 })).toMatch(/^\| env task \| go \| b/);
  });

  test("a harness's reminders go before what the user wrote", async () => {
    const reminded = (n) => [
      chatter(1, `r${n}`)[0],
      user([result(`r${n}0`, 'ok'), { type: 'text', text: words('remember', 30) }]),
    ];
    const messages = [user('task'), ...chatter(1, 'a'), user('tabs'), ...chatter(1, 'b'), user('go')];
    const sent = await shape([...messages, ...Array.from({ length: 30 }, (_, n) => reminded(n)).flat()]);
    expect(sent).toMatch(/^task tabs ‖ go \| r\d+ remember/);
  });

  test('a chat of a thousand turns is mostly its recent turns, with their replies', async () => {
    const turns = Array.from({ length: 1000 }, (_, n) => [
      user(`q${n} ${words('so', 20)}`),
      assistant(words('re', 60)),
    ]).flat();
    for (let count = 1941; count < 2000; count += 4) {
      const { messages, tokens } = await compacted(turns.slice(0, count), {}, 4000);
      const recent = messages.slice(messages.findLastIndex(({ content }) => content === NOTE_ON_EARLIER) + 1);
      expect(recent).toEqual(turns.slice(count - recent.length, count));
      expect(recent.reduce((sum, { content }) => sum + tokenizer(content) + 4, 0)).toBeGreaterThan(0.6 * tokens);
      expect(messages[0]).toEqual(turns[0]);
    }
  });

  test('a chat of short questions and long replies has one note, and few questions without a reply', async () => {
    const turns = Array.from({ length: 300 }, (_, n) => [user(`q${n}`), assistant(words('re', 150))]).flat();
    const countsAt = async (length, settings) => {
      const { messages } = await compacted(turns.slice(0, length), settings, 4000);
      const notes = messages.filter(({ content }) => content.startsWith('['));
      const replies = messages.filter(({ role }) => role === 'assistant').length;
      return { notes, replies, earlier: messages.indexOf(notes[0]) - 1 };
    };
    for (let length = 561; length < 600; length += 6) {
      const { notes, replies, earlier } = await countsAt(length, {});
      expect([notes, earlier]).toEqual([[user(NOTE_ON_EARLIER)], 10]);
      expect(replies).toBeGreaterThan(earlier);
    }
    const { notes, earlier } = await countsAt(599, { userShare: 0.2 });
    expect([notes.length, earlier]).toEqual([1, 160]);
  });

  test('a warning is given exactly when the first task is cut or dropped', async () => {
    const messages = [user(words('task', 60)), assistant('done'), user('go'), ...step('a', 500)];
    const seen = new Set();
    for (let maxTokens = 40; maxTokens < 200; maxTokens += 5) {
      const { trimmed, warnings } = await compacted(messages, {}, maxTokens);
      const action = trimmed.find(({ index }) => index === 0)?.action;
      expect(warnings).toEqual(action ? [expect.stringContaining(`The budget ${action} the user's first task`)] : []);
      seen.add(action);
    }
    expect([...seen]).toEqual(['dropped', 'cut', undefined]);
  });

  test.each([
    ['text that can be cut', <P.Truncate priority={2}>{words('doc', 300)}</P.Truncate>],
    ['a whole section', <P.System priority={2}>{words('doc', 100)}</P.System>],
  ])('a last step that must be cut loses nothing to %s of a higher priority', async (_, before) => {
    const messages = [user(words('task', 60)), assistant('done'), user('go'), ...step('a', 500)];
    for (const maxTokens of [90, 150, 250, 400]) {
      const settings = { maxResultTokens: 500 };
      const alone = await compacted(messages, settings, maxTokens);
      expect((await compacted(messages, settings, maxTokens, { before })).messages).toEqual(alone.messages);
    }
  });

  test('no warning is given for a size that the budget only tried', async () => {
    const messages = [user(words('task', 60)), assistant('done'), user('go'), ...step('a', 500)];
    const seen = new Set();
    for (let maxTokens = 60; maxTokens < 400; maxTokens += 7) {
      const prompt = <P.Messages messages={messages} priority={1} compact maxTokens={maxTokens} />;
      const before = <P.Truncate priority={2}>{words('doc', 300)}</P.Truncate>;
      const { trimmed, warnings } = await P.renderWithMeta([before, prompt], { maxTokens: 100, tokenizer });
      const action = trimmed.find(({ index }) => index === 0)?.action;
      expect(warnings).toEqual(action ? [expect.stringContaining(`The budget ${action} the user's first task`)] : []);
      seen.add(action);
    }
    expect([...seen]).toEqual(['cut', undefined]);
  });

  test.each([900, 3000])('an earlier paste of %i words is cut, and the short turns before it stay', async (size) => {
    const paste = user(`head ${words('log', size)} tail`);
    const rendered = await compacted([user('task'), assistant(words('a', 150)), paste, assistant('seen'), user('go')]);
    expect(shapeOf(rendered)).toMatch(/^task (a ){150}head (log ?)+\n\[… cut to save space …]\n(log )+tail seen go$/);
    expect(rendered.trimmed).toEqual([{ action: 'cut', type: 'text', role: 'user', index: 2 }]);
  });

  test('beyond their share, a long one is cut before a short one goes', async () => {
    const messages = ['task', 'tabs', words('long', 250), 'go'].flatMap((text, n) => [
      user(text),
      ...chatter(8, `s${n}`),
    ]);
    expect(await shape(messages)).toMatch(/^task tabs (long ?){25,35}\n\[… cut.*\n(long )+‖ go \| s3/);
  });

  describe('beside a step that takes nearly all of the room', () => {
    const start = [user('task'), ...chatter(1, 'a'), user(`tabs ${words('so', 60)}`), ...chatter(1, 'b'), user('go')];

    test('they keep their share, whatever the number and the size of its results', async () => {
      for (const count of [2, 3, 4, 12]) {
        const ids = Array.from({ length: count }, (_, n) => `r${n}`);
        for (let size = 270; size < 360; size += 6) {
          const large = [assistant(ids.map((id) => call(id))), user(ids.map((id) => result(id, words('x', size))))];
          expect(await shape([...start, ...large])).toMatch(/^task (a0 )?tabs (so ){60}/);
        }
      }
    });

    test('a step that is small beside the budget is not cut for them', async () => {
      const before = <P.Documents documents={Array(40).fill(words('doc', 100))} priority={2} />;
      const messages = [
        user('task'),
        assistant('ok'),
        user(words('tabs', 20)),
        assistant('ok'),
        user('go'),
        ...step('s', 150),
      ];
      for (let maxTokens = 2000; maxTokens < 2110; maxTokens += 5)
        expect(await shape(messages, {}, maxTokens, { before })).toMatch(/go s$/);
    });

    test('they come back after a step that cannot be cut', async () => {
      const messages = [
        ...start,
        assistant([{ type: 'reasoning', text: words('hm', 920) }, call('x')]),
        user([result('x', 'ok')]),
      ];
      expect(await shape(messages)).not.toContain('so '.repeat(60));
      expect(await shape([...messages, ...step('next', 20)])).toMatch(/^task tabs (so ){60}‖ go \| next$/);
    });
  });

  test('the first task is cut or dropped only after the last step has been cut', async () => {
    const messages = [user(words('task', 60)), assistant('done'), user('go'), ...step('a', 500)];
    const at = async (maxTokens) =>
      (await shape(messages, { maxResultTokens: 500 }, maxTokens)).replace(/(task )+/, 'task ');
    expect([await at(200), await at(40)]).toEqual(['task | go a…', 'go a…']);
  });

  test('the first task stays when a user message follows the history', async () => {
    const messages = [user('task'), assistant('ok'), user('more'), assistant(words('a', 30))];
    expect(await shape(messages, {}, 30, { after: <P.User>next</P.User> })).toBe('task | next');
  });

  describe('when a user message follows the history', () => {
    const messages = [user(words('task', 20)), assistant('ok'), user('more'), assistant(words('a', 30))];
    const after = <P.User>next</P.User>;

    test('the first task and the summary outlast a section of higher priority', async () => {
      const before = <P.Truncate priority={2}>{words('doc', 900)}</P.Truncate>;
      const summary = { text: 'sum', upTo: 3 };
      const rendered = await fit({ messages, compact: true, summary }, 200, { before, after });
      expect(shapeOf(rendered)).toMatch(/^(doc\W+)+(task ){20}\[A summary[^\]]*]\nsum\n\| next$/);
      expect(rendered.warnings).toEqual([]);
    });

    test('a step whose result the model has not read stays with its request, unless that cannot fit', async () => {
      const before = <P.Truncate priority={2}>{words('doc', 900)}</P.Truncate>;
      const working = [user('task'), assistant('ok'), user(words('go', 50)), ...steps(3, 60)];
      expect(await shape(working, {}, 300, { before, after })).toMatch(/^(doc\W+)+task \| (go ){50}\| s2 next$/);
      expect(await shape(working, { maxResultTokens: 99 }, 130, { before, after })).toMatch(/(go ){50}.*s2… next$/);
      expect(await shape(working, {}, 50, { after })).toMatch(/^task \| next$/);
    });

    test('so does a message that the model has not answered', async () => {
      const before = <P.Truncate priority={2}>{words('doc', 900)}</P.Truncate>;
      const asked = [user('task'), assistant(words('sure', 30)), user(words('no', 150))];
      expect(await shape(asked, {}, 300, { before, after })).toMatch(/^(doc\W+)+task \| (no ){150}next$/);
    });

    test('there is a warning even if all of the history goes', async () => {
      const rendered = await compacted(messages, {}, 10, { after });
      expect(shapeOf(rendered)).toBe('next');
      expect(rendered.warnings).toEqual([expect.stringContaining("The budget dropped the user's first task")]);
    });
  });

  test('a current message that cannot fit is an error, unless `cutUserMessage` is set', async () => {
    const messages = [user('task'), assistant('ok'), user(`head ${words('log', 3000)} tail`), ...steps(2, 20)];
    expect((await errorOf(compacted(messages))).code).toBe('over-budget');
    expect(await shape(messages, { cutUserMessage: true })).toMatch(/^task ok head log.*cut to save.*tail s0 s1$/s);
    const before = <P.System>{words('rule', 600)}</P.System>;
    const shorter = [user(`head ${words('log', 600)} tail`)];
    expect(await shape(shorter, { cutUserMessage: true }, 1000, { before })).toMatch(/head log.*cut to save.*tail$/s);
    expect(typesIn(await compacted(shorter, { cutUserMessage: true }))).toEqual([]);
  });

  test('that error names `cutUserMessage` only if the setting would help', async () => {
    const namesIt = async (props, before) =>
      (await errorOf(fit(props, 1000, { before }))).fix.includes('cutUserMessage');
    const paste = [user(words('log', 3000))];
    const rules = <P.System>{words('rule', 2000)}</P.System>;
    expect([await namesIt({ messages: paste, compact: true }), await namesIt({ messages: paste })]).toEqual([
      true,
      true,
    ]);
    expect(await namesIt({ messages: paste, compact: true }, rules)).toBe(false);
  });

  test('the sizes in the error count encrypted reasoning', async () => {
    const thinking = { type: 'redacted_thinking', data: 'A'.repeat(10_000) };
    const messages = [user('task'), assistant([thinking, call('a')]), user([result('a', 'ok')])];
    expect((await errorOf(compacted(messages))).problem).toMatch(/largest sections: assistant \(20\d\d\)/);
  });

  test('a quoted history keeps them too', async () => {
    const messages = [user('task'), ...chatter(3, 'a'), user('tabs'), assistant('ok'), user('go')];
    const prompt = <P.ChatHistory messages={messages} priority={1} compact />;
    const text = await P.render(prompt, { maxTokens: 100, tokenizer, format: 'text' });
    expect(text.split(/\n+/)).toEqual(['- user: task', GAP_NOTE, '- user: tabs', '- assistant: ok', '- user: go']);
  });
});

test('a result is not cleared to save a few tokens', async () => {
  expect(await shape([user('task'), ...step('small', 30), ...steps(5, 250)])).toMatch(/^task small \(s0\)/);
});

describe('arguments', () => {
  const writes = [user('task'), ...Array.from({ length: 12 }, (_, n) => write(`w${n}`, 200)).flat()];

  test('lose their long strings before any step goes, and keep the short ones', async () => {
    const rendered = await compacted(writes);
    expect(inputsOf(rendered)).toHaveLength(12);
    expect(inputsOf(rendered)[0]).toEqual({
      path: 'w0.rs',
      text: '[Removed from this record to save space. The real call had 1009 characters here.]',
    });
    expect(inputsOf(rendered).at(-1)).toEqual(writes.at(-2).content[0].input);
    expect(rendered.trimmed[0]).toEqual({
      action: 'cleared',
      type: 'tool-call',
      role: 'assistant',
      index: 1,
      toolCallId: 'w0',
      toolName: 'write',
    });
  });

  test.each([{ shortenArguments: false }, { except: ['write'] }])('stay whole with %j', async (settings) => {
    expect(typesIn(await compacted(writes, settings))).toEqual(['dropped message']);
  });

  test('of one huge call are cut in the middle, and take nothing with them', async () => {
    const messages = [user('task'), ...step('fact', 3), ...write('big', 1200)];
    const rendered = await compacted(messages);
    expect(shapeOf(rendered)).toBe('task fact big');
    expect(inputsOf(rendered)[1].text).toMatch(
      /^head (code ?){140,}\n\[.*The real call had the whole text.*]\n(code )+tail$/,
    );
    expect(await shape([...messages, ...step('next', 3)])).toBe('task fact big next');
    expect((await errorOf(compacted(messages, { shortenArguments: false }))).code).toBe('over-budget');
  });

  const long = words('secret', 1500);
  const json = `{ "id": 12345678901234567890, "${'k'.repeat(300)}": [{ "text": "${long} \\" \\u00e9" }] }`;
  const answer = { type: 'function_call_output', call_id: 'a', output: 'ok' };
  const chat = (text) => [
    { role: 'assistant', tool_calls: [{ id: 'a', type: 'function', function: { name: 'write', arguments: text } }] },
    { role: 'tool', tool_call_id: 'a', content: 'ok' },
  ];
  const signed = [
    { role: 'model', parts: [{ functionCall: { id: 'a', name: 'write', args: { long } }, thoughtSignature: 'c2ln' }] },
    { role: 'user', parts: [{ functionResponse: { id: 'a', name: 'write', response: { output: 'ok' } } }] },
  ];
  const later = ['x', 'y', 'z'].flatMap((id) => write(id, 280));
  const everyBuilder = ['toAnthropic', 'toOpenAIChat', 'toOpenAIResponses', 'toGemini', 'toAISDK'];

  test.each([
    ['Chat Completions', chat(json), everyBuilder],
    ['broken JSON', chat(json.slice(0, -9)), ['toOpenAIChat', 'toOpenAIResponses']],
    [
      'Responses',
      [{ type: 'function_call', id: 'fc_1', call_id: 'a', name: 'write', arguments: json }, answer],
      everyBuilder,
    ],
    [
      'a custom tool',
      [
        { type: 'custom_tool_call', call_id: 'a', name: 'patch', input: long },
        { ...answer, type: 'custom_tool_call_output' },
      ],
      ['toOpenAIResponses', 'toAISDK'],
    ],
    ['Gemini', signed, everyBuilder],
  ])('from %s: no request holds a stored copy of what was removed', async (_, stored, builders) => {
    const rendered = await compacted([user('task'), ...stored, ...later]);
    for (const name of builders) {
      const sent = JSON.stringify(providers[name](rendered));
      expect([name, sent.includes('Removed from this record'), sent.includes('secret')]).toEqual([name, true, false]);
    }
  });

  test('keep their keys, their exact numbers and their signature', async () => {
    const shortened = (stored) => compacted([user('task'), ...stored, ...later]);
    const { tool_calls } = providers.toOpenAIChat(await shortened(chat(json))).messages[1];
    expect(tool_calls[0].function.arguments).toMatch(
      /^{ "id": 12345678901234567890, "k{300}": \[{ "text": "\[Removed[^"]*" }] }$/,
    );
    expect(providers.toGemini(await shortened(signed)).contents[1].parts[0].thoughtSignature).toBe('c2ln');
  });

  test("stay whole where the AI SDK would send OpenAI's stored call in their place", async () => {
    const ids = { toolCallId: 'a', toolName: 'apply_patch' };
    const stored = [
      assistant([{ type: 'tool-call', ...ids, input: { long }, providerOptions: { openai: { itemId: 'apc_1' } } }]),
      { role: 'tool', content: [{ type: 'tool-result', ...ids, output: { type: 'text', value: 'ok' } }] },
    ];
    expect(await shape([user('task'), ...stored, ...step('next', 3)])).toBe('task | next');
  });
});

describe('pin', () => {
  const plan = (id) => [
    assistant([call(id, 'plan', { text: words(id, 80) }), call(`${id}x`)]),
    user([result(id, words('r', 60)), result(`${id}x`, words('r', 60))]),
  ];
  const messages = [user('task'), ...plan('p1'), ...chatter(9, 'a'), ...plan('p2'), ...chatter(12, 'b')];

  test("keeps a tool's latest call whole, with its result", async () => {
    const rendered = await compacted(messages, { pin: ['plan'] });
    expect(shapeOf(rendered)).toMatch(/^task \| p2 \(p2x\) \| b/);
    expect(inputsOf(rendered)[0].text).toBe(words('p2', 80));
  });

  test('may be a function of the stored message and its index', async () => {
    const pin = (message, index) => message === messages[2] && index === 2;
    expect(await shape(messages, { pin })).toMatch(/^task p1 p1x \| b/);
  });

  test('a pinned call never starts the request, which Gemini would refuse', async () => {
    const stored = [user(words('task', 60)), ...step('p', 1, 'plan'), user('go')];
    const { problem } = await errorOf(compacted(stored, { pin: ['plan'] }, 1));
    const requiredTokens = Number(/takes (\d+)/.exec(problem)[1]);
    const { contents } = providers.toGemini(await compacted(stored, { pin: ['plan'] }, requiredTokens));
    expect(contents[0].parts[0].text).toMatch(/^task task/);
  });

  test('a pinned message that cannot fit is an error', async () => {
    const stored = [user('task'), assistant(words('a', 2000)), user('go')];
    expect((await errorOf(compacted(stored, { pin: (_, index) => index === 1 }))).code).toBe('over-budget');
  });
});

describe('maxImages', () => {
  const image = { type: 'image', source: { type: 'base64', media_type: 'image/png', data: PNG } };
  const shot = (id, count = 1) => [
    assistant([call(id)]),
    user([result(id, [{ type: 'text', text: id }, ...Array(count).fill(image)])]),
  ];
  const imagesIn = (rendered) => JSON.stringify(providers.toAnthropic(rendered)).split(PNG).length - 1;

  test('removes the oldest images in batches, and keeps the text beside them and the image of the task', async () => {
    const messages = [user([{ type: 'text', text: 'task' }, image])];
    const counts = [];
    for (let n = 0; n < 12; n++) {
      messages.push(...shot(`s${n}`));
      counts.push(imagesIn(await compacted(messages, { maxImages: 6 }, 1e6)));
    }
    expect(counts).toEqual([2, 3, 4, 5, 6, 4, 5, 6, 4, 5, 6, 4]);
    const { messages: sent, trimmed } = await compacted(messages, { maxImages: 6 }, 1e6);
    expect(sent[0].content[1].type).toBe('image');
    expect(sent[2].content[0].output.value.map(({ text }) => text)).toEqual([
      's0',
      '[An older image was removed here to save space.]',
    ]);
    expect(trimmed.map(({ type, toolCallId }) => type + toolCallId)).toEqual(
      Array.from({ length: 9 }, (_, n) => `images${n}`),
    );
  });

  test('holds for the last step, and counts the images outside the history', async () => {
    const before = (
      <P.User>
        <P.Image src={`data:image/png;base64,${PNG}`} />
      </P.User>
    );
    expect(imagesIn(await compacted([user('task'), ...shot('a', 9)], { maxImages: 4 }, 1e6, { before }))).toBe(4);
  });
});

describe("Claude's thinking", () => {
  const details = (format) => [{ type: 'reasoning.text', text: 'hm', signature: 'SIGNED', format }];
  const viaChat = (fields) => (id) => [
    {
      role: 'assistant',
      ...fields,
      tool_calls: [{ id, type: 'function', function: { name: 'read', arguments: '{}' } }],
    },
    { role: 'tool', tool_call_id: id, content: words('x', 200) },
  ];
  const viaAISDK = (providerOptions, onCall) => (toolCallId) => [
    assistant([
      { type: 'reasoning', text: 'hm', providerOptions },
      { type: 'tool-call', toolCallId, toolName: 'read', input: {}, ...(onCall && { providerOptions }) },
    ]),
    user([result(toolCallId, words('x', 200))]),
  ];
  const loop = (stepOf) => [user('task'), ...['a', 'b', 'c', 'd', 'e'].flatMap(stepOf)];
  const signedIn = ({ messages }) => messages.filter((message) => JSON.stringify(message).includes('SIGNED')).length;
  const anthropic = viaAISDK({ anthropic: { signature: 'SIGNED' } });

  test.each([
    ['Bedrock', viaAISDK({ bedrock: { signature: 'SIGNED' } })],
    ['Bedrock, redacted', viaAISDK({ amazonBedrock: { redactedData: 'SIGNED' } })],
    ['OpenRouter', viaChat({ reasoning: 'hm', reasoning_details: details('anthropic-claude-v1') })],
    [
      "OpenRouter's AI SDK package",
      viaAISDK({ openrouter: { reasoning_details: details('anthropic-claude-v1') } }, true),
    ],
    ['LiteLLM', viaChat({ reasoning_content: 'hm', thinking_blocks: [{ type: 'thinking', signature: 'SIGNED' }] })],
  ])('through %s follows `keepThinking`', async (_, stepOf) => {
    const left = async (keepThinking) => signedIn(await compacted(loop(stepOf), { keepThinking }));
    expect([await left('all'), await left('last'), await left('none')]).toEqual([5, 1, 0]);
  });

  test('is taken out of a turn whose long paste is cut once that turn is over', async () => {
    const turn = [
      user(words('log', 700)),
      ...['a', 'b'].flatMap(anthropic),
      assistant([
        { type: 'reasoning', text: 'hm', providerOptions: { anthropic: { signature: 'SIGNED' } } },
        { type: 'text', text: 'done' },
      ]),
    ];
    const messages = [user('task'), ...chatter(2, 'c'), ...turn, user('go')];
    expect(signedIn(await compacted(messages, { keepThinking: 'none' }))).toBe(0);
  });

  test("another model's reasoning through OpenRouter stays", async () => {
    expect(signedIn(await compacted(loop(viaChat({ reasoning_details: details('google-gemini-v1') }))))).toBe(5);
  });

  test('with a `priority` alone it stays, with a warning once it is stale', async () => {
    const warningsAt = async (messages, maxTokens) => (await fit({ messages }, maxTokens)).warnings;
    expect(await warningsAt(loop(anthropic), 1000)).toEqual([expect.stringMatching(/signed thinking.*Add `compact`/)]);
    expect(await warningsAt(loop(anthropic), 2000)).toEqual([]);
    expect(await warningsAt([user('task'), ...steps(5, 200)], 1000)).toEqual([]);
  });
});
