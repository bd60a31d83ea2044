import { FORMATS, type Format } from '../../model/options/formats.js';
import { guardOf, type PromptOptions } from '../../model/options/options.js';
import type { PartNode, SectionNode } from '../../model/tree/node.js';
import { Guards } from './guards.js';
import type { Piece, Place } from './pieces.js';

/** A message or a part of one that was taken out of the text, with the options that hold where it stood. */
export interface Marked {
  node: SectionNode | PartNode;
  options: PromptOptions;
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
