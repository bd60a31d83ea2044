import type { ReactElement } from 'react';
import { longestBacktickRun } from '../../model/text/fence.js';
import { findFences } from '../../model/text/find-fences.js';
import { findTags } from '../../model/text/find-tags.js';
import { buildLayout, type Piece } from '../../model/tree/build-layout.js';
import type { Hole, Layout, OpeningTag } from '../../model/tree/layout.js';
import { primitive } from './primitive-element.js';

/** Stands for a hole while the template is one string. Prose cannot hold a lone surrogate. */
const HOLE = '\ud800';
const HOLES = /\ud800/gu;

interface Template {
  source: string;
  layout: Layout;
}

const templates = /* @__PURE__ */ new WeakMap<TemplateStringsArray, Template>();

/**
 * Multi-line prose in a `.ts` or `.tsx` file. It loses its common indentation, and its holes act as those of
 * an `.mdx` file do: values are guarded, and a line that holds only an empty hole disappears.
 */
export function text(strings: TemplateStringsArray, ...values: unknown[]): ReactElement {
  let template = templates.get(strings);
  if (!template) {
    // A backslash that is no escape, as in `C:\users`, leaves only the raw form of its string.
    const source = strings.map((string, index) => (string ?? strings.raw[index]).toWellFormed()).join(HOLE);
    template = { source, layout: parse(source) };
    templates.set(strings, template);
  }
  const widened = template.source.includes('```') ? widenFences(template.source, values) : template.source;
  const layout = widened === template.source ? template.layout : parse(widened);
  const content = values.map((value, index) => (layout.holes[index]!.attributes ? { value } : value));
  return primitive({ kind: 'flow', layout, content });
}

function parse(source: string): Layout {
  const pieces: Piece[] = [];
  const holes: Hole[] = [];
  const addHole = (attributes: boolean): number => holes.push({ line: 0, column: 0, attributes }) - 1;
  const addProse = (prose: string): void =>
    prose.split(HOLES).forEach((stretch, index) => {
      if (index > 0) pieces.push({ part: addHole(false), endLine: 0 });
      pieces.push(stretch);
    });
  let at = 0;
  for (const tag of findTags(source)) {
    const written = source.slice(tag.start, tag.end);
    const quotes = quotesAroundHoles(written);
    if (quotes.includes('') || (!tag.partner && (tag.closing || (quotes.length === 0 && !written.endsWith('/>'))))) {
      // A hole outside quotes is no attribute value. The tag still encloses what follows it.
      if (!tag.partner || tag.closing) continue;
      addProse(source.slice(at, tag.end - 1));
      pieces.push({ part: { open: tag.name, head: ['>'], paired: true }, endLine: 0 });
    } else {
      addProse(source.slice(at, tag.start));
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
  addProse(source.slice(at));
  return buildLayout(pieces, holes, 0, 'template');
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

/** Lengthens each of the author's fences that a string inside it could close. */
function widenFences(source: string, values: readonly unknown[]): string {
  const holesBefore = (at: number): number => source.slice(0, at).split(HOLES).length - 1;
  let widened = source;
  for (const { start, bodyStart, bodyEnd, end, run } of findFences(source).reverse()) {
    const inside = values.slice(holesBefore(bodyStart), holesBefore(bodyEnd)).flat(Infinity);
    const longest = longestBacktickRun(inside.filter((value) => typeof value === 'string').join(''));
    if (run[0] !== '`' || longest < run.length) continue;
    const widen = (from: number, to: number): string => source.slice(from, to).replace(/`+/, '`'.repeat(longest + 1));
    widened =
      source.slice(0, start) +
      widen(start, bodyStart) +
      source.slice(bodyStart, bodyEnd) +
      widen(bodyEnd, end) +
      widened.slice(end);
  }
  return widened;
}
