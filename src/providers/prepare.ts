import { PromptError } from '../model/errors/prompt-error.js';
import { type Api, type Rendered, refusing, type Speech } from './api.js';
import { placeMarks } from './cache-marks.js';
import { checkCalls } from './check-calls.js';
import { checkTools } from './check-tools.js';
import { checkRequestOptions, type RequestOptions } from './request-options.js';

/** Checks what all providers check alike, and gives the messages as lists of parts with their cache marks. */
export function prepare(result: Rendered, api: Api, options: RequestOptions): Speech[] {
  if (!Array.isArray(result?.messages)) {
    throw new PromptError('invalid-option', 'A request is built from the result of `renderWithMeta`.', {
      fix: 'Pass `await renderWithMeta(prompt)`, or `{ messages }`.',
    });
  }
  checkRequestOptions(options);
  checkTools(result.tools ?? [], api);
  const all = result.messages.map(
    ({ role, content, providerOptions }, index): Speech => ({
      index,
      role,
      parts: typeof content === 'string' ? [{ type: 'text', text: content }] : content.map((part) => ({ ...part })),
      providerOptions,
    }),
  );
  placeMarks(all, result.cacheMarks ?? [], api);
  for (const speech of all) keepWhatIsRead(speech, api, options);
  const speeches = all.filter(({ parts }) => parts.length > 0);
  checkRoles(speeches, api);
  checkCalls(speeches, api);
  return speeches;
}

function keepWhatIsRead(speech: Speech, api: Api, options: RequestOptions): void {
  speech.parts = speech.parts.filter((part) => {
    if ('approvalId' in part) return api.runsApproved;
    if (part.type !== 'reasoning' || api.takesReasoning(part)) return true;
    if (options.dropReasoning) return false;
    throw refusing(api, speech.index)(
      'it holds reasoning that did not come from this API, or that has lost its signature',
      'Store reasoning with all its fields, or pass { dropReasoning: true } to leave it out.',
    );
  });
}

function checkRoles(speeches: readonly Speech[], api: Api): void {
  if (speeches.length === 0) throw refusing(api)('it is empty', 'Add a <User> message.');
  if (!api.systemApart) return;
  const first = speeches.findIndex(({ role }) => role !== 'system');
  if (first < 0) throw refusing(api)('it has only system messages', 'Add a <User> message.');
  const late = speeches.slice(first).find(({ role }) => role === 'system');
  if (!late) return;
  throw refusing(api, late.index)(
    'it is a system message in the middle of the conversation',
    'Move it before every other message, or make it a <User> message. Text outside any role is a user message.',
  );
}
