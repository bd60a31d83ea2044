import { PromptError } from '../../model/errors/prompt-error.js';
import { callerIdOf, carriedBy } from '../../model/messages/carried.js';
import type { ToolCallPart, ToolOutputItem, ToolResultPart } from '../../model/messages/messages.js';
import { LEFT_OUT } from '../../model/messages/placeholder.js';
import { isAnthropicServerCall, isAsync, mayNeedNoResult } from '../reading/open-calls.js';
import {
  type ApiRules,
  allParts,
  type PreparedMessage,
  type PreparedPart,
  type Refuse,
  refuseFor,
  setOptions,
  storedFields,
} from './api-rules.js';
import { pairResults, resultFinder } from './call-ids.js';
import { isItemReference } from './check-calls.js';
import { type RequestOptions, warn } from './request-options.js';
import { isFailure, isRunning } from './tool-output.js';

const API_NAMES = {
  anthropic: 'Anthropic',
  'openai-chat': 'Chat Completions',
  'openai-responses': 'the Responses API',
  gemini: 'Gemini',
  'ai-sdk': 'the AI SDK',
};

/** Throws a refusal, or with `dropUnsupported` marks the part as left out and gives the refusal as a warning. */
export function leaveOut(part: { isLeftOut?: boolean }, refusal: unknown, options: RequestOptions): void {
  if (!options.dropUnsupported || !(refusal instanceof PromptError)) throw refusal;
  part.isLeftOut = true;
  warn(
    options,
    `${refusal.problem} That is left out.`,
    String(refusal.fix).replace(/ Or pass \{ dropUnsupported.*/, ''),
  );
}

/** Refuses each part that the API cannot take, or marks it as left out, with the call or result that belongs to it. */
export function markUnsupported(messages: readonly PreparedMessage[], api: ApiRules, options: RequestOptions): void {
  const pairs = pairResults(messages);
  const resultOf = resultFinder(messages);
  const running = new Set<unknown>();
  const lastUser = messages.findLastIndex(({ role }) => role === 'user');
  let hasBegun = false;
  let hasReference = false;
  let lastSpeaker: string | undefined;
  for (const { index, role, parts } of messages) {
    const refuse = refuseFor(api, index, true);
    hasBegun ||= role !== 'system';
    if (role !== 'system') lastSpeaker = role;
    for (const part of parts) {
      if ('approvalId' in part && !api.runsApprovedCalls) part.isLeftOut = true;
      if (part.isLeftOut || part.type === 'reasoning') continue;
      const call = part.type === 'tool-result' ? pairs.get(part) : undefined;
      hasReference ||= isItemReference(part);
      const isUpdate = running.has(call);
      if (call && isRunning(part)) running.add(call);
      try {
        // `Content.role` in Gemini's SDK "must be either 'user' or 'model'".
        if (role === 'system' && hasBegun && ((api.passesTo ?? api.id) === 'gemini' || api.server?.needsSystemFirst)) {
          const fix =
            'Move it before every other message, or make it a <User> message. Text outside any role is a user message.';
          throw refuse('it is a system message in the middle of the conversation', fix);
        }
        if (role === 'system' && lastSpeaker === 'tool' && api.server?.needsSystemAfterUser)
          throw refuse(
            "it is a system message after a tool's result",
            'Move it before the reply, or make it a <User> message.',
          );
        if (isUpdate && api.id !== 'anthropic')
          throw refuse('a call has more than one result', 'Keep only its last result.');
        if (index < lastUser && part.type === 'tool-call' && isAnthropicServerCall(part) && !resultOf(part))
          throw unansweredServerCall(part, refuse);
        const isHalfAPair =
          part.type === 'tool-result'
            ? hasReference && !call
            : part.type === 'tool-call' && !part.providerExecuted && mayNeedNoResult(part) && !resultOf(part);
        if (isHalfAPair && api.id !== 'openai-responses') {
          throw refuse(
            'it holds half of a call, whose other half only OpenAI has',
            'Send this history with toOpenAIResponses.',
          );
        }
        if (part.type === 'tool-call' && isAsync(part) && !resultOf(part) && api.id !== 'openai-responses') {
          throw refuse(
            `the async call ${JSON.stringify(part.toolCallId)} has no result yet`,
            'Wait for its result, or send this history with toOpenAIResponses.',
          );
        }
        checkCarried(part, api, refuse);
        if (part.type === 'tool-result' && !call?.isLeftOut) markItems(part, api, refuse, options);
        // Without the option, the writer itself finds the same fault.
        if (options.dropUnsupported && !call?.isLeftOut) api.writePart(part, role, refuse);
      } catch (refusal) {
        leaveOut(part, refusal, options);
        if (call && !isUpdate) call.isLeftOut = true;
      }
    }
  }
  for (const [result, call] of pairs) if (call.isLeftOut) result.isLeftOut = true;
  releaseDependents(messages);
  if (options.dropUnsupported) messages.forEach(dropLoneReasoning);
}

/**
 * Anthropic's own tool may wait for its result while the turn goes on: after `pause_turn`, or beside a call of the
 * application's. Once the user speaks again, the API answers "… was found without a corresponding …_tool_result block".
 */
function unansweredServerCall(part: ToolCallPart, refuse: Refuse): PromptError {
  return refuse(
    `the call ${JSON.stringify(part.toolCallId)} of the provider's tool \`${part.toolName}\` has no result`,
    "Store all of the reply, and continue one that paused before the user's next message.",
  );
}

/** Another API's block is sent as its text where that says the same. */
function checkCarried(part: PreparedPart | ToolOutputItem, api: ApiRules, refuse: Refuse): void {
  const carried = carriedBy(part);
  const owners = carried && api.ownersOf?.(carried);
  if (owners) {
    throw refuse(
      `it holds a part of type ${JSON.stringify(carried.block.type)}, which is only for ${owners}`,
      'Send this history to such a server, or give the content as text, an <Image> or an <Attachment>.',
    );
  }
  if (!carried || carried.api === api.id || api.convertsCarried?.(carried)) return;
  if (carried.isText) {
    setOptions(part, 'promptree', undefined);
    return;
  }
  const { block } = carried;
  const kind =
    block.type ??
    (carried.place === 'message'
      ? (block.role ?? 'item_reference')
      : Object.keys(block).find((name) => typeof block[name] === 'object'));
  throw refuse(
    `it holds ${JSON.stringify(kind)} from ${API_NAMES[carried.api]}, which has no form here`,
    'Send this history to the API that made it.',
  );
}

/** A result stays though some of its items go, because its call needs an answer. */
function markItems(result: PreparedPart<ToolResultPart>, api: ApiRules, refuse: Refuse, options: RequestOptions): void {
  const { output } = result;
  if (output.type !== 'content' || output.value.length === 0) return;
  output.value = output.value.filter((item) => {
    try {
      checkCarried(item, api, refuse);
      const { toolCallId, toolName, type } = result;
      if (options.dropUnsupported)
        api.writePart({ type, toolCallId, toolName, output: { type: 'content', value: [item] } }, 'tool', refuse);
      return true;
    } catch (refusal) {
      leaveOut({}, refusal, options);
      return false;
    }
  });
  if (output.value.length === 0) result.output = { type: isFailure(result) ? 'error-text' : 'text', value: LEFT_OUT };
}

/**
 * What names a call that is left out would be refused: its approval, and the `caller` of the calls that it made.
 * Anthropic keeps no history, so it also answers "source tool … not found" for a caller that was never in this one.
 */
function releaseDependents(messages: readonly PreparedMessage[]): void {
  const parts = allParts(messages);
  if (!parts.some((part) => 'approvalId' in part || callerIdOf(part))) return;
  const gone = new Set<string | undefined>();
  const made = new Set<string>();
  for (const part of parts) {
    if (part.type === 'tool-call') made.add(part.toolCallId);
    if (part.type === 'tool-call') gone[part.isLeftOut ? 'add' : 'delete'](part.toolCallId);
    if (part.type === 'tool-approval-request' && gone.has(part.toolCallId)) gone.add(part.approvalId);
    if ('approvalId' in part && gone.has(part.approvalId)) part.isLeftOut = true;
    const caller = callerIdOf(part);
    if (!caller || !(gone.has(caller) || (part.providerOptions?.anthropic && !made.has(caller)))) continue;
    for (const provider of ['anthropic', 'openai']) {
      const { caller: _caller, ...fields } = storedFields(part, provider) ?? {};
      setOptions(part, provider, { caller: undefined, fields });
    }
  }
}

/** OpenAI refuses reasoning that is not followed by the item that came of it, and Anthropic a reply that ends in thinking. */
function dropLoneReasoning({ parts }: PreparedMessage): void {
  for (let at = parts.length - 2; at >= 0; at--) {
    const part = parts[at]!;
    if (
      part.type === 'reasoning' &&
      (part.providerOptions?.openai?.itemId || part.providerOptions?.anthropic) &&
      parts.slice(at + 1).every((next) => next.isLeftOut)
    )
      part.isLeftOut = true;
  }
}
