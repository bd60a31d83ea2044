// Lays a template out as `.mdx`. A block becomes tags on lines of their own where that changes only blank lines.
// Any other block stays inside its line, and white space that the dialect would take for layout becomes an entity.

import { isPlainPath, valuesInContainers } from './containers.js';
import { type Expression, literal, not, operand } from './expression.js';
import { holdsMessage } from './messages.js';
import type { Reader } from './reader.js';
import { type Binding, type Branch, bodiesOf, holds, joinTexts, type Node } from './template.js';

/** Text of the template, which may still need escapes; one token of the dialect; or a component's content, to be indented. */
export type Piece = string | Code | { content: Piece[] };

/** A token of the dialect. */
export interface Code {
  code: string;
  isValue?: boolean;
}

/** What lies on one side of a place: other content, white space and then a line break, or a line break. */
type Edge = 0 | 1 | 2;
const [CONTENT, SPACE, BREAK] = [0, 1, 2] as const;
const SIDES = ['start', 'end'] as const;
type Side = (typeof SIDES)[number];

/** The least that can be seen of a node from one side, with `beyond` on its far side. */
function edgeOf(node: Node, side: Side, beyond: Edge): Edge {
  if (node.kind === 'role' || (node.kind === 'element' && node.isMessage)) return BREAK;
  if (node.kind === 'text') {
    const { text } = node;
    const step = side === 'start' ? 1 : -1;
    const first = side === 'start' ? 0 : text.length - 1;
    let at = first;
    while (text[at] === ' ' || text[at] === '\t') at += step;
    if (text[at] === undefined) return Math.min(SPACE, beyond) as Edge;
    return text[at] !== '\n' ? CONTENT : at === first ? BREAK : SPACE;
  }
  if (node.kind === 'include' && node.indent) return Math.min(SPACE, edgeOfAll(node.body, side, beyond)) as Edge;
  const bodies = bodiesOf(node);
  if (bodies.length === 0) return CONTENT;
  return Math.min(beyond, ...bodies.map((body) => edgeOfAll(body, side, beyond))) as Edge;
}

function edgeOfAll(nodes: readonly Node[], side: Side, beyond: Edge): Edge {
  const step = (edge: Edge, node: Node): Edge => edgeOf(node, side, edge);
  return side === 'start' ? nodes.reduceRight(step, beyond) : nodes.reduce(step, beyond);
}

/** Whether a line break between two edges would add only a blank line. */
const canBreak = (left: Edge, right: Edge): boolean => left + right >= BREAK;

/** Whether a block's tags can have lines of their own, however often each of its bodies prints. */
function fitsLines(node: Node, before: Edge, after: Edge): boolean {
  const fits = (body: Node[]): boolean => {
    const [start, end] = [edgeOfAll(body, 'start', BREAK), edgeOfAll(body, 'end', BREAK)];
    return canBreak(before, start) && canBreak(end, after) && (node.kind !== 'each' || canBreak(end, start));
  };
  return canBreak(before, after) && bodiesOf(node).every(fits);
}

const isMultiline = (node: Node): boolean => holds(node, (one) => one.kind === 'text' && one.text.includes('\n'));
const holdsValue = (node: Node): boolean => holds(node, (one) => one.kind === 'print' && !one.isNumber);
const canPrint = (node: Node): boolean =>
  !/^(?:if|each|include)$/.test(node.kind) || bodiesOf(node).some((body) => body.length > 0);

/** A prompt drops its blank first and last lines, which would join the text around the partial to the wrong line. */
function canShareLine(body: readonly Node[]): boolean {
  const isSpace = (node: Node): boolean => node.kind === 'text' && /\n|^\s+$/.test(node.text);
  const hasText = (nodes: readonly Node[], pattern: RegExp): boolean => {
    const found = nodes.find((node) => isMultiline(node) || (node.kind === 'text' && /\S/.test(node.text)));
    return found?.kind === 'text' && pattern.test(found.text);
  };
  if (body[0]?.kind === 'text' && /^\s/.test(body[0].text)) return false;
  if (!body.some((node) => holds(node, isSpace))) return true;
  return hasText(body, /^[ \t]*\S/) && hasText(body.toReversed(), /\S[ \t]*$/);
}

