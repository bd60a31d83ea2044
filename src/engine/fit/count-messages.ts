// Where request builders differ in what they send, the largest form counts.
import { carriedBy, visibleJson } from '../../model/messages/carried.js';
import type {
  MessagePart,
  ModelMessage,
  ProviderOptions,
  ToolCallPart,
  ToolOutputItem,
  ToolResultPart,
} from '../../model/messages/messages.js';
import { DENIED, FAILED, LEFT_OUT, resultCaption } from '../../model/messages/placeholder.js';
import type { TokenCosts, Tokenizer } from '../../model/options/options.js';
import { countMedia, DEFAULT_COSTS, type MediaCounting } from './count-media.js';
import { jsonOf } from './remember.js';

/** Encrypted content is base64, of which about five characters stand for a token. */
const CHARACTERS_PER_TOKEN = 5;

/** What OpenAI's Responses API is sent around a text that answers a shell's call. */
const SHELL_OUTPUT = '[{"stdout":"","stderr":"","outcome":{"type":"exit","exit_code":0}}]';

/** Counts a message: its text, calls, results and media. */
export function messageCounter(
  count: Tokenizer,
  given: TokenCosts | undefined,
  counting: MediaCounting,
): (message: ModelMessage) => number {
  const costs = given ?? {};
  const perMessage = costs.message ?? DEFAULT_COSTS.message;
  const countStrings = (...values: unknown[]): number =>
    values.reduce<number>((total, value) => total + (typeof value === 'string' ? count(value) : 0), 0);
  const countFiles = (files: readonly string[], type: 'image' | 'file'): number =>
    files.reduce((total, data) => total + countMedia({ type, data }, count, costs, counting), 0);

  /** What a provider's own tool made may hold whole files, which the model does not read as base64. */
  const countHosted = (value: unknown, type: 'image' | 'file'): number => {
    const { text, encrypted, files } = visibleJson(JSON.parse(jsonOf(value ?? null)));
    return count(text) + Math.ceil(encrypted / CHARACTERS_PER_TOKEN) + countFiles(files, type);
  };

  const countText = (part: { text: string; providerOptions?: ProviderOptions }): number => {
    const carried = part.providerOptions && carriedBy(part);
    if (!carried) {
      // An open model's full reasoning comes beside its summary, in the `content` of a Responses item.
      const { content } = fieldsOf(part.providerOptions, 'openai');
      return count(part.text) + (Array.isArray(content) ? countStrings(...content.map((item) => item?.text)) : 0);
    }
    const files = carried.media ? countFiles(visibleJson(carried.block).files, 'image') : 0;
    return count(part.text) + Math.ceil((carried.encrypted ?? 0) / CHARACTERS_PER_TOKEN) + files;
  };

  let geminiWrapper: number | undefined;
  /** The wrapper of a result counts with its call, because it is sent even after a budget has cleared the result. */
  const countResultWrapper = ({ toolCallId, providerOptions }: ToolCallPart, nameTokens: number): number => {
    const itemType = providerOptions?.openai?.itemType;
    if (itemType === 'shell_call') return count(SHELL_OUTPUT);
    // The text travels in a message of its own, and a computer's item gets a blank screenshot of two tokens.
    if (itemType === 'computer_call' || itemType === 'tool_search_call')
      return perMessage + count(resultCaption(toolCallId)) + 2;
    // Gemini is sent a role of one token, the tool's name and an object, in place of what `message` stands for.
    geminiWrapper ??= 1 + count('{"output":}') - perMessage;
    return Math.max(0, geminiWrapper + nameTokens);
  };

  const countCall = (call: ToolCallPart): number => {
    if (call.providerExecuted) return count(call.toolName) + countHosted(call.input, 'image');
    // OpenAI is sent the arguments as the model wrote them, and other providers are sent `input`.
    const stored = call.providerOptions?.openai?.arguments;
    const input = Math.max(count(jsonOf(call.input ?? {})), typeof stored === 'string' ? count(stored) : 0);
    const nameTokens = count(call.toolName);
    return nameTokens + input + countResultWrapper(call, nameTokens);
  };

  const countResult = ({ output, providerOptions }: ToolResultPart, isProviders: boolean): number => {
    if (output.type === 'execution-denied') return count(output.reason ?? DENIED);
    if (output.type !== 'content') {
      if (typeof output.value === 'string' && output.type.endsWith('text')) return count(output.value);
      return isProviders ? countHosted(output.value, 'file') : count(jsonOf(output.value));
    }
    let tokens = 0;
    for (const item of output.value) tokens += countPart(item, false);
    // `dropUnsupported` leaves a note in place of a result in which the provider can read nothing.
    if (output.value.length > 0 && output.value.every((item) => item.type !== 'text' || carriedBy(item)))
      tokens = Math.max(tokens, count(LEFT_OUT));
    // The texts of a failure may be joined by line breaks, or follow a line that says it failed.
    const isFailure = fieldsOf(providerOptions, 'anthropic').is_error === true;
    return tokens + (isFailure ? count(FAILED) + output.value.length : lineBreaksBetween(output.value));
  };

  const countPart = (part: MessagePart | ToolOutputItem, isProviders: boolean): number => {
    if ('text' in part) return countText(part);
    if (part.type === 'tool-call') return countCall(part);
    if (part.type === 'tool-result') return countResult(part, isProviders);
    if ('approvalId' in part) return 0;
    const { title = 'filename' in part && part.filename, context } = fieldsOf(part.providerOptions, 'anthropic');
    // Where a text file is sent as text, its title and its context each take a line.
    const heading = [title, context].map((line) => line && `${line}\n`);
    return countMedia(part, count, costs, counting) + countStrings(...heading);
  };

  return ({ role, content, providerOptions }) => {
    let tokens = perMessage;
    let results = 0;
    let visibleReasoning = 0;
    let encryptedLength = 0;
    if (providerOptions?.openai) {
      tokens += countStrings(providerOptions.openai.name);
      // Servers that imitate OpenAI keep signed or encrypted reasoning in further fields of the message.
      const { chatFields } = providerOptions.openai;
      if (chatFields) encryptedLength = jsonOf(chatFields).length;
    }
    if (typeof content === 'string') tokens += count(content);
    else {
      let previous = '';
      if (role === 'user') tokens += lineBreaksBetween(content);
      for (const part of content) {
        const size = countPart(part, role === 'assistant');
        if (part.type === 'reasoning') visibleReasoning += size;
        else tokens += size;
        // OpenAI is sent each result as a message.
        if (role === 'tool' && part.type === 'tool-result' && results++ > 0) tokens += perMessage;
        if (role !== 'assistant' || !part.providerOptions) continue;
        // The AI SDK repeats an item's encrypted content on each of its summaries.
        const encrypted = encryptedReasoningOf(part);
        if (encrypted !== previous) encryptedLength += encrypted.length;
        previous = encrypted;
      }
    }
    // The encrypted form holds all the reasoning, of which the visible text is a copy or a summary.
    return tokens + Math.max(visibleReasoning, Math.floor(encryptedLength / CHARACTERS_PER_TOKEN));
  };
}

/** Chat Completions servers are sent a list of texts as one string, with a line break between each two. */
function lineBreaksBetween(parts: readonly { type: string }[]): number {
  return parts.length > 1 && parts.every(({ type }) => type === 'text') ? parts.length - 1 : 0;
}

/** The fields of a stored block that go back to its provider as they came. */
function fieldsOf(providerOptions: ProviderOptions | undefined, provider: string): Record<string, unknown> {
  return (providerOptions?.[provider]?.fields ?? {}) as Record<string, unknown>;
}

/** A part's encrypted reasoning, or its signature, from which Anthropic and Google restore the reasoning. */
function encryptedReasoningOf(part: MessagePart): string {
  for (const fields of [carriedBy(part)?.block, ...Object.values(part.providerOptions!)]) {
    const found =
      fields?.reasoningEncryptedContent ?? fields?.redactedData ?? fields?.signature ?? fields?.thoughtSignature;
    if (typeof found === 'string') return found;
  }
  // Through Chat Completions, Gemini's signature is in a further field of the call.
  const chatFields = part.providerOptions!.openai?.chatFields;
  return chatFields ? jsonOf(chatFields) : '';
}
