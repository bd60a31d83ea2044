import { isEmpty } from '../../model/tree/is-empty.js';
import type { Node, SectionNode } from '../../model/tree/node.js';
import { childrenOf, is } from '../../model/tree/walk.js';

/** What prints after a history. */
export interface Following {
  /** A message with the role `user`. */
  userMessage: boolean;
  /** Text outside any message, which becomes a user's. */
  looseText: boolean;
  anything: boolean;
}

/** Looks at what prints after a section in a tree. The section is known by its shape, which its copies share. */
export function whatFollows(root: Node, { shape }: SectionNode): Following {
  const found: Following = { userMessage: false, looseText: false, anything: false };
  let isAfter = false;
  const noteText = (text: unknown, isInMessage: boolean): void => {
    if (!isAfter || (typeof text === 'string' && text.trim() === '')) return;
    found.anything = true;
    if (!isInMessage) found.looseText = true;
  };
  const visit = (node: Node, isInMessage: boolean): void => {
    if (is(node, 'section') && node.shape === shape) isAfter = true;
    else if (isEmpty(node)) return;
    else if (typeof node === 'string') noteText(node, isInMessage);
    else if (is(node, 'prose')) noteText(node.text, isInMessage);
    else if (is(node, 'part')) noteText(node, isInMessage || node.part.type.startsWith('tool'));
    else if (is(node, 'flow')) {
      for (const part of node.layout.lines.flatMap(({ parts }) => parts)) {
        if (typeof part === 'number') visit(node.content[part]!, isInMessage);
        // A closing tag only ends what stands around the history.
        else if (typeof part === 'string' || 'open' in part) noteText(part, isInMessage);
      }
    } else {
      const role = is(node, 'section') ? node.shape.role : undefined;
      if (isAfter && role === 'user') found.userMessage = true;
      if (is(node, 'tag')) noteText(node, isInMessage);
      for (const child of childrenOf(node)) visit(child, isInMessage || role !== undefined);
    }
  };
  visit(root, false);
  return found;
}
