import { FORMATS, type Format } from '../../model/options/formats.js';
import { guardOf, type PromptOptions } from '../../model/options/options.js';
import type { PartNode, SectionNode } from '../../model/tree/node.js';
import { Guards } from './guards.js';
import type { Piece, Place } from './pieces.js';

/** What holds at a place in a tree, for content that is printed apart from that place. */
export interface Surroundings {
  options: PromptOptions;
  /** Set inside `Raw`. */
  isRaw?: boolean;
}

/** A message or a part of one that was taken out of the text, with what holds where it stood. */
export interface Marked extends Surroundings {
  node: SectionNode | PartNode;
}

/** The state of one pass over a tree. */
export interface Printer {
  options: PromptOptions;
  /** Undefined for xml. */
  format: Partial<Format> | undefined;
  /** One level of indentation. */
  unit: string;
  guards: Guards;
  /** How many named sections enclose the current node. */
  depth: number;
  /** The next number of the enclosing ordered list. */
  counter: number | undefined;
  /** Present when printing messages: what stands behind each mark in the text. */
  marked: Marked[] | undefined;
  /** What each cache mark in the text asks for. */
  caches: SectionNode['cache'][] | undefined;
  /** Present when tracing, with the place and the section's id that the next piece gets. */
  pieces: Piece[] | undefined;
  site: Place | undefined;
  section: string | undefined;
  /** The innermost element that was given a line of prose. */
  proseSite: Place | undefined;
}

/** Starts a pass. */
export function createPrinter(options: PromptOptions): Printer {
  return {
    options,
    format: formatOf(options),
    unit: unitOf(options),
    guards: new Guards(guardOf(options)),
    depth: 0,
    counter: undefined,
    marked: undefined,
    caches: undefined,
    pieces: undefined,
    site: undefined,
    section: undefined,
    proseSite: undefined,
  };
}

/** Describes a message or a part that the pass has reached and will not print itself. */
export function markedHere(node: Marked['node'], { options, guards }: Printer): Marked {
  return { node, options, isRaw: guards.mode === 'none' };
}

/** Makes a pass go on under other options. */
export function switchOptions(printer: Printer, options: PromptOptions): void {
  printer.options = options;
  printer.format = formatOf(options);
  printer.unit = unitOf(options);
}

function formatOf({ format }: PromptOptions): Printer['format'] {
  return typeof format === 'string' ? FORMATS[format] : (format ?? undefined);
}

function unitOf({ indent }: PromptOptions): string {
  return typeof indent === 'number' ? ' '.repeat(indent) : (indent ?? '  ');
}
