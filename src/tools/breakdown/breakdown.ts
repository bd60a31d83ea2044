import { readMedia } from '../../engine/fit/read-media.js';
import { printRoot } from '../../engine/print/print.js';
import { createPrinter } from '../../engine/print/printer.js';
import { measureMessages } from '../../engine/render/measure.js';
import { isListed, type OutlineEntry, outlineOf, sectionOf } from '../../engine/render/outline.js';
import { FITTED, type FittedTree, type RenderResult } from '../../engine/render/result.js';
import { estimateTokens } from '../../model/text/estimate-tokens.js';
import { holesIn, type Line } from '../../model/tree/layout.js';
import type { FlowNode, Node, SectionNode } from '../../model/tree/node.js';
import { childrenOf, is, mapChildren } from '../../model/tree/walk.js';

/** A part of a prompt, with its tokens and what became of it. */
export interface Part extends Pick<OutlineEntry, 'depth' | 'status' | 'tokens'> {
  label: string;
  /** What makes it a scope of a budget, as in `max 500, isolated`. Empty for any other part. */
  scope: string;
}

const PROSE = '(prose)';

/** A result's outline, with entries for what that leaves out: the outermost tags, and the prose outside any section. */
export function breakdownOf(result: RenderResult): Part[] {
  const { tree, options } = (result as unknown as { [FITTED]: FittedTree })[FITTED];
  const withTags = tagsAsSections(scopesAsSections(tree));
  // A history counts as the messages that are sent. In text, a call would count with tags that are never sent.
  const { ofTree } = measureMessages(options, { readMedia });
  const asMessages = (section: SectionNode): number | undefined => (holdsStored(section) ? ofTree(section) : undefined);
  const parts = outlineOf(withTags, options, asMessages).map((entry): Part => {
    const { id, role, depth, status, tokens } = entry;
    const section = sectionOf(entry);
    return { label: id ?? role ?? unnamedLabel(section), scope: scopeLabel(section), depth, status, tokens };
  });
  const prose = printRoot(withoutSections(withTags), createPrinter(options)).trim();
  if (prose === '') return parts;
  return [
    ...parts,
    { label: PROSE, scope: '', depth: 0, status: 'included', tokens: (options.tokenizer ?? estimateTokens)(prose) },
  ];
}

const holdsStored = (node: Node): boolean =>
  (is(node, 'section') && node.shape.message !== undefined) || childrenOf(node).some(holdsStored);

function unnamedLabel(section: SectionNode | undefined): string {
  return `(${section?.shape.title ?? 'unnamed'})`;
}

/** Says how a section limits or orders the content inside it. */
export function scopeLabel(section: SectionNode | undefined): string {
  const { maxTokens, isolate, share } = section ?? {};
  const limit = maxTokens !== undefined && `max ${maxTokens.toLocaleString('en')}`;
  return [limit, isolate && 'isolated', share && 'shared'].filter(Boolean).join(', ');
}

/** The tree with a section for each budget that has none, which is that of a `Truncate` or a variant. */
function scopesAsSections(node: Node): Node {
  const mapped = mapChildren(node, scopesAsSections);
  if (!is(node, 'scope') || node.owner === 'section' || node.maxTokens === Infinity) return mapped;
  const shape = { title: node.owner === 'text' ? 'truncate' : 'variant' };
  return { ...sectionFor('', mapped), id: undefined, shape, maxTokens: node.maxTokens };
}

function sectionFor(name: string, content: Node): SectionNode {
  const unset = {
    attributes: undefined,
    priority: undefined,
    fallback: undefined,
    site: undefined,
    constant: undefined,
  };
  return { kind: 'section', shape: {}, id: `<${name}>`, cache: false, ...unset, content };
}

/** The tree with a section around each tag that stands in no other and in no section, though it may in a message. */
function tagsAsSections(node: Node): Node {
  if (is(node, 'tag')) return sectionFor(node.name, node);
  if (is(node, 'flow')) return flowWithSections(node);
  return is(node, 'section') && isListed(node) && node.shape.role === undefined
    ? node
    : mapChildren(node, tagsAsSections);
}

/** An author's tag is some parts of a layout. Each outermost one becomes a hole that holds a layout of those parts. */
function flowWithSections(flow: FlowNode): Node {
  const content = [...flow.content];
  const outside: Line[] = [];
  let inside: Line[] = [];
  let depth = 0;
  for (const line of flow.layout.lines) {
    (depth > 0 ? inside : outside).push({ ...line, parts: [] });
    for (const part of line.parts) {
      const tag = typeof part === 'object' && !part.code ? part : undefined;
      if (tag && 'open' in tag && tag.paired && depth++ === 0) inside = [{ ...line, gap: '', parts: [] }];
      if (typeof part === 'number' && depth === 0) content[part] = tagsAsSections(content[part]!);
      (depth > 0 ? inside : outside).at(-1)!.parts.push(part);
      if (!tag || !('close' in tag) || --depth > 0) continue;
      const holes = new Set(inside.flatMap(holesIn));
      const own = flow.content.map((value, index) => (holes.has(index) ? value : null));
      for (const index of holes) content[index] = null;
      const section = sectionFor(tag.close, {
        kind: 'flow',
        layout: { ...flow.layout, lines: inside, tail: '' },
        content: own,
      });
      outside.at(-1)!.parts.push(content.push(section) - 1);
    }
  }
  // The outline lists sections in the order of the holes, so those are numbered anew.
  const order = outside.flatMap(holesIn);
  const renumber = (hole: number): number => order.indexOf(hole);
  const lines = outside.map((line) => ({
    ...line,
    parts: line.parts.map((part) => {
      if (typeof part !== 'object' || 'close' in part) return typeof part === 'number' ? renumber(part) : part;
      return {
        ...part,
        head: part.head.map((piece) => (typeof piece === 'string' ? piece : { ...piece, hole: renumber(piece.hole) })),
      };
    }),
  }));
  return { kind: 'flow', layout: { ...flow.layout, lines }, content: order.map((hole) => content[hole]!) };
}

function withoutSections(node: Node): Node {
  return is(node, 'section') && isListed(node) ? null : mapChildren(node, withoutSections);
}
