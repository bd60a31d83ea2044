import { type Carried, carriedBy } from '../../model/messages/carried.js';
import type { MessagePart, ToolCallPart, ToolOutputItem, ToolResultPart } from '../../model/messages/messages.js';
import { FAILED } from '../../model/messages/placeholder.js';
import * as anthropic from '../anthropic/to-ai-sdk.js';
import * as gemini from '../gemini/ai-sdk-form.js';
import * as openai from '../openai-responses/to-ai-sdk.js';
import { type PreparedPart, type Refuse, stringOption } from '../writing/api-rules.js';
import { isFailure } from '../writing/tool-output.js';
import { textOfFile } from './write-media.js';

/** Whether the AI SDK has a form for another API's block. */
export function hasSdkForm(carried: Carried): boolean {
  const format = { anthropic, gemini, 'openai-responses': openai }[carried.api as string];
  return format?.hasSdkForm(carried) ?? false;
}

/** A part as the AI SDK's provider for its API would have stored it, which is the only form that the provider reads. */
export function toSdkParts(part: PreparedPart, call: ToolCallPart | undefined, refuse: Refuse): MessagePart[] {
  if (!part.providerOptions && part.type !== 'tool-result') return [part];
  const carried = carriedBy(part);
  if (carried?.api === 'ai-sdk') return [carried.block as unknown as MessagePart];
  checkNotUploaded(part, refuse);
  const converted = gemini.toSdkPart(
    anthropic.toSdkPart(part.type === 'tool-result' ? withSdkItems(part, refuse) : part, refuse),
  );
  return openai.toSdkParts(converted, call, refuse);
}

function withSdkItems(result: ToolResultPart, refuse: Refuse): ToolResultPart {
  if (result.output.type !== 'content') return result;
  const items = result.output.value.map((item) => toSdkItem(item, refuse));
  if (!isFailure(result)) return { ...result, output: { ...result.output, value: items } };
  // Only text can be an error there, so beside an image the words must say it.
  const texts = items.flatMap((item) => (item.type === 'text' ? item.text : []));
  if (texts.length === items.length) return { ...result, output: { type: 'error-text', value: texts.join('\n') } };
  return { ...result, output: { type: 'content', value: [{ type: 'text', text: FAILED }, ...items] } };
}

function toSdkItem(item: ToolOutputItem, refuse: Refuse): ToolOutputItem {
  checkNotUploaded(item, refuse);
  const carried = carriedBy(item);
  if (carried?.api === 'ai-sdk') return carried.block as unknown as ToolOutputItem;
  if (carried) {
    const providerOptions = { anthropic: { type: 'tool-reference', toolName: carried.block.tool_name } };
    return { type: 'custom', providerOptions } as unknown as ToolOutputItem;
  }
  // @ai-sdk/anthropic leaves out any file of a result but a PDF.
  if (item.type !== 'file-data' || item.mediaType !== 'text/plain') return item;
  return { type: 'text', text: textOfFile(item, item.data, refuse) };
}

function checkNotUploaded(part: PreparedPart | ToolOutputItem, refuse: Refuse): void {
  const isUploaded = ['openai', 'anthropic'].some((provider) => stringOption(part, provider, 'fileId'));
  if (isUploaded) throw refuse("a file is given by a provider's id", 'Give its URL or its bytes.');
}
