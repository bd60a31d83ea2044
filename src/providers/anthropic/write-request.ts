import { carriedBy } from '../../model/messages/carried.js';
import type { Role } from '../../model/messages/messages.js';
import { parametersOf, withFlatRoot } from '../../model/schema/portable-schema.js';
import {
  type ApiRules,
  type OptionsHolder,
  type PreparedMessage,
  type PreparedPart,
  type Refuse,
  type Rendered,
  refuseFor,
  setOptions,
  storedFields,
  vendorOption,
} from '../writing/api-rules.js';
import { settleMarks, storedMark } from '../writing/cache-marks.js';
import { checkToolName } from '../writing/check-tools.js';
import { prepare } from '../writing/prepare.js';
import { type RequestOptions, warn } from '../writing/request-options.js';
import { adoptFromSdk } from './from-ai-sdk.js';
import { isSetting, placeSystemMessages } from './place-system.js';
import type { AnthropicRequest, Block, TextBlock } from './request-types.js';
import { isBlank, isErrorWithMedia, toBlock } from './write-block.js';
import { toAnthropicSchema } from './write-schema.js';

const RULES: ApiRules = {
  id: 'anthropic',
  name: 'Anthropic',
  // The API answers "name: String should match pattern '^[a-zA-Z0-9_-]{1,128}$'".
  toolNames: [/^[\w-]{1,128}$/, 'up to 128 letters, digits, `_` and `-`'],
  needsConversation: true,
  limitsMarks: true,
  adopt: adoptFromSdk,
  writePart,
  takesReasoning: (part) => ['signature', 'redactedData'].some((name) => vendorOption(part, name)),
  takesCacheMark: (part) => part.type !== 'reasoning' && !('approvalId' in part) && !isBlank(part),
};

/** A message of the request, with the index of the first that it was made from. */
interface Turn {
  role: 'user' | 'assistant' | 'system';
  content: Block[];
  index: number;
  /** A system message's other fields. */
  fields?: object | undefined;
}

/**
 * The fields of a request to Anthropic's Messages API.
 * @example anthropic.messages.create({ model, max_tokens: 1024, ...toAnthropic(await renderWithMeta(prompt)) })
 */
export function toAnthropic(result: Rendered, options: RequestOptions = {}): AnthropicRequest {
  const messages = placeSystemMessages(prepare(result, RULES, options), RULES, options);
  messages.forEach(moveMarksToParts);
  settleMarks(messages, RULES);
  const system: TextBlock[] = [];
  const turns: Turn[] = [];
  let hasBegun = false;
  for (const message of messages) {
    const { index, role, parts } = message;
    const refuse = refuseFor(RULES, index, true);
    const content = parts.filter((part) => !isBlank(part)).map((part) => writePart(part, role, refuse));
    if (content.some(isErrorWithMedia)) {
      const problem = `Anthropic may refuse \`messages[${index}]\`: a result with \`is_error\` holds more than text.`;
      warn(options, problem, 'Store it without `is_error`, and let its text say that it failed.');
    }
    const last = turns.at(-1);
    hasBegun ||= role !== 'system';
    if (isSetting(message)) {
      turns.push({
        role: 'system',
        content: [],
        index,
        fields: carriedBy(parts[0]!)?.block ?? storedFields(message, 'anthropic'),
      });
    } else if (role === 'system' && !hasBegun) system.push(...(content as TextBlock[]));
    else if (role === 'system') {
      const fields = storedFields(message, 'anthropic');
      // Each block of a stored system message was read as a message.
      const isSame =
        last?.role === role && last.content.length > 0 && JSON.stringify(last.fields) === JSON.stringify(fields);
      if (isSame) last.content.push(...content);
      else if (content.length) turns.push({ role, content, index, fields });
    }
    // All the results of one reply must be in the one message after it.
    else if (role !== 'assistant' && last?.content.at(-1)?.type === 'tool_result') last.content.push(...content);
    else if (content.length) turns.push({ role: role === 'assistant' ? role : 'user', content, index });
  }
  const last = turns.at(-1);
  if (last?.role === 'assistant') checkPrefill(last.content.at(-1)!, last.index, result);
  const request: AnthropicRequest = {
    ...(system.length > 0 && { system: stringIfPlainText(system) }),
    messages: turns.map(({ role, content, fields }) =>
      // A stored message that only changes a setting goes back with the content that it had, or with none.
      fields && 'role' in fields ? { ...fields } : { role, content: stringIfPlainText(content), ...fields },
    ) as AnthropicRequest['messages'],
  };
  if (result.tools?.length) {
    request.tools = result.tools.map((tool) => {
      const { parameters: _parameters, ...named } = tool;
      return { ...named, input_schema: withFlatRoot(parametersOf(tool)) };
    });
  }
  if (result.outputSchema) {
    const schema = toAnthropicSchema(result.outputSchema, refuseFor(RULES), options);
    request.output_config = { format: { type: 'json_schema', schema } };
  }
  return request;
}

function writePart(part: PreparedPart, role: Role, refuse: Refuse): Block {
  if (part.type === 'tool-call' && !part.providerExecuted) checkToolName(part.toolName, RULES, refuse);
  return toBlock(part, role, refuse);
}

/** The AI SDK lets a message carry the mark of its last block, and a tool's output that of the result. */
function moveMarksToParts(message: PreparedMessage): void {
  const move = (from: OptionsHolder, to: PreparedPart | undefined): void => {
    const cacheControl = storedMark(from);
    if (!cacheControl) return;
    if (to && !storedMark(to)) setOptions(to, 'anthropic', { cacheControl });
    setOptions(from, 'anthropic', { cacheControl: undefined, cache_control: undefined });
  };
  for (const part of message.parts) if (part.type === 'tool-result') move(part.output as OptionsHolder, part);
  move(
    message,
    message.parts.findLast((part) => RULES.takesCacheMark!(part, message.role)),
  );
}

/**
 * A final assistant's message is a prefill, which the model continues. Anthropic answers that its last block "cannot be
 * `thinking`", and @ai-sdk/anthropic trims its white space because the API refuses that.
 */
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