const entity = (mark: string): Code => ({ code: `&#${mark.charCodeAt(0)};` });

/** Writes the nodes of a file, as text and tokens. */
export function writeBody(reader: Reader, nodes: readonly Node[]): (string | Code)[] {
  const writer = new Writer(reader, valuesInContainers(nodes));
  const { bindings } = reader.scopes[0]!;
  const body = writer.lines(nodes);
  const flat: (string | Code)[] = [];
  const add = (pieces: readonly Piece[], indent: string): void => {
    for (const [index, piece] of pieces.entries()) {
      // A blank line gets no indentation, and a line break that ends the content starts a blank line.
      const lineBreaks = index === pieces.length - 1 ? /\n(?!\n|$)/g : /\n(?!\n)/g;
      if (typeof piece === 'string') flat.push(piece.replace(lineBreaks, `\n${indent}`));
      else if ('content' in piece) add(joinStrings(piece.content), `${indent}  `);
      else flat.push(piece);
    }
  };
  add(bindings.length > 0 ? withBindings(bindings, trimLines(body, true), block) : body, '');
  return flat;
}

class Writer {
  private readonly reader: Reader;
  private readonly contained: ReadonlySet<Node>;

  constructor(reader: Reader, contained: ReadonlySet<Node>) {
    this.reader = reader;
    this.contained = contained;
  }

  /** Writes nodes that start at the start of a line, and end at the end of a line. */
  lines(original: readonly Node[]): Piece[] {
    const nodes = joinTexts(original.filter(canPrint));
    const afters: Edge[] = [];
    for (let index = nodes.length - 1, edge: Edge = BREAK; index >= 0; edge = edgeOf(nodes[index--]!, 'start', edge))
      afters[index] = edge;
    const pieces: Piece[] = [];
    let before: Edge = BREAK;
    /** Set while the last piece is a block, whose line has not been ended. */
    let open: { dropsLine: boolean } | undefined;
    /** The index of the text that holds the indentation of the current line. */
    let indentation: number | undefined;
    /** Whether the template's own text has more than white space on the current line. */
    let hasText = false;
    for (const [index, node] of nodes.entries()) {
      const after = afters[index]!;
      const isSpread = node.kind !== 'text' && isMultiline(node);
      const isBlock: boolean = holdsMessage(node) || (isSpread && fitsLines(node, before, after));
      const written = isBlock ? this.asLines(node, before) : this.inLine(node, before, after);
      if (open?.dropsLine && typeof written[0] === 'string') written[0] = written[0].replace(/^[ \t]*\n/, '');
      if (open) pieces.push('\n');
      // A value of several lines that starts a line would start at column 0.
      const needsIndentation = isSpread || (!hasText && holdsValue(node));
      if (isBlock) startLine(pieces);
      else if (needsIndentation && indentation !== undefined) keepIndentation(pieces, indentation);
      if (isBlock || needsIndentation) indentation = undefined;
      else if (node.kind === 'text' && (open || index === 0 || node.text.includes('\n'))) indentation = pieces.length;
      for (const piece of written) pieces.push(piece);
      const keepsLine = this.reader.removesTagLines && node.kind !== 'include' && edgeOf(node, 'end', BREAK) === BREAK;
      open = isBlock ? { dropsLine: !keepsLine } : undefined;
      if (node.kind === 'text')
        hasText = /\S/.test(node.text.slice(node.text.lastIndexOf('\n') + 1)) || (hasText && !node.text.includes('\n'));
      else if (isBlock) hasText = false;
      before = isBlock ? BREAK : edgeOf(node, 'end', before);
    }
    return pieces;
  }

  /** Writes the content of a block that stands inside a line. */
  private insideLine(original: readonly Node[]): Piece[] {
    const nodes = joinTexts(original.filter(canPrint));
    return nodes.flatMap((node, index): Piece[] => {
      if (node.kind !== 'text') return this.inLine(node, CONTENT, CONTENT);
      // The dialect drops a line that prints only white space, and the line break with it.
      if (/^[ \t]+$/.test(node.text)) return [{ code: `{${literal(node.text).code}}` }];
      const start = node.text.length - node.text.trimStart().length;
      const end = Math.max(start, node.text.trimEnd().length);
      const spelt = (space: string): Piece[] => [...space].map((mark) => (mark === '\n' ? entity(mark) : mark));
      const pieces = [...spelt(node.text.slice(0, start)), node.text.slice(start, end), ...spelt(node.text.slice(end))];
      if (index === nodes.length - 1 || !isMultiline(nodes[index + 1]!)) return pieces;
      return pieces.flatMap((piece) => (typeof piece === 'string' ? withoutLastIndentation(piece) : piece));
    });
  }

