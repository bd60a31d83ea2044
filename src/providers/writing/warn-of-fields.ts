import { hasContent } from '../reading/stored-fields.js';
import { type ApiRules, type PreparedMessage, setOptions, storedFields } from './api-rules.js';
import { type RequestOptions, warn } from './request-options.js';

/** Warns of content that was stored in a message's fields, beside its parts, and that the request will not hold. */
export function warnOfFields(messages: readonly PreparedMessage[], api: ApiRules, options: RequestOptions): void {
  const target = api.passesTo ?? api.id;
  const lacksChatFields = !api.server && target !== 'openai-chat' && target !== 'ai-sdk';
  const reported = new Set<string>();
  for (const message of messages) {
    const { index, providerOptions } = message;
    const unread = providerOptions?.langchain?.unread;
    if (Array.isArray(unread)) {
      setOptions(message, 'langchain', undefined);
      for (const name of unread.map(String)) {
        if (reported.has(name)) continue;
        reported.add(name);
        const problem = `LangChain's \`additional_kwargs.${name}\` is not sent. The first is in \`messages[${index}]\`.`;
        warn(options, problem, 'Move it to `content` if the model must read it, or to `response_metadata` if not.');
      }
    }
    // Reasoning that is left out has had its own warning.
    if (!lacksChatFields || !providerOptions || options.dropReasoning) continue;
    if (message.parts.some((part) => part.type === 'reasoning' && part.isLeftOut)) continue;
    const fields = { ...providerOptions.openrouter, ...storedFields(message, 'openai', 'chatFields') };
    for (const [name, value] of Object.entries(fields)) {
      if (!/^(reasoning|thinking|thought|encrypted|tool_plan)(?!.*signature)/.test(name) || !hasContent(value))
        continue;
      const problem = `${api.name} has no place for \`${name}\` in \`messages[${index}]\`, so it is not sent.`;
      warn(options, problem, 'Send this history to the server that made it, or pass { dropReasoning: true }.');
    }
  }
}
