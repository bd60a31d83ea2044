import { isEmpty } from '../../model/tree/is-empty.js';
import type { Line, Part } from '../../model/tree/layout.js';
import type { FlowNode, Node, ProseNode } from '../../model/tree/node.js';
import { is, mapChildren } from '../../model/tree/walk.js';
import { restoreItems, splitMarkers } from './line-markers.js';

/** A range of a tree's flat text, from its first offset up to its second. */
export type Range = readonly [start: number, end: number];

/** Stands in the flat text for markup that is kept or lost whole: the start of a tag, a block or an image. */
const MARKUP = '\ufffc';

/** What to do with the text and the containers of a tree, as a walk meets them in order. */
interface Visitor {
  /** The offset that the walk has reached. */
  at: number;
  /** Gives what is left of a run of the author's text, or of a value. */
  text(text: string): string;
  /** Passes over what the layout adds. */
  skip(text: string): void;
  /** Whether everything since an offset is lost. */
  isLost(start: number): boolean;
  /** Whether the marker could make a closing tag. It is a prop's text, so the prose that it lands in is then guarded. */
  guarded: boolean;
}

/** A tree's text in one string, and where the runs of it lie that can be cut. */
export function flatten(tree: Node): { text: string; runs: Range[] } {
  const flat = { text: '', runs: [] as Range[] };
  const visitor: Visitor = {
    at: 0,
    text(text) {
      if (text) flat.runs.push([visitor.at, visitor.at + text.length]);
      visitor.skip(text);
      return text;
    },
    skip(text) {
      flat.text += text;
      visitor.at += text.length;
    },
    isLost: () => false,
    guarded: false,
  };
  walk(tree, visitor);
  return flat;
}

/**
 * The tree with only the `kept` ranges of its flat text, which are in order. What encloses kept text stays.
 * The marker goes in at `markerAt`, which lies in a run or at its edge.
 */
export function cut(tree: Node, kept: readonly Range[], marker: string, markerAt: number): Node {
  let next = 0;
  let keptUpTo = 0;
  let isMarked = false;
  const advance = (length: number, keep: (from: number, to: number) => void): void => {
    const start = visitor.at;
    visitor.at += length;
    for (; next < kept.length && kept[next]![0] < visitor.at; next++) {
      const [from, to] = [Math.max(kept[next]![0], start), Math.min(kept[next]![1], visitor.at)];
      if (from < to) keep(from - start, to - start);
      if (kept[next]![1] > visitor.at) break;
    }
  };
  const visitor: Visitor = {
    at: 0,
    text(text) {
      const offset = markerAt - visitor.at;
      let pending = !isMarked && text && offset >= 0 && offset <= text.length ? marker : undefined;
      isMarked ||= pending !== undefined;
      let left = '';
      advance(text.length, (from, to) => {
        if (from >= offset && pending !== undefined) [left, pending] = [left + pending, undefined];
        left += text.slice(from, to);
      });
      left += pending ?? '';
      if (left) keptUpTo = visitor.at;
      return left;
    },
    skip: (text) =>
      advance(text.length, () => {
        keptUpTo = visitor.at;
      }),
    isLost: (start) => keptUpTo <= start,
    guarded: /[</]/.test(marker),
  };
  return walk(tree, visitor);
}

function walk(node: Node, visitor: Visitor): Node {
  if (node === null) return null;
  if (typeof node === 'string') return visitor.text(node);
  if (Array.isArray(node))
    return isPipe(node[0]) ? walkRow(node, visitor) : mapChildren(node, (child) => walk(child, visitor));
  const start = visitor.at;
  switch (node.kind) {
    case 'omitted':
    case 'attributes':
      return node;
    case 'prose': {
      const text = visitor.text(node.text);
      return text === node.text ? node : { ...node, text, guarded: node.guarded || visitor.guarded };
    }
    case 'flow':
      return walkFlow(node, visitor);
    case 'joined': {
      const content = mapChildren(node.content, (item) => {
        if (visitor.at > start) visitor.skip(node.separator.includes('\n') ? '\n' : ' ');
        return walk(item, visitor);
      }) as Node[];
      return content === node.content ? node : { ...node, content };
    }
    case 'part':
      visitor.skip(MARKUP);
      return visitor.isLost(start) ? null : node;
    case 'raw':
    case 'traced':
    case 'scope':
    case 'cut':
    case 'variant':
    case 'deferred':
      return mapChildren(node, (child) => walk(child, visitor));
    default: {
      visitor.skip(MARKUP);
      const left = mapChildren(node, (child) => walk(child, visitor));
      if (node.kind !== 'section') return visitor.isLost(start) ? null : left;
      if (visitor.isLost(start)) return { kind: 'omitted', id: node.id, dropped: node };
      return left === node ? node : { ...(left as typeof node), shortened: true };
    }
  }
}

