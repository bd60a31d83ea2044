import type { FilePart, ImagePart, TextPart, ToolOutput, ToolOutputItem } from '../../model/messages/messages.js';
import { toJson } from '../../model/values/value-text.js';

/** A tool's output as one text, or as parts when it has several items. */
export function outputContent(output: ToolOutput): string | (TextPart | ImagePart | FilePart)[] {
  switch (output.type) {
    case 'text':
    case 'error-text':
      return output.value;
    case 'execution-denied':
      return output.reason ?? 'The call was denied.';
    case 'content':
      return output.value.length ? output.value.map(toPart) : '';
    default:
      return toJson(output.value, 0);
  }
}

/** Whether an output says that the tool did not do its work. */
export function isFailure({ type }: ToolOutput): boolean {
  return type === 'error-text' || type === 'error-json' || type === 'execution-denied';
}

function toPart(item: ToolOutputItem): TextPart | ImagePart | FilePart {
  if (item.type === 'text') return item;
  const source = 'url' in item ? item.url : item.data;
  if (item.type === 'image-url' || item.type === 'image-data') return { ...item, type: 'image', image: source };
  return { ...item, type: 'file', data: source, mediaType: item.mediaType ?? 'application/octet-stream' };
}
