// Conversations of an agent, written in each of the formats that people store.
import fc from 'fast-check';

const PNG = 'iVBORw0KGgoAAAANSUhEUg==';

export const words = (word, count) => `${word} `.repeat(count).trim();
export const countWords = (text) => text.match(/\S+/g)?.length ?? 0;

/**
 * Each format writes a user's text, and a step: `{ text, thinking, calls: [{ id, result, hasImage }] }`.
 * A call with no `result` was interrupted.
 */
export const FORMATS = {
  anthropic: {
    user: (text) => [{ role: 'user', content: text }],
    step({ text, thinking, calls }) {
      const content = [
        ...(thinking ? [{ type: 'thinking', thinking, signature: 'c2ln' }] : []),
        { type: 'text', text },
        ...calls.map(({ id }) => ({ type: 'tool_use', id, name: 'read', input: { id } })),
      ];
      const image = { type: 'image', source: { type: 'base64', media_type: 'image/png', data: PNG } };
      const results = answered(calls).map(({ id, result, hasImage }) => ({
        type: 'tool_result',
        tool_use_id: id,
        content: hasImage ? [{ type: 'text', text: result }, image] : result,
      }));
      return [{ role: 'assistant', content }, ...(results.length ? [{ role: 'user', content: results }] : [])];
    },
  },
  'openai-chat': {
    user: (text) => [{ role: 'user', content: text }],
    step: ({ text, thinking, calls }) => [
      {
        role: 'assistant',
        content: text,
        ...(thinking && { reasoning_content: thinking }),
        tool_calls: calls.map(({ id }) => ({
          id,
          type: 'function',
          function: { name: 'read', arguments: JSON.stringify({ id }) },
        })),
      },
      ...answered(calls).map(({ id, result }) => ({ role: 'tool', tool_call_id: id, content: result })),
    ],
  },
  'openai-responses': {
    user: (text) => [{ role: 'user', content: [{ type: 'input_text', text }] }],
    step: ({ text, thinking, calls }) => [
      ...(thinking
        ? [{ type: 'reasoning', id: `rs_${text}`, summary: [{ type: 'summary_text', text: thinking }] }]
        : []),
      { type: 'message', role: 'assistant', content: [{ type: 'output_text', text, annotations: [] }] },
      ...calls.map(({ id }) => ({
        type: 'function_call',
        call_id: id,
        name: 'read',
        arguments: JSON.stringify({ id }),
      })),
      ...answered(calls).map(({ id, result }) => ({ type: 'function_call_output', call_id: id, output: result })),
    ],
  },
  'ai-sdk': {
    user: (text) => [{ role: 'user', content: [{ type: 'text', text }] }],
    step({ text, thinking, calls }) {
      const call = (id) => ({ toolCallId: id, toolName: 'read' });
      const content = [
        ...(thinking ? [{ type: 'reasoning', text: thinking }] : []),
        { type: 'text', text },
        ...calls.map(({ id }) => ({ type: 'tool-call', ...call(id), input: { id } })),
      ];
      const results = answered(calls).map(({ id, result }) => ({
        type: 'tool-result',
        ...call(id),
        output: { type: 'json', value: { text: result } },
      }));
      return [{ role: 'assistant', content }, ...(results.length ? [{ role: 'tool', content: results }] : [])];
    },
  },
  gemini: {
    user: (text) => [{ role: 'user', parts: [{ text }] }],
    step({ text, thinking, calls }) {
      const parts = [
        ...(thinking ? [{ text: thinking, thought: true }] : []),
        { text },
        ...calls.map(({ id }) => ({ functionCall: { id, name: 'read', args: { id } }, thoughtSignature: 'c2ln' })),
      ];
      const results = answered(calls).map(({ id, result }) => ({
        functionResponse: { id, name: 'read', response: { output: result } },
      }));
      return [{ role: 'model', parts }, ...(results.length ? [{ role: 'user', parts: results }] : [])];
    },
  },
  ui: {
    user: (text) => [{ id: text, role: 'user', parts: [{ type: 'text', text }] }],
    step: ({ text, thinking, calls }) => [
      {
        id: text,
        role: 'assistant',
        parts: [
          { type: 'step-start' },
          ...(thinking ? [{ type: 'reasoning', text: thinking }] : []),
          { type: 'text', text },
          ...calls.map(({ id, result }) => ({
            type: 'tool-read',
            toolCallId: id,
            ...(result === undefined
              ? { state: 'input-streaming' }
              : { state: 'output-available', input: { id }, output: result }),
          })),
        ],
      },
    ],
  },
};

const answered = (calls) => calls.filter(({ result }) => result !== undefined);

const call = fc.record({
  size: fc.oneof({ weight: 8, arbitrary: fc.integer({ min: 1, max: 80 }) }, fc.integer({ min: 500, max: 3000 })),
  hasImage: fc.nat(7).map((n) => n === 0),
  isInterrupted: fc.nat(7).map((n) => n === 0),
});
const step = fc.record({ thinks: fc.boolean(), calls: fc.array(call, { minLength: 1, maxLength: 3 }) });
const turn = fc.record({
  size: fc.integer({ min: 1, max: 30 }),
  steps: fc.oneof(fc.array(step, { maxLength: 3 }), fc.array(step, { minLength: 10, maxLength: 25 })),
  isAnswered: fc.boolean(),
});

/** Turns of `{ task, steps }`, in which every text and every id is different. */
export const conversation = fc.array(turn, { minLength: 1, maxLength: 4 }).map((turns) =>
  turns.map(({ size, steps, isAnswered }, t) => ({
    task: words(`task${t}x`, size),
    steps: [...steps, ...(isAnswered ? [{ calls: [] }] : [])].map(({ thinks, calls }, s) => ({
      text: `step${t}_${s}x`,
      thinking: thinks ? words('hm', 9) : undefined,
      calls: calls.map(({ size: length, hasImage, isInterrupted }, c) => ({
        id: `call${t}_${s}_${c}x`,
        // A step with no result at all ends its turn.
        result: isInterrupted && (c > 0 || s === steps.length - 1) ? undefined : `head ${words('out', length)} tail`,
        hasImage,
      })),
    })),
  })),
);

/** Such turns as stored messages. */
export function stored(turns, format) {
  const { user, step: write } = FORMATS[format];
  return turns.flatMap(({ task, steps }) => [...user(task), ...steps.flatMap(write)]);
}