/** A row of `Table` keeps each of its pipes if anything after the pipe stays, so that every value keeps its column. */
function walkRow(row: Node[], visitor: Visitor): Node {
  const walked = row.map((node) => {
    const start = visitor.at;
    if (!isPipe(node)) return { node: walk(node, visitor) };
    visitor.skip(node.text);
    return { node, start };
  });
  const left = walked.map(({ node, start }) => (start !== undefined && visitor.isLost(start) ? null : node));
  return left.every((node, index) => node === row[index]) ? row : left;
}

function isPipe(node: Node | undefined): node is ProseNode {
  return node !== undefined && is(node, 'prose') && !node.site && node.text.trim() === '|';
}

/** An author's tag is two parts of a layout. Both stay if anything from one to the other does. */
function walkFlow(node: FlowNode, visitor: Visitor): Node {
  const content = [...node.content];
  const open: { name: string; start: number; parts: Part[]; index: number }[] = [];
  let isChanged = false;
  const walkPart = (part: Part, parts: Part[]): Part => {
    const start = visitor.at;
    if (typeof part === 'string') return visitor.text(part);
    if (typeof part === 'number') {
      content[part] = walk(content[part]!, visitor);
      isChanged ||= content[part] !== node.content[part];
      return part;
    }
    // A fence stands in the flat text as itself, so that no cut falls on its line.
    visitor.skip(!part.code ? MARKUP : 'open' in part ? part.open : part.text);
    if ('open' in part) {
      if (part.paired) open.push({ name: part.open, start, parts, index: parts.length });
      return part.paired || !visitor.isLost(start) ? part : '';
    }
    const [partner] = open.splice(
      open.findLastIndex(({ name }) => name === part.close),
      1,
    );
    if (!visitor.isLost(partner!.start)) return part;
    partner!.parts[partner!.index] = '';
    return '';
  };
  const textOf = (part: Part): string =>
    typeof part === 'number' ? flatten(node.content[part]!).text : (part as string);
  const rows = node.layout.lines.map((line, index) => {
    if (index > 0) visitor.skip('\n');
    const parts: Part[] = [];
    const given: Part[] = [];
    const markers: { index: number; start: number }[] = [];
    for (const { part, isMarker } of splitMarkers(line, textOf)) {
      given.push(part);
      if (isMarker) {
        markers.push({ index: parts.length, start: visitor.at });
        visitor.skip(textOf(part));
      }
      parts.push(isMarker ? part : walkPart(part, parts));
    }
    // A marker stays if anything after it on its line does.
    for (const { index, start } of markers) if (visitor.isLost(start)) parts[index] = '';
    return { parts, given };
  });
  const lines = node.layout.lines.map((line, index): Line => {
    const { parts: left, given } = rows[index]!;
    if (left.every((part, at) => part === given[at])) return line;
    isChanged = true;
    const parts = left.filter((part) => part !== '');
    return {
      ...line,
      parts,
      hollow: parts.every((part) => typeof part === 'number'),
      guarded: line.guarded || visitor.guarded,
    };
  });
  if (!isChanged) return node;
  restoreItems(node.layout.lines, lines, textOf, (hole) => !isEmpty(content[hole]!));
  return { ...node, layout: { ...node.layout, lines, tail: '' }, content };
}