  private asLines(node: Node, before: Edge): Piece[] {
    const keepsFirstLine = this.reader.removesTagLines && before === BREAK && node.kind !== 'role';
    const content = (body: Node[]): Piece[] => trimLines(this.lines(body), node.kind === 'role', keepsFirstLine);
    switch (node.kind) {
      case 'if':
        return conditions(node.branches).flatMap(({ when, body }, index) => [
          ...(index > 0 ? ['\n'] : []),
          ...block('Let', ` when={${when}}`, content(body)),
        ]);
      case 'each': {
        const [only, second] = node.body.filter((one) => one.kind !== 'text' || /\S/.test(one.text));
        if (only?.kind === 'print' && !only.isNumber && !second)
          this.reader.notes.add(
            `The loop over \`${node.items}\` prints no blank line for an empty item. To keep those lines, print the list with .join('\\n').`,
          );
        // An item that starts and ends with a line break loses both, and `Each` puts back only one.
        const isSpaced =
          !keepsFirstLine &&
          !holdsMessage(node) &&
          SIDES.every((side) => edgeOfAll(node.body, side, BREAK) !== CONTENT);
        return block(
          'Each',
          ` items={${node.items}} as="${node.as}"${isSpaced ? " separator={'\\n\\n'}" : ''}`,
          withBindings(node.bindings, content(node.body), block),
        );
      }
      case 'role':
        return block(node.component, node.props ?? '', content(node.body));
      case 'include':
        return [node.indent, { code: node.tag }];
      default:
        return this.inLine(node, BREAK, BREAK);
    }
  }

  private inLine(node: Node, before: Edge, after: Edge): Piece[] {
    const content = (body: Node[]): Piece[] => this.insideLine(body);
    switch (node.kind) {
      case 'text':
        return [node.text];
      case 'print': {
        const needsCall = this.contained.has(node) && !node.isNumber && isPlainPath(node.code);
        return [{ code: `{${needsCall ? this.reader.throughCall(node) : node.code}}`, isValue: true }];
      }
      case 'problem':
        return [{ code: `{NOT_CONVERTED(${literal(`line ${node.line}: ${node.message}`).code})}` }];
      case 'if': {
        const [yes, no] = [0, 1].map((index) => phrase(node.branches[index]?.body ?? []));
        const [first, second] = node.branches;
        if (yes && no && !second?.when) return [{ code: `{${operand(first!.when!)} ? ${yes} : ${no}}` }];
        return conditions(node.branches).flatMap(({ when, body }) => inline('Let', ` when={${when}}`, content(body)));
      }
      case 'each':
        return inline(
          'Each',
          ` items={${node.items}} as="${node.as}" separator=""`,
          withBindings(node.bindings, content(node.body), inline),
        );
      case 'include': {
        if (canShareLine(node.body) || fitsLines(node, before, after)) return [node.indent, { code: node.tag }];
        const message = 'a partial that shares its line, and whose first or last line may be blank';
        return this.inLine(this.reader.problem(node.line, message), before, after);
      }
      case 'element':
        return [{ code: node.tag }];
      case 'role':
        return this.asLines(node, before);
    }
  }
}

