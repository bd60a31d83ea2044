import { carriedBy, visibleJson } from '../../model/messages/carried.js';
import type { MessagePart, ModelMessage, ToolCallPart, ToolOutputItem } from '../../model/messages/messages.js';
import type { TokenCosts, Tokenizer } from '../../model/options/options.js';
import { jsonOf } from './remember.js';

const DEFAULT_COSTS: Required<TokenCosts> = { message: 4, image: 1600, file: 3000 };

/** Media types whose bytes a model reads as text. */
const TEXT_TYPE = /^text\/|^application\/(.*\+|x-)?((nd)?json|xml|ya?ml|csv|javascript|typescript|sql|toml)\b/i;

/** Counts a message: its text, calls and results as they are, and a stated cost for the rest. */
export function messageCounter(count: Tokenizer, given?: TokenCosts): (message: ModelMessage) => number {
  const costs = { ...DEFAULT_COSTS, ...given };
  const countFile = (data: unknown, mediaType = ''): number => {
    const text = TEXT_TYPE.test(mediaType) ? textOf(data) : undefined;
    return text !== undefined ? count(text) : mediaType.startsWith('image') ? costs.image : costs.file;
  };
  /** Encrypted content is base64, of which about five characters stand for a token. */
  const countHidden = ({ encrypted = 0, media = 0 }, cost: number): number => Math.ceil(encrypted / 5) + media * cost;
  /** What a provider's own tool made may hold whole files, which the model does not read as base64. */
  const countHosted = (value: unknown, cost: number): number => {
    const visible = visibleJson(JSON.parse(jsonOf(value ?? null)));
    return count(visible.text) + countHidden(visible, cost);
  };
  /** OpenAI is sent the arguments as the model wrote them, and other providers are sent `input`. The longer counts. */
  const countInput = ({ input, providerOptions }: ToolCallPart): number => {
    const stored = providerOptions?.openai?.arguments;
    return Math.max(count(jsonOf(input ?? {})), typeof stored === 'string' ? count(stored) : 0);
  };
  const sum = (parts: readonly (MessagePart | ToolOutputItem)[], isProviders: boolean): number => {
    let total = 0;
    for (const part of parts) total += countPart(part, isProviders);
    return total;
  };
  const countPart = (part: MessagePart | ToolOutputItem, isProviders: boolean): number => {
    if ('text' in part)
      return count(part.text) + (part.providerOptions ? countHidden(carriedBy(part) ?? {}, costs.image) : 0);
    if (part.type === 'tool-call')
      return count(part.toolName) + (part.providerExecuted ? countHosted(part.input, costs.image) : countInput(part));
    if ('approvalId' in part) return 0;
    if (part.type.startsWith('image')) return costs.image;
    if (part.type !== 'tool-result')
      return countFile('data' in part && part.data, 'mediaType' in part ? part.mediaType : '');
    const { output } = part;
    if (output.type === 'content') return sum(output.value, false);
    const value = 'value' in output ? output.value : (output.reason ?? '');
    if (typeof value === 'string' || !isProviders) return count(typeof value === 'string' ? value : jsonOf(value));
    return countHosted(value, costs.file);
  };
  return ({ role, content }) =>
    costs.message + (typeof content === 'string' ? count(content) : sum(content, role === 'assistant'));
}

/** The text in bytes, base64 or a data URL. Nothing for a link or a provider's id for a file, whose text is not here. */
function textOf(data: unknown): string | undefined {
  try {
    if (typeof data !== 'string' && !(data instanceof URL)) return new TextDecoder().decode(data as Uint8Array);
    const [, header, body] = /^(data:[^,]*,)?(.*)$/is.exec(String(data))!;
    if (header && !/;base64,$/i.test(header)) return body!.replace(/(%[\da-f]{2})+/gi, decodeURIComponent);
    const binary = atob(body!);
    return /[\x80-\xff]/.test(binary) ? textOf(Uint8Array.from(binary, (byte) => byte.charCodeAt(0))) : binary;
  } catch {
    return undefined;
  }
}
