import type { Node } from './node.js';
import { childrenOf, is } from './walk.js';

/** Whether a node prints nothing at all. */
export function isEmpty(node: Node): boolean {
  if (typeof node === 'string') return node === '';
  if (node === null) return true;
  if (Array.isArray(node)) {
    for (let index = 0; index < node.length; index++) if (!isEmpty(node[index]!)) return false;
    return true;
  }
  switch (node.kind) {
    case 'section':
      return node.shape.silent === true || (!node.shape.keepEmpty && isEmpty(node.content));
    case 'block':
      return !node.shape.keepEmpty && isEmpty(node.content);
    case 'tag':
    case 'part':
    case 'lazy':
    case 'locator':
    // A text that was cut to nothing keeps its tag, so that the model sees where the text stood.
    case 'cut':
      return false;
    case 'prose':
      return node.text === '';
    case 'omitted':
    case 'attributes':
      return true;
    case 'flow':
      return isEmpty(node.content) && node.layout.lines.every((line) => line.hollow);
    default:
      return isEmpty(node.content);
  }
}

/** Whether a node prints nothing because a budget inside it has dropped all that it held. */
export function wasEmptied(node: Node): boolean {
  return isEmpty(node) && holdsDropped(node);
}

function holdsDropped(node: Node): boolean {
  return is(node, 'omitted') ? 'dropped' in node : childrenOf(node).some(holdsDropped);
}