/** A body of a few plain words, as a string in JavaScript. */
function phrase(body: readonly Node[]): string | undefined {
  const [only = { kind: 'text', text: '' }, second] = body;
  const isPhrase = only.kind === 'text' && !second && /^[^<>{}\\\n/`|&]{0,60}$/.test(only.text);
  return isPhrase ? literal(only.text).code : undefined;
}

/** The branches that have content, each with a condition that rules out the branches before it. */
function conditions(branches: readonly Branch[]): { when: string; body: Node[] }[] {
  const earlier: Expression[] = [];
  return branches.flatMap(({ when, body }) => {
    const all = when ? [...earlier, when] : [...earlier];
    if (when) earlier.push(not(when));
    return body.length > 0 ? [{ when: all.length === 1 ? all[0]!.code : all.map(operand).join(' && '), body }] : [];
  });
}

/** Puts content inside one `Let` for each level of bindings. */
function withBindings(bindings: readonly Binding[], content: Piece[], wrap: typeof block): Piece[] {
  const levels = new Map<number, string>();
  for (const { name, code, level } of bindings) levels.set(level, `${levels.get(level) ?? ''} ${name}={${code}}`);
  return [...levels].sort(([a], [b]) => b - a).reduce((inner, [, props]) => wrap('Let', props, inner), content);
}

function block(name: string, props: string, content: Piece[]): Piece[] {
  return [{ code: `<${name}${props}>` }, indented(['\n', ...content]), '\n', { code: `</${name}>` }];
}

function inline(name: string, props: string, content: Piece[]): Piece[] {
  return [{ code: `<${name}${props}>` }, indented(content), { code: `</${name}>` }];
}

/** Indents content. A component loses its content's common indentation, so one line must have none of its own. */
function indented(content: readonly Piece[]): Piece {
  const pieces = joinStrings(content);
  const starts = (pattern: RegExp, atEnd: RegExp): number =>
    pieces.findIndex(
      (piece, index) =>
        typeof piece === 'string' && (pattern.test(piece) || (index + 1 < pieces.length && atEnd.test(piece))),
    );
  const index = starts(/\n[^ \t\n]/, /\n$/) < 0 ? starts(/\n[ \t]+[^ \t\n]/, /\n[ \t]+$/) : -1;
  if (index >= 0) {
    const piece = pieces[index] as string;
    const at = piece.search(/\n[ \t]+(?:[^ \t\n]|$)/) + 1;
    pieces.splice(index, 1, piece.slice(0, at), entity(piece[at]!), piece.slice(at + 1));
  }
  return { content: pieces };
}

/** The later lines of a component take the indentation of its first line, unless an entity starts that line. */
function keepIndentation(pieces: Piece[], index: number): void {
  pieces.splice(index, 1, ...withoutLastIndentation(pieces[index] as string));
}

function withoutLastIndentation(text: string): Piece[] {
  const at = text.lastIndexOf('\n') + 1;
  return /[ \t]/.test(text[at] ?? '') ? [text.slice(0, at), entity(text[at]!), text.slice(at + 1)] : [text];
}

function joinStrings(content: readonly Piece[]): Piece[] {
  const pieces: Piece[] = [];
  for (const piece of content) {
    if (typeof piece === 'string' && typeof pieces.at(-1) === 'string') pieces[pieces.length - 1] += piece;
    else if (piece) pieces.push(piece);
  }
  return pieces;
}

/** Ends the line of the last piece, or removes that line if it is blank. */
function startLine(pieces: Piece[]): void {
  let tail = '';
  while (typeof pieces.at(-1) === 'string') tail = pieces.pop() + tail;
  const lineStart = tail.lastIndexOf('\n') + 1;
  const isBlank = /^[ \t]*$/.test(tail.slice(lineStart)) && (lineStart > 0 || pieces.length === 0);
  const ended = isBlank ? tail.slice(0, lineStart) : `${tail}\n`;
  if (ended) pieces.push(ended);
}

/** Removes the line breaks that end a block's opening line and start its closing line, or else all blank lines there. */
function trimLines(content: readonly Piece[], all: boolean, keepsFirstLine = false): Piece[] {
  const pieces = joinStrings(content);
  if (typeof pieces[0] === 'string' && !keepsFirstLine) pieces[0] = pieces[0].replace(all ? /^\s*\n/ : /^[ \t]*\n/, '');
  const last = pieces.at(-1);
  if (typeof last === 'string') {
    const blank = last.slice(last.trimEnd().length);
    const cut = all ? blank.indexOf('\n') : blank.lastIndexOf('\n');
    if (cut >= 0) pieces[pieces.length - 1] = last.slice(0, last.length - blank.length + cut);
  }
  return pieces;
}
