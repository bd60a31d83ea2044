import { suggest } from '../../model/errors/nearest.js';
import { PromptError } from '../../model/errors/prompt-error.js';

/** Options of every function that builds a request. Each ignores those that do not concern its provider. */
export interface RequestOptions {
  /** Leaves out reasoning that the provider cannot take, such as another provider's. By default that is an error. */
  dropReasoning?: boolean | undefined;
  /** Sends `cache` marks to OpenAI. Off by default, because models before GPT-5.6 refuse them. */
  cacheBreakpoints?: boolean | undefined;
}

const NAMES = ['dropReasoning', 'cacheBreakpoints'];

/** Refuses a misspelt option, and request fields such as `model`, which belong in the SDK's call. */
export function checkRequestOptions(options: RequestOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (!NAMES.includes(name)) {
      const fix = `${suggest(name, NAMES)} Give the request's own fields to the SDK.`.trim();
      throw new PromptError('invalid-option', `There is no option \`${name}\`.`, { fix });
    }
    if (value == null || typeof value === 'boolean') continue;
    throw new PromptError('invalid-option', `The option \`${name}\` is not a boolean.`, { fix: 'Use true or false.' });
  }
}
