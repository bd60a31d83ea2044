import { suggest } from '../../model/errors/nearest.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import { warningText, writeWarningOnce } from '../../model/errors/warning.js';

/** Options of every function that builds a request. Each ignores those that do not concern its provider. */
export interface RequestOptions {
  /**
   * Leaves out, with a warning, whatever the provider cannot take, such as another provider's reasoning, built-in tools
   * and uploaded files. By default each is an error.
   */
  dropUnsupported?: boolean | undefined;
  /** Leaves out all reasoning, the provider's own too, and the ids of OpenAI's items that depend on it. */
  dropReasoning?: boolean | undefined;
  /** Sends `cache` marks to OpenAI. Off by default, because models before GPT-5.6 refuse them. */
  cacheBreakpoints?: boolean | undefined;
  /** Sends Gemini's calls and responses without ids, for Vertex AI where it refuses them. */
  omitCallIds?: boolean | undefined;
  /** Tells Gemini not to look for a thought signature on calls that have none, such as another provider's. */
  allowUnsignedCalls?: boolean | undefined;
  /**
   * For `toOpenAIChat` and `toAISDK`: who gets the request, such as `mistral` or `model.provider`. The request then follows
   * that server's rules. What only another provider can take is an error, or with `dropUnsupported` is left out.
   */
  provider?: string | undefined;
  /** Called with each warning. By default each is written to the console once, outside production. */
  onWarning?: ((warning: string) => void) | undefined;
}

const NAMES = [
  'dropUnsupported',
  'dropReasoning',
  'cacheBreakpoints',
  'omitCallIds',
  'allowUnsignedCalls',
  'provider',
  'onWarning',
];

const FIXES = {
  boolean: 'Use true or false.',
  function: 'Pass a function that takes the text of a warning.',
  string: "Pass `model.provider`, or a name such as 'anthropic'.",
};

/** Refuses a misspelt option, and request fields such as `model`, which belong in the SDK's call. */
export function checkRequestOptions(options: RequestOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (!NAMES.includes(name)) {
      const fix = `${suggest(name, NAMES)} Give the request's own fields to the SDK.`.trim();
      throw new PromptError('invalid-option', `There is no option \`${name}\`.`, { fix });
    }
    const type = name === 'onWarning' ? 'function' : name === 'provider' ? 'string' : 'boolean';
    if (value == null || typeof value === type) continue;
    throw new PromptError('invalid-option', `The option \`${name}\` is not a ${type}.`, { fix: FIXES[type] });
  }
}

/** Gives a warning about a request. */
export function warn({ onWarning }: RequestOptions, problem: string, fix: string): void {
  (onWarning ?? writeWarningOnce)(warningText(problem, fix));
}
