import { nearest } from '../../model/errors/nearest.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { ApiRules, Rendered } from './api-rules.js';
import { type RequestOptions, warn } from './request-options.js';
import { SERVERS, type Server, serverNamed } from './servers.js';

/** Providers that need no row. Only Anthropic reads cache marks by default, and OpenAI does with `cacheBreakpoints`. */
const OPENAI = /^(openai|azure)([./]|$)/i;
const WITHOUT_MARKS = /^(google|gemini|vertex|xai|grok)([./]|$)/i;
const ANTHROPIC = /anthropic/i;

/**
 * The row that the `provider` option selects. Warns if `cache` can have no effect there. Any name is valid in the AI SDK,
 * so only `toOpenAIChat` refuses a name, and only a name that looks misspelt.
 */
export function chooseServer(result: Rendered, options: RequestOptions, isSdk: boolean): Server | undefined {
  const { provider, cacheBreakpoints } = options;
  // `prepare` reports an option of the wrong type.
  if (typeof provider !== 'string' || provider === '') return undefined;
  // A server may also offer the API of Anthropic or the Responses API, where its row does not apply.
  if (isSdk && (ANTHROPIC.test(provider) || (/\.responses$/.test(provider) && serverNamed(provider)))) return undefined;
  const server = serverNamed(provider);
  if (server?.needsSdk && !isSdk) {
    const fix = "Use `toAISDK`, or leave out `provider` for the server's OpenAI-compatible address.";
    warn(options, `The rules of ${server.name} apply only through the AI SDK.`, fix);
    return undefined;
  }
  const isOpenAI = OPENAI.test(provider);
  if (!server && !isOpenAI && !WITHOUT_MARKS.test(provider)) {
    if (!ANTHROPIC.test(provider)) reportUnknown(provider, options, isSdk);
    return undefined;
  }
  if (!(isOpenAI ? cacheBreakpoints : server?.cacheMark) && result?.cacheMarks?.some(({ optional }) => !optional)) {
    warn(
      options,
      `\`cache\` has no effect, because ${server?.name ?? provider} is sent no cache marks.`,
      isOpenAI
        ? 'Pass { cacheBreakpoints: true } for GPT-5.6 and later. Earlier models cache an unchanged prefix without marks.'
        : 'Remove `cache`, unless the prompt also goes to a provider that reads cache marks.',
    );
  }
  return server;
}

/** Whether `provider` names OpenAI itself, or Azure. */
export function namesOpenAI({ provider }: RequestOptions): boolean {
  return typeof provider === 'string' && OPENAI.test(provider);
}

/** Whether a request may go to OpenAI's own Chat Completions API, because no other server is named. */
export function mayBeOpenAIChat(api: ApiRules, options: RequestOptions): boolean {
  return api.id === 'openai-chat' && (!options.provider || namesOpenAI(options));
}

function reportUnknown(provider: string, options: RequestOptions, isSdk: boolean): void {
  const known = SERVERS.filter(({ needsSdk }) => isSdk || !needsSdk);
  const match = nearest(provider, ['openai', ...known.flatMap(({ ids }) => ids)]);
  const problem = `There are no rules for the provider ${JSON.stringify(provider)}.`;
  // A name with a dot or a slash comes from a model of the AI SDK, so nobody typed it.
  const isTyped = !/[./]/.test(provider);
  if (match && isTyped) {
    const fix = `Did you mean \`${match}\`?`;
    if (!isSdk) throw new PromptError('invalid-option', problem, { fix });
    warn(options, problem, fix);
  } else if (!isSdk) {
    warn(options, problem, `Leave out \`provider\`, or use one of ${known.map(({ ids }) => ids[0]).join(', ')}.`);
  }
}
