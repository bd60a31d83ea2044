import { modelMessageSchema } from 'ai';
import { PromptError } from 'promptree';
import { readHistory } from 'promptree/primitives';
import { toAISDK, toAnthropic, toGemini, toOpenAIChat, toOpenAIResponses } from 'promptree/providers';
import { describe, expect, test } from 'vitest';
import { frozen, renderHistory } from '../support/requests.jsx';
import { anthropic, gemini, openAIChat, openAIResponses } from './samples/histories.js';

const BUILDERS = [toAISDK, toAnthropic, toGemini, toOpenAIChat, toOpenAIResponses];
const hi = { role: 'user', content: 'Hi' };
const text = { type: 'text', text: 'Hello' };
const says = (...content) => ({ role: 'assistant', content });

const unknown = {
  anthropic: {
    'a new block': [hi, says({ type: 'hologram', frames: [1], cache_control: { type: 'ephemeral' } }, text), hi],
    'a new block that is named as those of Chat Completions are': [hi, says({ type: 'aside', aside: 'Hm' }, text), hi],
    'a new field': [hi, says({ type: 'thinking', thinking: 'Hm', signature: 's', depth: 2 }, text), hi],
    'a new server tool': [
      hi,
      says(
        { type: 'map_tool_use', id: 'm', name: 'map', input: {} },
        { type: 'map_tool_result', tool_use_id: 'm', content: [] },
      ),
      hi,
    ],
    'a call with several results': [
      hi,
      says({ type: 'tool_use', id: 'a', name: 'build', input: {} }),
      { role: 'user', content: [{ type: 'tool_result', tool_use_id: 'a', status: 'running', content: 'Begun.' }] },
      { role: 'assistant', content: 'Waiting.' },
      { role: 'user', content: [{ type: 'tool_result', tool_use_id: 'a', status: 'completed', content: 'Done.' }] },
    ],
  },
  openAIResponses: {
    'a search with no id, as Codex stores it': [
      hi,
      { type: 'web_search_call', status: 'completed', action: { type: 'search', query: 'x' } },
      hi,
    ],
    'a new item': [hi, { type: 'novel_item', id: 'n_1', payload: [1] }, hi],
    'a new call': [
      hi,
      { type: 'robot_call', id: 'r_1', call_id: 'a', move: 'left' },
      { type: 'robot_call_output', call_id: 'a', output: { at: 1 }, took: 2 },
    ],
    'a new call that has no output': [hi, { type: 'robot_call', id: 'r_1', call_id: 'a' }, hi],
    "xAI's searches": [
      hi,
      { type: 'custom_tool_call', id: 'ctc_1', call_id: 'xs_call-1', name: 'x_keyword_search', input: '{}' },
      { type: 'x_search_call', id: 'fc_1', call_id: '', name: 'x_user_search', arguments: '{}' },
      hi,
    ],
    'a new part': [{ role: 'user', content: [{ type: 'input_video', url: 'https://example.com/a' }] }],
    'reasoning with no id': [
      hi,
      { type: 'reasoning', summary: [], encrypted_content: 'secret' },
      { role: 'assistant', content: 'Hello' },
    ],
  },
  openAIChat: {
    "Mistral's thinking": [
      hi,
      says({ type: 'thinking', thinking: [{ type: 'text', text: 'Hm' }], closed: true }, text),
      hi,
    ],
    'a new part': [
      { role: 'user', content: [text, { type: 'video_url', video_url: { url: 'https://example.com/a' } }] },
    ],
    'empty reasoning': [hi, { role: 'assistant', content: 'Hello', reasoning_content: '' }, hi],
    'reasoning under three names': [
      hi,
      {
        role: 'assistant',
        content: 'Hello',
        reasoning_content: 'Hm',
        reasoning: 'Hm',
        reasoning_details: [{ data: 's' }],
      },
      hi,
    ],
    'empty text beside a call': [
      hi,
      {
        role: 'assistant',
        content: '',
        tool_calls: [{ id: 'a', type: 'function', function: { name: 'find', arguments: '{}' } }],
      },
      { role: 'tool', tool_call_id: 'a', name: 'find', content: 'found' },
    ],
    'generated images': [
      hi,
      {
        role: 'assistant',
        content: 'Here.',
        images: [{ type: 'image_url', image_url: { url: 'data:image/png;base64,AAAA' } }],
      },
      hi,
    ],
    "a vendor's signature": [
      hi,
      {
        role: 'assistant',
        content: null,
        tool_calls: [
          {
            id: 'a',
            type: 'function',
            function: { name: 'find', arguments: '{}' },
            provider_specific_fields: { thought_signature: 's' },
          },
        ],
      },
      { role: 'tool', tool_call_id: 'a', content: 'found' },
    ],
  },
  gemini: {
    'a new part': [
      { role: 'user', parts: [{ text: 'Hi' }] },
      { role: 'model', parts: [{ hologram: { frames: 1 }, thoughtSignature: 's' }] },
    ],
  },
};

describe.each([
  ['Anthropic', toAnthropic, 'messages', { ...anthropic, ...unknown.anthropic }],
  ['Responses', toOpenAIResponses, 'input', { ...openAIResponses, ...unknown.openAIResponses }],
  ['Chat Completions', toOpenAIChat, 'messages', { ...openAIChat, ...unknown.openAIChat }],
  ['Gemini', toGemini, 'contents', { ...gemini, ...unknown.gemini }],
])('%s', (_, own, field, histories) => {
  test.each(Object.entries(histories))('%s comes back unchanged', async (_, stored) => {
    const { messages } = await renderHistory(frozen(stored));
    const onWarning = (warning) => expect.unreachable(warning);
    expect(own({ messages: frozen(messages) }, { onWarning })[field]).toStrictEqual(stored);
    expect(own({ messages }, { onWarning, dropUnsupported: true })[field]).toStrictEqual(stored);
    // The rendered messages are valid for the AI SDK, and can be stored in the place of the originals.
    for (const message of messages) expect(modelMessageSchema.safeParse(message).error).toBeUndefined();
    expect(own(await renderHistory(JSON.parse(JSON.stringify(messages))))[field]).toStrictEqual(stored);
  });

  test.each(Object.entries(histories))(
    '%s goes to any other API, or is refused until it is left out with a warning',
    (_, stored) => {
      const rendered = frozen({ messages: [hi, ...readHistory(stored).map(({ message }) => message)] });
      for (const build of BUILDERS.filter((other) => other !== own)) {
        const warnings = [];
        const request = build(rendered, { dropUnsupported: true, onWarning: (warning) => warnings.push(warning) });
        if (build !== toAISDK) expect(JSON.stringify(request)).not.toMatch(/"promptree"|providerOptions/);
        else expect(JSON.stringify(request)).not.toMatch(/"promptree"|isLeftOut/);
        const strictly = () => build(rendered, { onWarning() {} });
        if (!warnings.some((warning) => warning.includes('left out'))) expect(strictly(), build.name).toEqual(request);
        else {
          expect(strictly, build.name).toThrow(PromptError);
          expect(strictly, build.name).toThrow(/dropUnsupported/);
        }
      }
    },
  );
});
