import { FORMATS, type Format } from '../../model/options/formats.js';
import type { PromptOptions, Tokenizer } from '../../model/options/options.js';
import { estimateTokens } from '../../model/text/estimate-tokens.js';
import type { Guard, PartNode, SectionNode } from '../../model/tree/node.js';
import type { Piece, Place } from './pieces.js';

/** The state of one pass over a tree. */
export interface Printer {
  /** Undefined for xml. */
  readonly format: Partial<Format> | undefined;
  /** One level of indentation. */
  readonly unit: string;
  readonly tokenizer: Tokenizer;
  guard: Guard;
  /** The names of the tags around the current node, outermost first. */
  enclosing: string[];
  /** For each `<` whose meaning depends on text still to come, the tags that enclosed it. */
  undecided: string[][];
  /** How many named sections enclose the current node. */
  depth: number;
  /** The next number of the enclosing ordered list. */
  counter: number | undefined;
  /** Counts output that depends on more than a section's own nodes, and so cannot be kept for the next render. */
  volatile: number;
  /** Present when printing messages: the node behind each mark in the text. */
  marked: (SectionNode | PartNode)[] | undefined;
  /** Present when tracing. */
  pieces: Piece[] | undefined;
  site: Place | undefined;
  section: string | undefined;
}

/** Starts a pass. */
export function createPrinter({ format: name, indent, escape: mode, tokenizer }: PromptOptions): Printer {
  const format = typeof name === 'string' ? FORMATS[name] : (name ?? undefined);
  return {
    format,
    unit: typeof indent === 'number' ? ' '.repeat(indent) : (indent ?? '  '),
    tokenizer: tokenizer ?? estimateTokens,
    guard: mode === 'all' ? (format ? 'markdown' : 'xml') : (mode ?? 'boundary'),
    enclosing: [],
    undecided: [],
    depth: 0,
    counter: undefined,
    volatile: 0,
    marked: undefined,
    pieces: undefined,
    site: undefined,
    section: undefined,
  };
}
