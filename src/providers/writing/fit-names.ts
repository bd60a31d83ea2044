import { type ApiRules, type PreparedMessage, setOptions, stringOption } from './api-rules.js';
import { mayBeOpenAIChat } from './choose-server.js';
import { type RequestOptions, warn } from './request-options.js';

/** Puts each speaker's `name` where the API reads it, or gives one warning for all the names that cannot be sent. */
export function fitNames(messages: readonly PreparedMessage[], api: ApiRules, options: RequestOptions): void {
  const { id, server } = api;
  if (mayBeOpenAIChat(api, options)) mendNames(messages, api, options);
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

/** OpenAI refuses a name that holds white space or one of the characters `<`, `|`, `\`, `/` and `>`. */
function mendNames(messages: readonly PreparedMessage[], api: ApiRules, options: RequestOptions): void {
  const reported = new Set<string>();
  for (const message of messages) {
    const given = stringOption(message, 'openai', 'name');
    const name = given?.replace(/[\s<|\\/>]/g, '_');
    if (!given || name === given) continue;
    setOptions(message, 'openai', { name });
    if (reported.has(given)) continue;
    reported.add(given);
    const problem = `${api.name} does not allow the \`name\` ${JSON.stringify(given)} in \`messages[${message.index}]\`, so it is sent as ${JSON.stringify(name)}.`;
    warn(options, problem, 'Use letters, digits, `_` and `-`, or name the server in `provider` if it is not OpenAI.');
  }
}
