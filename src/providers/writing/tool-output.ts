import type {
  FilePart,
  ImagePart,
  MessagePart,
  TextPart,
  ToolOutput,
  ToolOutputItem,
  ToolResultPart,
} from '../../model/messages/messages.js';
import { DENIED } from '../../model/messages/placeholder.js';
import { toJson } from '../../model/values/value-text.js';
import { storedFields } from './api-rules.js';

/** A tool's output as one text, or as parts when it has several items. */
export function outputContent(output: ToolOutput): string | (TextPart | ImagePart | FilePart)[] {
  switch (output.type) {
    case 'text':
    case 'error-text':
      return output.value;
    case 'execution-denied':
      return output.reason ?? DENIED;
    case 'content':
      return output.value.length ? output.value.map(toPart) : '';
    default:
      return toJson(output.value, 0);
  }
}

/** Whether a result says that the tool did not do its work. An output of several items says so in a field. */
export function isFailure(result: ToolResultPart): boolean {
  return /^(error-|execution-denied)/.test(result.output.type) || storedFields(result, 'anthropic')?.is_error === true;
}

/** Whether a result keeps its call open for later ones (`status` of `BetaToolResultBlockParam` in Anthropic's SDK). */
export function isRunning(part: MessagePart): boolean {
  return storedFields(part, 'anthropic')?.status === 'running';
}

function toPart(item: ToolOutputItem): TextPart | ImagePart | FilePart {
  if (item.type === 'text') return item;
  const source = 'url' in item ? item.url : item.data;
  if (item.type === 'image-url' || item.type === 'image-data') return { ...item, type: 'image', image: source };
  return { ...item, type: 'file', data: source, mediaType: item.mediaType ?? 'application/octet-stream' };
}
