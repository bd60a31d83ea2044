import { carriedBy } from '../../model/messages/carried.js';
import {
  type ApiRules,
  type PreparedMessage,
  type PreparedPart,
  refuseFor,
  setOptions,
  storedFields,
  stringOption,
} from './api-rules.js';
import { leaveOut } from './drop-unsupported.js';
import { type RequestOptions, warn } from './request-options.js';

/** Marks the reasoning that is to be left out, and refuses any other that the API cannot take. */
export function markReasoning(messages: readonly PreparedMessage[], api: ApiRules, options: RequestOptions): void {
  for (const message of messages) {
    if (message.role !== 'assistant') continue;
    if (options.dropReasoning) dropReasoning(message, api, options);
    for (const part of message.parts) {
      if (part.type !== 'reasoning' || part.isLeftOut) continue;
      const carried = carriedBy(part);
      // The AI SDK's providers read reasoning as text.
      const asText = carried?.isText && api.id === 'ai-sdk';
      const isTaken =
        carried && !asText ? carried.api === api.id && !api.ownersOf?.(carried) : api.takesReasoning(part);
      if (asText) setOptions(part, 'promptree', undefined);
      if (!isTaken) {
        const refusal = refuseFor(
          api,
          message.index,
          true,
        )(
          api.id === 'ai-sdk' && options.provider
            ? `it holds reasoning that ${options.provider} did not make, or does not send`
            : 'it holds reasoning that did not come from this API, or that has lost its signature',
          'Store reasoning with all its fields, or pass { dropReasoning: true } to send none.',
        );
        // Applications also keep notes of their own in fields of these names, so such a field never fails a request.
        const isNote = /^(thinking|tool_plan)$/.test(stringOption(part, 'openai', 'chatField') ?? '');
        leaveOut(part, refusal, isNote ? { ...options, dropUnsupported: true } : options);
      }
    }
  }
}

/** OpenAI refuses an item whose id it knows if the reasoning before it is missing. So says @ai-sdk/openai's converter. */
function dropReasoning(message: PreparedMessage, api: ApiRules, options: RequestOptions): void {
  const chatFields = Object.entries(storedFields(message, 'openai', 'chatFields') ?? {});
  if (chatFields.length) {
    const kept = chatFields.filter(([name]) => !/^(reasoning|thinking|encrypted|tool_plan)/.test(name));
    setOptions(message, 'openai', { chatFields: Object.fromEntries(kept) });
  }
  const takesItems = api.id === 'openai-responses' || api.id === 'ai-sdk';
  let followsItem = false;
  for (const part of message.parts) {
    if (isReasoning(part)) {
      part.isLeftOut = true;
      followsItem ||= ['openai', 'azure'].some((vendor) => stringOption(part, vendor, 'itemId'));
    } else if (followsItem && takesItems && isOnlyAnItem(part)) {
      part.isLeftOut = true;
      warn(
        options,
        `A call that OpenAI ran in \`messages[${message.index}]\` cannot be sent without its reasoning, and is left out too.`,
        'To keep both, use `dropUnsupported` in place of `dropReasoning`.',
      );
    } else if (followsItem && part.type !== 'tool-result') {
      for (const vendor of ['openai', 'azure']) setOptions(part, vendor, { itemId: undefined });
    }
  }
}

/** Whether a part is reasoning, which for Gemini may be an image. */
function isReasoning(part: PreparedPart): boolean {
  const block = carriedBy(part)?.block ?? storedFields(part, 'google') ?? part.providerOptions?.google;
  return part.type === 'reasoning' || block?.type === 'reasoning-file' || block?.thought === true;
}

/** Whether a part is a call whose item must have an id. */
function isOnlyAnItem(part: PreparedPart): boolean {
  if (part.type === 'tool-call') return part.providerExecuted === true;
  return String(carriedBy(part)?.block.type).endsWith('_call');
}
