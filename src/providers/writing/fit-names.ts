import { type ApiRules, type PreparedMessage, setOptions, stringOption } from './api-rules.js';
import { type RequestOptions, warn } from './request-options.js';

/** Puts each speaker's `name` where the API reads it, or gives one warning for all the names that cannot be sent. */
export function fitNames(messages: readonly PreparedMessage[], api: ApiRules, options: RequestOptions): void {
  const { id, server } = api;
  if (id === 'openai-chat' && !server?.lacksNames) return;
  let first: number | undefined;
  for (const message of messages) {
    const name = stringOption(message, 'openai', 'name');
    if (!name || message.role === 'tool') continue;
    if (server?.sdkSendsNames) setOptions(message, server.ids.at(-1)!, { name });
    else first ??= message.index;
    if (id === 'openai-chat') setOptions(message, 'openai', { name: undefined });
  }
  if (first === undefined) return;
  warn(
    options,
    `${api.name} has no place for a message's \`name\`, so no name is sent. The first is in \`messages[${first}]\`.`,
    'If the model must know who spoke, put the name in the text, or quote the conversation with <ChatHistory>.',
  );
}
