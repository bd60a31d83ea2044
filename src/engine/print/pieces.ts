import type { Guard } from '../../model/options/options.js';
import type { AttributeHole, Hole } from '../../model/tree/layout.js';
import type { Attributes, BlockContext, BlockShape } from '../../model/tree/node.js';
import type { Site } from '../../model/tree/site.js';
import type { Printer } from './printer.js';

/** Where a piece was written. */
export interface Place extends Site {
  /** Set for a line of an author's layout, whose prose goes on over the lines after it. */
  runsOn?: boolean;
  /** For an element whose children are one line of prose, that line. */
  prose?: string;
}

/** What a block's `wrap` made of its printed content. */
export interface Wrapping {
  plain: string;
  text: string;
  wrap: NonNullable<BlockShape['wrap']>;
  context: BlockContext;
}

/** A run of text as it was before guards and layout, noted for a trace. */
export interface Piece {
  text: string;
  kind: 'prose' | 'value' | 'markup';
  /** The guard that it went through. */
  guard: Guard;
  site: Place | undefined;
  section: string | undefined;
  /** Present for a wrapped block, with the pieces of its content. */
  block?: Wrapping & { pieces: Piece[] };
}

/** Notes a piece of text, if a trace was asked for. */
export function note(printer: Printer, kind: Piece['kind'], text: string, site?: Place): void {
  printer.pieces?.push({
    text,
    kind,
    guard: kind === 'value' ? printer.guards.mode : 'none',
    site: site ?? printer.site,
    section: printer.section,
  });
}

/** Notes a value. A line of prose comes back from a component as one, and prints the same, but a trace shows its author. */
export function noteValue(printer: Printer, text: string): void {
  if (!printer.pieces) return;
  if (text === printer.proseSite?.prose) note(printer, 'prose', text, printer.proseSite);
  else note(printer, 'value', text);
}

/** Makes one piece of a wrapped block, out of those that were noted since there were `from` of them. */
export function noteWrapped(printer: Printer, from: number, wrapping: Wrapping): void {
  const pieces = printer.pieces!.splice(from);
  note(printer, 'markup', wrapping.text);
  printer.pieces!.at(-1)!.block = { ...wrapping, pieces };
}

/** Notes an opening tag, with its attributes' values apart from its markup. */
export function noteOpeningTag(printer: Printer, name: string, attributes: Attributes | undefined, end: string): void {
  note(printer, 'markup', `<${name}`);
  noteAttributes(printer, attributes ?? [], {});
  note(printer, 'markup', end);
}

/** Notes attributes as they print: with their names, or the value alone where it stands in the author's own `quote`. */
export function noteAttributes(
  printer: Printer,
  attributes: Attributes,
  { space = ' ', quote }: Omit<AttributeHole, 'hole'>,
  hole?: Hole,
): void {
  const site = hole?.file && (hole as Site);
  const kind = hole ? 'prose' : 'markup';
  attributes.forEach(([name, value], index) => {
    if (!quote) note(printer, kind, `${index ? ' ' : space}${name}="`, site);
    note(printer, 'value', value, site);
    // Markdown's backslashes never reach an attribute.
    if (printer.guards.mode === 'markdown') printer.pieces!.at(-1)!.guard = 'boundary';
    if (!quote) note(printer, kind, '"', site);
  });
}
