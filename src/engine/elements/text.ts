import type { ReactElement } from 'react';
import { findFences } from '../../model/text/find-fences.js';
import { type FoundTag, findTags } from '../../model/text/find-tags.js';
import { buildLayout, type Piece } from '../../model/tree/build-layout.js';
import { findContainers } from '../../model/tree/find-containers.js';
import { type Hole, holesIn, type Layout, type Line, type OpeningTag, type Part } from '../../model/tree/layout.js';
import { keepingBackslashes } from './backslashes.js';
import { primitive } from './primitive-element.js';

/** Stands for a hole while the template is one string. Prose cannot hold a lone surrogate. */
const HOLE = '\ud800';
const HOLES = /\ud800/gu;

/** The tag of a template of prose. */
export type TextTag = (strings: TemplateStringsArray, ...values: unknown[]) => ReactElement;

/**
 * Multi-line prose in a `.ts` or `.tsx` file. It loses its common indentation, and its holes act as those of
 * an `.mdx` file do: values are guarded, and a line that holds only an empty hole disappears.
 * Escapes such as `\n` work, and any other backslash stays, as in `\d`.
 */
export const text: TextTag & {
  /** The same, but every backslash stays, as LaTeX and Windows paths need. */
  raw: TextTag;
} = /* @__PURE__ */ Object.assign(/* @__PURE__ */ tagThatReads(keepingBackslashes), {
  raw: /* @__PURE__ */ tagThatReads((_, raw) => raw),
});

/** Makes a tag. `read` gives the text of a stretch from what JavaScript made of it, and from what was written. */
function tagThatReads(read: (cooked: string | undefined, raw: string) => string): TextTag {
  const layouts = new WeakMap<TemplateStringsArray, Layout>();
  const sourceOf = (strings: TemplateStringsArray): string =>
    // An array that is passed by hand has no raw form.
    strings
      .map((cooked, index) => (strings.raw ? read(cooked, strings.raw[index]!) : cooked).toWellFormed())
      .join(HOLE);
  return (strings, ...values) => {
    const layout = layouts.get(strings) ?? parse(sourceOf(strings));
    layouts.set(strings, layout);
    const content = values.map((value, index) => (layout.holes[index]!.attributes ? { value } : value));
    return primitive({ kind: 'flow', layout, content });
  };
}

function parse(source: string): Layout {
  const pieces: Piece[] = [];
  const holes: Hole[] = [];
  const addHole = (attributes: boolean): number => holes.push({ line: 0, column: 0, attributes }) - 1;
  const addText = (text: string): void =>
    text.split(HOLES).forEach((stretch, index) => {
      if (index > 0) pieces.push({ part: addHole(false), endLine: 0 });
      pieces.push(stretch);
    });
  const tags = findTags(source);
  const runs = runsAroundHoles(source, tags);
  const addProse = (start: number, end: number): void => {
    let from = start;
    while (runs[0] && runs[0].at < end) {
      const { at, length, part } = runs.shift()!;
      addText(source.slice(from, at));
      pieces.push({ part, endLine: 0 });
      from = at + length;
    }
    addText(source.slice(from, end));
  };
  let at = 0;
  for (const tag of tags) {
    const written = source.slice(tag.start, tag.end);
    const quotes = quotesAroundHoles(written);
    if (quotes.includes('') || (!tag.partner && (tag.closing || (quotes.length === 0 && !written.endsWith('/>'))))) {
      // A hole outside quotes is no attribute value. The tag still encloses what follows it.
      if (!tag.partner || tag.closing) continue;
      addProse(at, tag.end - 1);
      pieces.push({ part: { open: tag.name, head: ['>'], paired: true }, endLine: 0 });
    } else {
      addProse(at, tag.start);
      const head = written.split(HOLES).flatMap((stretch, index): OpeningTag['head'] => {
        return index === 0 ? [stretch] : [{ hole: addHole(true), quote: quotes[index - 1]! }, stretch];
      });
      const part = tag.closing
        ? { close: tag.name, text: written }
        : { open: tag.name, head, paired: Boolean(tag.partner) };
      pieces.push({ part, endLine: 0 });
    }
    at = tag.end;
  }
  addProse(at, source.length);
  return withContainers(buildLayout(pieces, holes, 0, 'template'));
}

/** A tag cannot tell `${rule}` from `${rules.join('\n- ')}`, so a value is contained only where both would be safe. */
function withContainers(layout: Layout): Layout {
  const contain = (line: Line, rule: Hole['contained']): void => {
    for (const hole of holesIn(line)) layout.holes[hole]!.contained = rule;
  };
  const inTables = findContainers(layout);
  for (const line of layout.lines) if (line.container === 'marked') contain(line, 'quote');
  for (const { line, isComplete } of inTables) if (isComplete) contain(line, 'fully');
  return layout;
}

/** For each hole in a tag, the quotation mark that it stands inside, or an empty string. */
function quotesAroundHoles(tag: string): string[] {
  const quotes: string[] = [];
  let quote = '';
  for (const character of tag) {
    if (character === HOLE) quotes.push(quote);
    else if (character === quote) quote = '';
    else if (!quote && (character === '"' || character === "'")) quote = character;
  }
  return quotes;
}

/** A run of backticks or tildes that opens or closes code, as a part of the layout. */
interface CodeRun {
  at: number;
  length: number;
  part: Part;
}

/** The runs of each fence and code span that holds a hole, in order. The printer lengthens them if a value needs it. */
function runsAroundHoles(source: string, tags: readonly FoundTag[]): CodeRun[] {
  const runs: CodeRun[] = [];
  const isInTag = (at: number): boolean => tags.some(({ start, end }) => start < at && at < end);
  const add = (code: 'fence' | 'span', start: number, open: string, end: number, text: string): void => {
    if (source.slice(start, end).isWellFormed() || isInTag(start) || isInTag(end)) return;
    runs.push(
      { at: start, length: open.length, part: { open, head: [open], paired: true, code } },
      { at: end, length: text.length, part: { close: open, text, code } },
    );
  };
  const addSpans = (from: number, to: number): void => {
    for (const { 0: span, 1: run, index } of source.slice(from, to).matchAll(/(?<!`)(`+)[^`\n].*?(?<!`)\1(?!`)/g))
      add('span', from + index, run!, from + index + span.length - run!.length, run!);
  };
  let at = 0;
  for (const { start, bodyEnd, end, run } of findFences(source)) {
    addSpans(at, start);
    add('fence', source.indexOf(run, start), run, source.indexOf(run, bodyEnd), source.slice(bodyEnd, end).trim());
    at = end;
  }
  addSpans(at, source.length);
  return runs;
}
