// @ai-sdk/google keeps the tools that Gemini runs as calls and results. Both conversions follow its
// `convert-to-google-generative-ai-messages.ts` and `google-generative-ai-language-model.ts`.

import { type Carried, carriedBy, carry } from '../../model/messages/carried.js';
import type { JsonValue, MessagePart } from '../../model/messages/messages.js';
import { isPlainObject } from '../../model/values/value-text.js';
import {
  type PreparedMessage,
  type PreparedPart,
  setOptions,
  storedFields,
  vendorOption,
} from '../writing/api-rules.js';
import { type RequestOptions, warn } from '../writing/request-options.js';

/** Puts what the AI SDK stored in the form that Gemini's own parts are read into. */
export function adoptFromSdk(messages: readonly PreparedMessage[]): void {
  for (const message of messages) {
    message.parts = message.parts.map((part) => {
      const block = message.role === 'assistant' ? blockOf(part) : undefined;
      const thoughtSignature = block && vendorOption(part, 'thoughtSignature');
      if (block) return carry('gemini', { ...block, ...(thoughtSignature && { thoughtSignature }) });
      const { thought, videoMetadata } = part.providerOptions?.google ?? {};
      if (thought || videoMetadata)
        setOptions(part, 'google', {
          fields: { ...(thought && { thought }), ...(videoMetadata && { videoMetadata }) },
        });
      return part;
    });
  }
}

function blockOf(part: PreparedPart): object | undefined {
  if (part.type !== 'tool-result' && !(part.type === 'tool-call' && part.providerExecuted)) return undefined;
  const value = part.type === 'tool-call' ? part.input : 'value' in part.output && part.output.value;
  if (!isPlainObject(value)) return undefined;
  const [id, toolType] = [vendorOption(part, 'serverToolCallId'), vendorOption(part, 'serverToolType')];
  if (toolType)
    return part.type === 'tool-call'
      ? { toolCall: { toolType, args: value, id } }
      : { toolResponse: { toolType, response: value, id } };
  if (part.type === 'tool-call')
    return value.language === 'PYTHON' && 'code' in value ? { executableCode: value } : undefined;
  return String(value.outcome).startsWith('OUTCOME_') ? { codeExecutionResult: value } : undefined;
}

/**
 * A stream's signature often comes on an empty text, which @ai-sdk/google leaves out. When it reads such a reply itself,
 * it keeps the signature on the part before.
 */
export function moveLoneSignatures(messages: readonly PreparedMessage[], options: RequestOptions): void {
  const isSent = (part: PreparedPart): boolean => !(part.type === 'reasoning' && options.dropReasoning);
  const isEmpty = (part: PreparedPart): boolean => 'text' in part && part.text === '';
  for (const { index, parts } of messages) {
    for (const [at, part] of parts.entries()) {
      const thoughtSignature = isEmpty(part) && isSent(part) && vendorOption(part, 'thoughtSignature');
      if (!thoughtSignature) continue;
      part.isLeftOut = true;
      const canHold = (other: PreparedPart): boolean => !isEmpty(other) && isSent(other);
      const holder = parts.slice(0, at).findLast(canHold) ?? parts.slice(at).find(canHold);
      const held = holder && vendorOption(holder, 'thoughtSignature');
      if (holder && !held && !carriedBy(holder)) setOptions(holder, 'google', { thoughtSignature });
      else if (held !== thoughtSignature) {
        const problem = `The AI SDK has no place for the signature of an empty text in \`messages[${index}]\`, so it is not sent.`;
        warn(options, problem, 'Send this history with toGemini.');
      }
    }
  }
}

/** Whether the AI SDK has a form for one of Gemini's carried parts. It sends code as a function's call, with no result. */
export function hasSdkForm({ block }: Carried): boolean {
  const body = block.toolCall ?? block.toolResponse;
  return isPlainObject(body) && body.id != null && body.toolType != null;
}

/** A copy of a part that was read from Gemini's, as the AI SDK would have stored it. */
export function toSdkPart(given: PreparedPart): MessagePart {
  const carried = carriedBy(given);
  if (carried?.api !== 'gemini') {
    const part = { ...given };
    const { videoMetadata, thought } = storedFields(part, 'google') ?? {};
    if (videoMetadata || thought) setOptions(part, 'google', { videoMetadata, thought });
    return part;
  }
  const { toolCall, toolResponse, thoughtSignature } = carried.block;
  const { id, toolType, args, response } = (toolCall ?? toolResponse) as Record<string, JsonValue>;
  const call = { toolCallId: String(id), toolName: `server:${toolType}` };
  const part: MessagePart = toolCall
    ? { type: 'tool-call', ...call, input: args ?? {}, providerExecuted: true }
    : { type: 'tool-result', ...call, output: { type: 'json', value: response ?? {} } };
  setOptions(part, 'google', { serverToolCallId: id, serverToolType: toolType, thoughtSignature });
  return part;
}
