import {
  type ApiRules,
  type PreparedMessage,
  type Rendered,
  refuseFor,
  storedFields,
  stringOption,
} from '../writing/api-rules.js';
import { checkMarkCount } from '../writing/cache-marks.js';
import { checkToolName, parametersOf } from '../writing/check-tools.js';
import { prepare } from '../writing/prepare.js';
import type { RequestOptions } from '../writing/request-options.js';
import type { AnthropicRequest, Block, TextBlock } from './request-types.js';
import { isBlank, toBlock } from './write-block.js';
import { toAnthropicSchema } from './write-schema.js';

const RULES: ApiRules = {
  name: 'Anthropic',
  toolNames: [/^[\w-]{1,128}$/, 'up to 128 letters, digits, `_` and `-`'],
  hasSystemField: true,
  takesReasoning: (part) => ['signature', 'redactedData'].some((name) => stringOption(part, 'anthropic', name)),
  takesCacheMark: (part) => part.type !== 'reasoning' && !('approvalId' in part) && !isBlank(part),
};

/**
 * The fields of a request to Anthropic's Messages API.
 * @example anthropic.messages.create({ model, max_tokens: 1024, ...toAnthropic(await renderWithMeta(prompt)) })
 */
export function toAnthropic(result: Rendered, options: RequestOptions = {}): AnthropicRequest {
  const messages = prepare(result, RULES, options);
  messages.forEach(moveMarkToPart);
  checkMarkCount(messages, RULES, ['anthropic', 'cacheControl']);
  checkCallIds(messages);
  const system: TextBlock[] = [];
  const turns: { role: 'user' | 'assistant'; content: Block[]; index: number }[] = [];
  for (const { index, role, parts } of messages) {
    const blocks = parts.filter((part) => !isBlank(part)).map((part) => toBlock(part, role, refuseFor(RULES, index)));
    const last = turns.at(-1);
    if (role === 'system') system.push(...(blocks as TextBlock[]));
    // All the results of one reply must be in the one message after it.
    else if (role !== 'assistant' && last?.content.at(-1)?.type === 'tool_result') last.content.push(...blocks);
    else if (blocks.length) turns.push({ role: role === 'assistant' ? role : 'user', content: blocks, index });
  }
  const last = turns.at(-1);
  if (last?.role === 'assistant') checkPrefill(last.content.at(-1)!, last.index, result);
  const request: AnthropicRequest = {
    ...(system.length > 0 && { system: stringIfPlainText(system) }),
    messages: turns.map(({ role, content }) => ({ role, content: stringIfPlainText(content) })),
  };
  if (result.tools?.length) {
    request.tools = result.tools.map((tool) => {
      const { parameters: _parameters, ...named } = tool;
      return { ...named, input_schema: parametersOf(tool) };
    });
  }
  if (result.outputSchema) {
    const schema = toAnthropicSchema(result.outputSchema, refuseFor(RULES));
    request.output_config = { format: { type: 'json_schema', schema } };
  }
  return request;
}

/** The AI SDK lets a message carry the mark that belongs to its last block. */
function moveMarkToPart(message: PreparedMessage): void {
  const cacheControl = message.providerOptions?.anthropic?.cacheControl;
  const part = message.parts.findLast((one) => RULES.takesCacheMark!(one, message.role));
  if (!part || !cacheControl || storedFields(part, 'anthropic', 'cacheControl')) return;
  part.providerOptions = { ...part.providerOptions, anthropic: { ...part.providerOptions?.anthropic, cacheControl } };
}

function checkCallIds(messages: readonly PreparedMessage[]): void {
  const ids = new Set<string>();
  for (const { index, parts } of messages) {
    for (const part of parts) {
      if (part.type !== 'tool-call') continue;
      const refuse = refuseFor(RULES, index);
      const id = JSON.stringify(part.toolCallId);
      checkToolName(part.toolName, RULES, refuse);
      if (!/^[\w-]+$/.test(part.toolCallId)) {
        throw refuse(`${id} is not a valid id for a tool call`, 'Use letters, digits, `_` and `-`.');
      }
      if (ids.has(id)) throw refuse(`an earlier tool call also has the id ${id}`, 'Give each its own id.');
      ids.add(id);
    }
  }
}

/** A final assistant's message is a prefill, which the model continues. Anthropic limits how one may end. */
function checkPrefill(block: Block, index: number, { outputSchema }: Rendered): void {
  const refuse = refuseFor(RULES, index);
  if (block.type === 'text' && /\s$/.test(block.text)) {
    throw refuse('the final assistant message ends in white space', 'Trim its end, or add a <User> message after it.');
  }
  if (block.type === 'thinking' || block.type === 'redacted_thinking') {
    throw refuse('the final assistant message ends in reasoning', 'Leave the message out, or add a <User> message.');
  }
  if (block.type === 'text' && outputSchema) {
    throw refuse('a reply that follows an output schema cannot be begun for the model', 'End with a <User> message.');
  }
}

function stringIfPlainText<Kind extends Block>(blocks: Kind[]): string | Kind[] {
  const first: Block | undefined = blocks[0];
  return blocks.length === 1 && first?.type === 'text' && Object.keys(first).length === 2 ? first.text : blocks;
}
