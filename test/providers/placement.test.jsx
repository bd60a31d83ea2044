import { Assistant, renderWithMeta, Section, System, User } from 'promptree';
import { toAISDK, toAnthropic } from 'promptree/providers';
import { describe, expect, test } from 'vitest';

const hi = { role: 'user', content: 'Hi' };
const livesIn = (request) =>
  [...JSON.stringify(request).matchAll(/"ephemeral"(?:,"ttl":"(\w+)")?/g)].map(([, ttl]) => ttl);

describe("a cache mark's life", () => {
  test('is sent, and is never shorter than that of a later mark', async () => {
    const rendered = await renderWithMeta([
      <System cache>Be brief.</System>,
      <User>
        <Section cache="1h">Look.</Section> Well?
      </User>,
      <Assistant cache="5m">No.</Assistant>,
      <User cache>Why?</User>,
    ]);
    expect(livesIn(toAnthropic(rendered))).toEqual(['1h', '1h', '5m', undefined]);
    const { system, messages } = toAISDK(rendered);
    expect(livesIn([system, messages])).toEqual(['1h', '1h', '5m', undefined]);
  });

  test('counts a stored mark, which stays as it was stored', () => {
    const marked = (ttl) => ({ ...hi, providerOptions: { anthropic: { cacheControl: { type: 'ephemeral', ttl } } } });
    const messages = [marked('5m'), marked('1h')];
    for (const build of [toAnthropic, toAISDK]) expect(livesIn(build({ messages }))).toEqual(['1h', '1h']);
    expect(messages).toEqual([marked('5m'), marked('1h')]);
  });
});

test('an optional mark gives way when there would be too many', () => {
  const messages = Array(5).fill(hi);
  const cacheMarks = messages.map((_, message) => ({ message, part: 0, ...(message === 2 && { optional: true }) }));
  const marked = (marks) =>
    toAnthropic({ messages, cacheMarks: marks }).messages.map(({ content }) => content !== 'Hi');
  expect(marked(cacheMarks)).toEqual([true, true, false, true, true]);
  expect(marked(cacheMarks.slice(1))).toEqual([false, true, true, true, true]);
});

describe('a system message in mid-conversation for Anthropic', () => {
  const system = { role: 'system', content: 'Be brief.' };
  const reply = { role: 'assistant', content: 'Hello' };

  test.each([
    ["stays after a user's message", [hi, system, reply, hi, system], [hi, system, reply, hi, system], 0],
    [
      "moves after the user's message that it stood before",
      [hi, reply, system, hi, reply, hi],
      [hi, reply, hi, system, reply, hi],
      1,
    ],
    ["moves after the last of the user's messages", [hi, system, hi], [hi, hi, system], 1],
  ])('%s', (_, messages, sent, warningCount) => {
    const warnings = [];
    expect(toAnthropic({ messages }, { onWarning: (warning) => warnings.push(warning) })).toEqual({ messages: sent });
    expect(warnings).toHaveLength(warningCount);
  });

  test("gets its settings from the AI SDK's options", () => {
    const providerOptions = {
      anthropic: { clearAt: 'next_user_message', toolChanges: [{ type: 'tool_removal', toolName: 'ask' }] },
    };
    expect(toAnthropic({ messages: [hi, { ...system, providerOptions }] }).messages[1]).toEqual({
      role: 'system',
      clear_at: 'next_user_message',
      content: [
        { type: 'text', text: 'Be brief.' },
        { type: 'tool_removal', tool: { type: 'tool_reference', name: 'ask' } },
      ],
    });
  });
});
