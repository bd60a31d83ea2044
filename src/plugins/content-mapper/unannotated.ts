import type { Node } from 'acorn';
import type { Document } from '../../compile/parse.js';
import type { Span } from '../../compile/source.js';
import { childNodes, namesIn, type SyntaxNode } from '../../compile/syntax-tree.js';

/**
 * The places where `noImplicitAny` and the rules for modules would ask for what a prompt cannot say, as it is
 * JavaScript and is loaded by our own rules: a parameter, a look-up by a key, and the specifier of an import.
 */
export function unannotatedSpans({ tokens }: Document): Span[] {
  const spans: Span[] = [];
  const waiting = tokens.flatMap((token): Node | Node[] => {
    if (token.type === 'hole') return token.expression;
    if (token.type === 'statement') return token.program;
    return token.type === 'tag' ? token.attributes.flatMap(({ expression }) => expression ?? []) : [];
  }) as SyntaxNode[];
  for (const node of waiting) {
    if ('params' in node) {
      // The error for a rest parameter is at its dots.
      for (const one of node.params) spans.push({ start: one.start, end: one.start + 1 }, ...namesIn(one));
    } else if (node.type === 'MemberExpression' && node.computed && node.property.type !== 'Literal')
      spans.push({ start: node.start, end: node.start + 1 });
    else if ('source' in node && node.source) spans.push(node.source);
    for (const child of childNodes(node)) waiting.push(child);
  }
  return spans;
}
