// A sample of every kind of message, part and call in Chat Completions. The type checker proves that none is missing.
import type OpenAI from 'openai';
import type { ItemOf, None, Unsampled } from './complete.js';

const parts = [
  { type: 'text', text: 'When is high tide?', prompt_cache_breakpoint: { mode: 'explicit' } },
  { type: 'image_url', image_url: { url: 'https://example.com/tides.png', detail: 'high' } },
  { type: 'input_audio', input_audio: { data: 'SUQz', format: 'mp3' } },
  { type: 'file', file: { file_id: 'file-1' } },
] satisfies OpenAI.ChatCompletionContentPart[];

const calls = [
  { id: 'a', type: 'function', function: { name: 'find', arguments: '{}' } },
  { id: 'b', type: 'custom', custom: { name: 'sql', input: 'select 6' } },
] satisfies OpenAI.ChatCompletionMessageToolCall[];

/** Each is a run of messages that can stand between two of the user's. */
export const runs = {
  instructions: [
    { role: 'system', content: 'Be brief.' },
    { role: 'developer', content: 'Be kind.', name: 'owner' },
  ],
  parts: [{ role: 'user', content: parts }],
  calls: [
    { role: 'assistant', content: null, tool_calls: calls },
    { role: 'tool', tool_call_id: 'a', content: 'Six.' },
    { role: 'tool', tool_call_id: 'b', content: '6' },
  ],
  'old function call': [
    { role: 'assistant', content: null, function_call: { name: 'find', arguments: '{"q": 1}' } },
    { role: 'function', name: 'find', content: 'Six.' },
  ],
  audio: [{ role: 'assistant', content: null, audio: { id: 'audio_1' } }],
  refusal: [{ role: 'assistant', content: '', refusal: 'I cannot.' }],
} satisfies Record<string, OpenAI.ChatCompletionMessageParam[]>;

export type Proof = [
  None<Unsampled<OpenAI.ChatCompletionMessageParam, ItemOf<typeof runs>>>,
  None<Unsampled<OpenAI.ChatCompletionContentPart, (typeof parts)[number]>>,
  None<Unsampled<OpenAI.ChatCompletionMessageToolCall, (typeof calls)[number]>>,
];
