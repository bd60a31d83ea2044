// MDX's parser copies all that it has read whenever a list or a quote ends, so its time grows with the square of a
// page's length. A long page is therefore parsed a few blocks at a time, and the trees are joined.
import type { Source } from '../source.js';
import { positionOf } from './as-written.js';
import { type MarkdownNode, nodesIn, spanOf } from './markdown-tree.js';

/** The default of the option `maxBlockSize`, in characters. */
const MAX_BLOCK_SIZE = 256 * 1024;

/** How many characters are parsed at a time, unless one block is longer. */
const PIECE_SIZE = 8 * 1024;

/** How often a piece that ends inside a tag or an expression is shortened, before a longer piece is tried. */
const MAX_RETRIES = 6;

/** Stands before each piece, so that no plug-in takes a rule at the piece's start for front matter. */
const PREFIX = '#\n\n';

/** MDX's parser, and how to use it on a long page. */
export interface PieceParser {
  /** The source's text, with the front matter blanked. */
  text: string;
  parse(text: string): MarkdownNode;
  /** The line that an error of `parse` is about. */
  lineOf(error: unknown): number;
  maxBlockSize?: number | undefined;
  pieceSize?: number;
}

/** The top-level blocks that start between two offsets. They were parsed from the text up to `parsedTo`. */
interface Piece {
  start: number;
  end: number;
  parsedTo: number;
  blocks: MarkdownNode[];
}

/** The tree that `parser.parse` gives for the whole text, in time that grows in step with the text's length. */
export function parseInPieces(source: Source, parser: PieceParser): MarkdownNode {
  const { text, pieceSize = PIECE_SIZE } = parser;
  if (text.length <= 4 * pieceSize) return parser.parse(text);
  const pieces: Piece[] = [];
  try {
    for (let start = 0; start < text.length; start = pieces.at(-1)!.end) pieces.push(pieceAt(source, parser, start));
  } catch (error) {
    // `export { name }` is valid only together with the import of that name, which may be in an earlier piece.
    if ((error as { source?: string }).source === 'micromark-extension-mdxjs-esm') return parser.parse(text);
    throw error;
  }
  // `[label]` is a link only if the parser has seen its definition, so a piece with such a label is parsed again.
  const labels = new Set(pieces.flatMap(({ blocks }) => blocks.flatMap(nodesIn).flatMap(definedLabel)));
  const children = pieces.flatMap(({ start, end, parsedTo, blocks }) => {
    const written = text.slice(start, end).match(/(?<=\[)(?:\\.|[^\\[\]])+(?=\])/gs) ?? [];
    const used = [...new Set(written.map(normalLabel))].filter((label) => labels.has(label));
    if (used.length === 0) return blocks;
    const definitions = used.map((label) => `[${label}]: x\n\n`).join('');
    return blocksIn(source, parser, start, parsedTo, definitions).filter((block) => spanOf(block)[0] < end);
  });
  return { type: 'root', children, position: positionOf(source, [0, text.length]) };
}

function pieceAt(source: Source, parser: PieceParser, start: number): Piece {
  const { text, pieceSize = PIECE_SIZE } = parser;
  const maxBlockSize = parser.maxBlockSize ?? MAX_BLOCK_SIZE;
  const firstLine = source.position(start).line;
  const lineStart = (line: number): number => source.offset({ line, column: 1 });
  for (let size = pieceSize; ; size = Math.min(2 * size, maxBlockSize + pieceSize)) {
    const isLastTry = start + size >= text.length || size >= maxBlockSize + pieceSize;
    const longest = start + size >= text.length ? text.length : lineStart(source.position(start + size).line);
    let fault: unknown;
    let blockStart = start;
    for (let parsedTo = longest, tries = 0; parsedTo > start && tries <= MAX_RETRIES; tries++) {
      try {
        const blocks = blocksIn(source, parser, start, parsedTo);
        if (parsedTo === text.length) return { start, end: parsedTo, parsedTo, blocks };
        // The last block may go on after `parsedTo`. The next piece starts with that block, after a blank line.
        const startOf = ({ position }: MarkdownNode): number => lineStart(position!.start.line);
        const followsBlankLine = (block: MarkdownNode): boolean =>
          startOf(block) > start && !text.slice(lineStart(block.position!.start.line - 1), startOf(block)).trim();
        const last = blocks.findLastIndex(followsBlankLine);
        if (last >= 0) return { start, end: startOf(blocks[last]!), parsedTo, blocks: blocks.slice(0, last) };
        if (fault) blockStart = parsedTo;
        break;
      } catch (error) {
        fault ??= error;
        const faultLine = firstLine + parser.lineOf(error) - PREFIX.split('\n').length;
        parsedTo = lineStart(Math.max(firstLine, Math.min(faultLine, source.position(parsedTo - 1).line)));
      }
    }
    if (!isLastTry) continue;
    const isUnfinished = !fault || /closing tag for|end of file/.test((fault as Error).message);
    // With the lines before the piece left blank, MDX's error has the file's own line numbers.
    if (longest === text.length || !isUnfinished) parser.parse('\n'.repeat(firstLine - 1) + text.slice(start, longest));
    const problem = `The block that starts here is longer than ${maxBlockSize} characters, which is too slow to parse as standard MDX.`;
    const fix = 'Look for a tag that does not close. Otherwise split the block, or raise `maxBlockSize` in `mdx`.';
    throw source.error(blockStart, 'limit', problem, fix);
  }
}

/** The blocks between two offsets, with their places in the file. */
function blocksIn(source: Source, parser: PieceParser, start: number, end: number, definitions = ''): MarkdownNode[] {
  const prefix = definitions + PREFIX;
  const { children = [] } = parser.parse(prefix + parser.text.slice(start, end));
  const blocks = children.filter((block) => spanOf(block)[0] >= prefix.length);
  move(blocks, start - prefix.length, source.position(start).line - prefix.split('\n').length);
  return blocks;
}

/** Adds to every offset and line number in some nodes, and in the JavaScript that they hold. */
function move(nodes: object, offsets: number, lines: number): void {
  const all = new Set([nodes as Record<string, unknown>]);
  for (const one of all) {
    const isPoint = 'line' in one && 'column' in one;
    if (isPoint) (one.line as number) += lines;
    // In markdown's own nodes, `start` is the first number of a list.
    for (const key of isPoint ? ['offset'] : typeof one.end === 'number' ? ['start', 'end'] : [])
      if (typeof one[key] === 'number') one[key] += offsets;
    if (Array.isArray(one.range)) one.range = one.range.map((offset) => offset + offsets);
    for (const value of Object.values(one)) if (typeof value === 'object' && value) all.add(value as typeof one);
  }
}

function definedLabel({ type, identifier }: MarkdownNode): string[] {
  if (type === 'definition') return [normalLabel(identifier!)];
  return type === 'footnoteDefinition' ? [normalLabel(`^${identifier}`)] : [];
}

/** Markdown compares labels without regard to case or white space. */
function normalLabel(label: string): string {
  return label
    .replace(/\n[\s>]*/g, ' ')
    .replace(/[ \t]+/g, ' ')
    .trim()
    .toLowerCase()
    .toUpperCase();
}
