import type { Role } from '../../model/messages/messages.js';
import type { PromptOptions } from '../../model/options/options.js';
import { estimateTokens } from '../../model/text/estimate-tokens.js';
import { isEmpty, wasEmptied } from '../../model/tree/is-empty.js';
import type { Node, SectionNode } from '../../model/tree/node.js';
import { childrenOf, is, mapChildren } from '../../model/tree/walk.js';
import { printRoot } from '../print/print.js';
import { createPrinter } from '../print/printer.js';

/** A section, a message, or something else that a budget could drop. */
export interface OutlineEntry {
  id: string | undefined;
  role: Role | undefined;
  /** How many entries enclose it. */
  depth: number;
  /** `excluded` is by `when`, by a variant or for having no content; `shortened` and `dropped` are by the budget. */
  status: 'included' | 'shortened' | 'dropped' | 'excluded';
  /** Its content, printed by itself. For one that was dropped, what it would have been. */
  content: string;
  /** The tokens in that content. They are counted when first read. */
  readonly tokens: number;
  /** Its own budget in tokens, if its `maxTokens` prop gives it one. */
  maxTokens?: number;
}

const SECTION: unique symbol = Symbol.for('promptree.section');

/** The section that an entry describes, for the tools that show more of it. */
export function sectionOf(entry: OutlineEntry): SectionNode | undefined {
  return (entry as { [SECTION]?: SectionNode })[SECTION];
}

/** Lists a tree's sections in document order. `tokensOf` may count one in another way than by its text. */
export function outlineOf(
  tree: Node,
  outer: PromptOptions,
  tokensOf?: (section: SectionNode) => number | undefined,
): OutlineEntry[] {
  const entries: OutlineEntry[] = [];
  const add = (entry: Omit<OutlineEntry, 'tokens'>, section?: SectionNode): void => {
    let tokens = section && tokensOf?.(section);
    entries.push({
      ...entry,
      ...(section?.maxTokens !== undefined && { maxTokens: section.maxTokens }),
      get tokens() {
        tokens ??= (outer.tokenizer ?? estimateTokens)(entry.content);
        return tokens;
      },
    });
    Object.defineProperty(entries.at(-1), SECTION, { value: section });
  };
  const visit = (node: Node, depth: number, dropped: boolean, options: PromptOptions): void => {
    if (is(node, 'omitted')) {
      if (node.dropped) visit(restored(node.dropped), depth, true, options);
      else add({ id: node.id, role: undefined, depth, status: 'excluded', content: '' });
      return;
    }
    let inner = depth;
    if (is(node, 'section') && isListed(node)) {
      const isEmptied = !node.shape.declares && wasEmptied(node);
      const content = printRoot(isEmptied ? undropped(node.content) : node.content, createPrinter(options));
      const isBlank = isEmpty(node) && !node.shape.declares && !isEmptied;
      const status = isBlank
        ? 'excluded'
        : dropped || isEmptied
          ? 'dropped'
          : isShortened(node)
            ? 'shortened'
            : 'included';
      add({ id: node.id, role: node.shape.role, depth: inner++, status, content }, node);
    }
    for (const child of childrenOf(node)) visit(child, inner, dropped, is(node, 'variant') ? node.options : options);
  };
  visit(tree, 0, false, outer);
  return entries;
}

/** Whether the outline has an entry for a section. */
export function isListed({ id, shape, priority, maxTokens }: SectionNode): boolean {
  return (id ?? shape.role ?? priority ?? maxTokens) !== undefined;
}

/** Dropped content as it would have been. An elastic section that was too large has held only a part of its own. */
function restored(node: Node): Node {
  return is(node, 'section') && node.elastic?.all && !node.shortened
    ? { ...node, content: node.elastic.all() }
    : mapChildren(node, restored);
}

function undropped(node: Node): Node {
  return is(node, 'omitted') && node.dropped ? restored(node.dropped) : mapChildren(node, undropped);
}

function isShortened(node: Node): boolean {
  return (
    (is(node, 'section') && node.shortened) ||
    (is(node, 'omitted') && 'dropped' in node) ||
    is(node, 'cut') ||
    childrenOf(node).some(isShortened)
  );
}
