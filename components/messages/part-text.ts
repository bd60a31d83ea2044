import {
  joined,
  type MessagePart,
  type SectionShape,
  section,
  type ToolResultPart,
  toJson,
} from 'promptree/primitives';
import type { ReactNode } from 'react';
import { mediaReference } from './media-reference.js';

const REASONING: SectionShape = { name: 'reasoning' };

/** What stands for a message's content in string output. */
export function contentText(content: string | readonly MessagePart[]): ReactNode {
  return typeof content === 'string' ? content : joined('\n', content.map(partText));
}

/** What stands for one part in string output. */
export function partText(part: MessagePart): ReactNode {
  switch (part.type) {
    case 'text':
      return part.text;
    case 'reasoning':
      return section({}, REASONING, part.text);
    case 'image':
      return mediaReference('image', part.image, undefined, part.mediaType);
    case 'file':
      return mediaReference('attachment', part.data, part.filename, part.mediaType);
    case 'tool-call':
      return section({}, toolShape(part), toJson(part.input, 0));
    case 'tool-result':
      return section({}, toolShape(part, isError(part)), outputText(part));
    default:
      // Approvals pass between an application and the AI SDK. No model reads them.
      return null;
  }
}

/** The section that stands for a call or a result. */
export function toolShape(
  part: { type: string; toolCallId: string; toolName: string },
  hasFailed = false,
): SectionShape {
  const attributes = { id: part.toolCallId, name: part.toolName, error: hasFailed || undefined };
  return { name: part.type, attributes, keepEmpty: true };
}

/** An output of several items has no error form of its own, so a field says it. */
function isError({ output, providerOptions }: ToolResultPart): boolean {
  const fields = providerOptions?.anthropic?.fields as { is_error?: boolean } | undefined;
  return output.type.startsWith('error') || fields?.is_error === true;
}

function outputText({ output, providerOptions }: ToolResultPart): ReactNode {
  if (output.type === 'execution-denied') return output.reason ?? 'The call was denied.';
  if (output.type === 'text' || output.type === 'error-text') return output.value;
  if (output.type !== 'content') {
    return providerOptions?.anthropic?.blockType
      ? JSON.stringify(output.value, withoutOpaque)
      : toJson(output.value, 0);
  }
  const items = output.value.map((item) => {
    if (item.type === 'text') return item.text;
    const kind = item.type.startsWith('image') ? 'image' : 'attachment';
    return 'url' in item ? mediaReference(kind, item.url) : mediaReference(kind, item.data, undefined, item.mediaType);
  });
  return joined('\n', items);
}

/** What Anthropic's own tools return holds encrypted pages and whole PDFs, which say nothing as text. */
function withoutOpaque(this: { type?: unknown }, key: string, value: unknown): unknown {
  return key.startsWith('encrypted_') || (key === 'data' && this.type === 'base64') ? undefined : value;
}
