import { PromptError } from '../../model/errors/prompt-error.js';
import { type ApiRules, type PreparedMessage, type Rendered, refuseFor } from './api-rules.js';
import { placeMarks } from './cache-marks.js';
import { checkCalls } from './check-calls.js';
import { checkTools } from './check-tools.js';
import { checkRequestOptions, type RequestOptions } from './request-options.js';

/** Checks what all providers check alike, and gives the messages as lists of parts with their cache marks. */
export function prepare(result: Rendered, api: ApiRules, options: RequestOptions): PreparedMessage[] {
  if (!Array.isArray(result?.messages)) {
    throw new PromptError('invalid-option', 'A request is built from the result of `renderWithMeta`.', {
      fix: 'Pass `await renderWithMeta(prompt)`, or `{ messages }`.',
    });
  }
  checkRequestOptions(options);
  checkTools(result.tools ?? [], api);
  const all = result.messages.map(
    ({ role, content, providerOptions }, index): PreparedMessage => ({
      index,
      role,
      parts: typeof content === 'string' ? [{ type: 'text', text: content }] : content.map((part) => ({ ...part })),
      providerOptions,
    }),
  );
  placeMarks(all, result.cacheMarks ?? [], api);
  for (const message of all) dropUnsendableParts(message, api, options);
  const messages = all.filter(({ parts }) => parts.length > 0);
  checkRoles(messages, api);
  checkCalls(messages, api);
  return messages;
}

function dropUnsendableParts(message: PreparedMessage, api: ApiRules, options: RequestOptions): void {
  message.parts = message.parts.filter((part) => {
    if ('approvalId' in part) return api.runsApprovedCalls;
    if (part.type !== 'reasoning' || api.takesReasoning(part)) return true;
    if (options.dropReasoning) return false;
    throw refuseFor(api, message.index)(
      'it holds reasoning that did not come from this API, or that has lost its signature',
      'Store reasoning with all its fields, or pass { dropReasoning: true } to leave it out.',
    );
  });
}

function checkRoles(messages: readonly PreparedMessage[], api: ApiRules): void {
  if (messages.length === 0) throw refuseFor(api)('it is empty', 'Add a <User> message.');
  if (!api.hasSystemField) return;
  const first = messages.findIndex(({ role }) => role !== 'system');
  if (first < 0) throw refuseFor(api)('it has only system messages', 'Add a <User> message.');
  const late = messages.slice(first).find(({ role }) => role === 'system');
  if (!late) return;
  throw refuseFor(api, late.index)(
    'it is a system message in the middle of the conversation',
    'Move it before every other message, or make it a <User> message. Text outside any role is a user message.',
  );
}
