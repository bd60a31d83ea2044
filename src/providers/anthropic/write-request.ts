import { carriedBy } from '../../model/messages/carried.js';
import type { Role } from '../../model/messages/messages.js';
import {
  type ApiRules,
  type PreparedPart,
  type Refuse,
  type Rendered,
  refuseFor,
  storedFields,
  vendorOption,
} from '../writing/api-rules.js';
import { moveMarksToParts, settleMarks } from '../writing/cache-marks.js';
import { checkToolName } from '../writing/check-tools.js';
import { prepare } from '../writing/prepare.js';
import { prepareTools, toolMarks } from '../writing/prepare-tools.js';
import { type RequestOptions, warn } from '../writing/request-options.js';
import { adoptFromSdk } from './from-ai-sdk.js';
import { isSetting, placeSystemMessages } from './place-system.js';
import type { AnthropicRequest, Block, TextBlock } from './request-types.js';
import { isBlank, isErrorWithMedia, toBlock } from './write-block.js';
import { toAnthropicSchema, warnOfComplexity } from './write-schema.js';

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
  const prepared = prepare(result, RULES, options);
  for (const message of prepared) moveMarksToParts(message, RULES);
  const messages = placeSystemMessages(prepared, RULES, options);
  const tools = prepareTools(result, RULES, options);
  settleMarks(messages, RULES, toolMarks(tools));
  const system: TextBlock[] = [];
  const turns: Turn[] = [];
  let hasBegun = false;
  for (const message of messages) {
    const { index, role, parts } = message;
    const refuse = refuseFor(RULES, index, true);
    const content: Block[] = [];
    for (const part of parts) if (!isBlank(part)) content.push(writePart(part, role, refuse));
    if (role === 'assistant') moveCallsLast(content);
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
  if (tools.length > 0)
    request.tools = tools.map(({ named, parameters, fields }) => ({ ...named, input_schema: parameters, ...fields }));
  if (result.outputSchema) {
    const schema = toAnthropicSchema(result.outputSchema, refuseFor(RULES), options);
    request.output_config = { format: { type: 'json_schema', schema } };
  }
  const strict = tools.flatMap(({ parameters, fields }) => (fields.strict ? parameters : []));
  warnOfComplexity([...strict, request.output_config?.format.schema ?? {}], options);
  return request;
}

function writePart(part: PreparedPart, role: Role, refuse: Refuse): Block {
  if (part.type === 'tool-call' && !part.providerExecuted) checkToolName(part.toolName, RULES, refuse);
  return toBlock(part, role, refuse);
}

/**
 * Anthropic takes no block of its own tools between a `tool_use` and the result. As in `moveToolUseBlocksToEnd` of
 * @ai-sdk/anthropic, a call moves past such blocks, but never past thinking, which is signed for its place.
 */
function moveCallsLast(blocks: Block[]): void {
  for (let at = blocks.length - 2; at >= 0; at--) {
    if (blocks[at]!.type !== 'tool_use') continue;
    let end = at + 1;
    while (end < blocks.length && !/^tool_use$|thinking$/.test(blocks[end]!.type)) end++;
    if (blocks.slice(at + 1, end).some(({ type }) => /_tool_(use|result)$/.test(type)))
      blocks.splice(end - 1, 0, ...blocks.splice(at, 1));
  }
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
