import type { TextPart } from './messages.js';

/** Content as a list of parts. A string becomes one text part, and a list is returned as it is. */
export function asParts<Part>(content: string | Part[]): (Part | TextPart)[];
export function asParts<Part>(content: string | readonly Part[]): readonly (Part | TextPart)[];
export function asParts(content: string | readonly unknown[]): readonly unknown[] {
  return typeof content === 'string' ? [{ type: 'text', text: content }] : content;
}
