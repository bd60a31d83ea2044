import type { SourceFile } from './site.js';

/**
 * How an author laid out a stretch of an `.mdx` file or a `text` template: the prose, and where
 * the holes stand in it. Generated modules store this as JSON, so a change needs a new module format.
 */
export interface Layout {
  lines: Line[];
  holes: Hole[];
  /** Blank lines after the last line, each ending in a line break. */
  tail?: string;
  /** Set when the content is one line of tags alone, which cannot stay on an enclosing tag's line. */
  block?: boolean;
  file?: SourceFile;
}

/** One source line, or a run of lines that hold only prose. */
export interface Line {
  parts: Part[];
  /** The line number in the file. */
  at: number;
  indent?: string;
  /** Blank lines before this one, each ending in a line break. */
  gap?: string;
  /** Set when the line has only holes, so that it disappears if they print nothing. */
  hollow?: boolean;
  /** Set when everything on the line stays where it stands, even a tag that would take a line. */
  glued?: boolean;
  /**
   * Set when the line has holes and is a table's `row`, is `marked` as a list item or a quote, is an item that a hole
   * may have `numbered`, or is an item `continued` from above.
   */
  container?: 'row' | 'marked' | 'numbered' | 'continued' | undefined;
  /** Set when a cut put text from a prop in its prose, so that it may close no tag. Never stored. */
  guarded?: boolean;
}

/** A place for a value. */
export interface Hole {
  line: number;
  column: number;
  /** What goes between the items of an array. Without it they are laid out as JSX children. */
  separator?: '\n' | '' | undefined;
  /** Set when the hole is inside a tag and holds an object of attributes. */
  attributes?: boolean;
  /**
   * Set when the value must stay inside its line's `container`. With `quote`, the hole may be building lines on purpose,
   * so its value is only kept inside a quote, and lines that have the quote's marker already are left as they are.
   */
  contained?: 'fully' | 'quote' | undefined;
  file?: SourceFile;
}

/** Prose, the index of a hole, or a tag that the author wrote. */
export type Part = string | number | OpeningTag | ClosingTag;

export interface OpeningTag {
  open: string;
  /** The tag as written, from `<` to `>`. */
  head: (string | AttributeHole)[];
  /** Set when a closing tag follows, so that this one encloses values. */
  paired?: boolean;
  /** Set when this is no tag, but the run of backticks or tildes that opens code in a `text` template. Never stored. */
  code?: 'fence' | 'span';
}

export interface ClosingTag {
  close: string;
  text: string;
  code?: 'fence' | 'span';
}

export interface AttributeHole {
  hole: number;
  /** The white space before the attribute, left out with it. */
  space?: string;
  /** The author's own quotation mark, when the hole stands inside a quoted value. */
  quote?: string;
}

/** The holes on a line, those in its tags too, in order. */
export function holesIn(line: Line): number[] {
  return line.parts.flatMap((part) => {
    if (typeof part === 'number') return part;
    if (typeof part === 'string' || 'close' in part) return [];
    return part.head.flatMap((piece) => (typeof piece === 'string' ? [] : piece.hole));
  });
}
