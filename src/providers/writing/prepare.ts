import { PromptError } from '../../model/errors/prompt-error.js';
import type { MessagePart, ModelMessage } from '../../model/messages/messages.js';
import { type ApiRules, type PreparedMessage, type Rendered, refuseFor } from './api-rules.js';
import { moveMarksToParts, placeMarks } from './cache-marks.js';
import { fitCallIds } from './call-ids.js';
import { checkCalls } from './check-calls.js';
import { checkTools, fitToolNames } from './check-tools.js';
import { markReasoning } from './drop-reasoning.js';
import { markUnsupported } from './drop-unsupported.js';
import { fitNames } from './fit-names.js';
import { fitToServer } from './fit-server.js';
import { countToolMarks, takesToolMarks } from './prepare-tools.js';
import { checkRequestOptions, type RequestOptions } from './request-options.js';
import { adoptSdkBlocks } from './sdk-blocks.js';
import { warnOfFields } from './warn-of-fields.js';
import { wellFormedMessage } from './well-formed.js';

/**
 * Checks what all providers check alike, and gives the messages as lists of parts with their cache marks.
 * The messages, parts and outputs are copies, which a writer may change. What they hold is the caller's.
 */
export function prepare(result: Rendered, api: ApiRules, options: RequestOptions): PreparedMessage[] {
  const given = result?.messages;
  if (!Array.isArray(given)) {
    throw new PromptError('invalid-option', 'A request is built from the result of `renderWithMeta`.', {
      fix: 'Pass `await renderWithMeta(prompt)`, or `{ messages }`.',
    });
  }
  checkRequestOptions(options);
  checkTools(result.tools ?? [], api, options);
  const all = given.map((message, index) => copyMessage(wellFormedMessage(message), index));
  fitToolNames(all, api, options);
  if (api.id !== 'ai-sdk') adoptSdkBlocks(all);
  api.adopt?.(all, options);
  // Parts are only marked at first, because cache marks count the parts as they were rendered.
  markReasoning(all, api, options);
  markUnsupported(all, api, options);
  warnOfFields(all, api, options);
  placeMarks(
    all,
    result.cacheMarks ?? [],
    api,
    api.limitsMarks && (!api.server || takesToolMarks(api)) ? countToolMarks(result.tools ?? []) : 0,
  );
  if (api.server?.cacheMark) for (const message of all) moveMarksToParts(message, api);
  for (const message of all) message.parts = message.parts.filter((part) => !part.isLeftOut);
  const messages = joinParallelCalls(all.filter(({ parts }) => parts.length > 0));
  if (messages.length === 0) throw refuseFor(api)('it is empty', 'Add a <User> message.');
  if (api.needsConversation && messages.every(({ role }) => role === 'system')) {
    throw refuseFor(api)('it has only system messages', 'Add a <User> message.');
  }
  checkCalls(messages, api);
  fitCallIds(messages, api);
  fitNames(messages, api, options);
  return api.server ? fitToServer(messages, api.server, api.id === 'ai-sdk', options) : messages;
}

function copyMessage({ role, content, providerOptions }: ModelMessage, index: number): PreparedMessage {
  if (typeof content !== 'string') return { index, role, parts: content.map(copyPart), providerOptions };
  // A system message has no parts, so the message itself carries a block.
  const { promptree, ...others } = providerOptions ?? {};
  if (!promptree) return { index, role, parts: [{ type: 'text', text: content }], providerOptions };
  return {
    index,
    role,
    parts: [{ type: 'text', text: content, providerOptions: { promptree } }],
    providerOptions: others,
  };
}

function copyPart(part: MessagePart): MessagePart {
  if (part.type !== 'tool-result') return { ...part };
  const { output } = part;
  return {
    ...part,
    output: output.type === 'content' ? { ...output, value: output.value.map((item) => ({ ...item })) } : { ...output },
  };
}

/** Some applications store each call of a reply as a message, and every API wants them in one. */
function joinParallelCalls(messages: readonly PreparedMessage[]): PreparedMessage[] {
  const joined: PreparedMessage[] = [];
  for (const message of messages) {
    const last = joined.at(-1);
    const isOpen =
      message.role === 'assistant' && last?.parts.some((part) => part.type === 'tool-call' && !part.providerExecuted);
    if (!last || !isOpen) joined.push(message);
    else {
      last.parts.push(...message.parts);
      if (message.providerOptions) last.providerOptions = { ...last.providerOptions, ...message.providerOptions };
    }
  }
  return joined;
}
