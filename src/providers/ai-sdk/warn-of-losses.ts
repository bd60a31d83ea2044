// What a server's package for the AI SDK removes from a request after `toAISDK` has built it.

import { allParts, type OptionsHolder, type PreparedMessage } from '../writing/api-rules.js';
import { type RequestOptions, warn } from '../writing/request-options.js';
import type { Server } from '../writing/servers.js';

/** Warns of the reasoning, the calls and the results that the package will not send. */
export function warnOfLosses(
  messages: readonly PreparedMessage[],
  hasTools: boolean,
  server: Server,
  options: RequestOptions,
): void {
  const subject = `The AI SDK's package for ${server.name}`;
  const unsent = messages.find((message) => losesReasoning(message, server));
  if (unsent) {
    warn(
      options,
      `${subject} sends only reasoning that has its own \`${server.sdkReasoningNeeds![0]}\`. Other reasoning is not sent, first in \`messages[${unsent.index}]\`.`,
      `${server.needsSdk ? 'Store replies as the AI SDK returns them' : 'Use toOpenAIChat'}, or pass { dropReasoning: true } to send none.`,
    );
  }
  if (server.sdkCallsNeedTools && !hasTools && allParts(messages).some(({ type }) => type === 'tool-call')) {
    warn(
      options,
      `${subject} removes every tool call and result from a request that has no tools, and this prompt declares none.`,
      'Add <Tools tools={tools} print={false} />, or quote the conversation with <ChatHistory>.',
    );
  }
}

function losesReasoning(message: PreparedMessage, { sdkReasoningNeeds, ids, needsSdk }: Server): boolean {
  if (!sdkReasoningNeeds) return false;
  const isSigned = ({ providerOptions }: OptionsHolder): boolean =>
    sdkReasoningNeeds.some((name) => String(providerOptions?.[ids.at(-1)!]?.[name] ?? '') !== '');
  // In Chat Completions a reply has one piece of reasoning, so the package looks at the whole reply.
  if (!needsSdk && [message, ...message.parts].some(isSigned)) return false;
  return message.parts.some((part) => part.type === 'reasoning' && part.text !== '' && !isSigned(part));
}
