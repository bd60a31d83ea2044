import type { Document } from '../../compile/parse.js';
import type { Span } from '../../compile/source.js';
import type { Content } from '../../compile/tokens.js';
import { findFences } from '../../model/text/find-fences.js';

const MARKER = /^(?:<{7} (.*)|={7}|>{7} (.*))$/gm;

/**
 * The label that Git gives the first side in a merge, a rebase, a stash or a patch. Edit formats borrow the markers with
 * other labels, as in `<<<<<<< SEARCH`.
 */
const GIT_LABEL = /^(?:HEAD|Updated upstream|ours|[\da-f]{7,40})\b/;

/** Finds a merge conflict that Git left in a prompt. Markers in code, or with values between them, are there on purpose. */
export function checkConflicts({ source, content }: Document): void {
  const { text } = source;
  let opening: RegExpExecArray | undefined;
  let middle: number | undefined;
  let quoted: Span[] | undefined;
  for (const marker of text.matchAll(MARKER)) {
    const [line, firstLabel, lastLabel] = marker;
    if (firstLabel !== undefined) [opening, middle] = [GIT_LABEL.test(firstLabel) ? marker : undefined, undefined];
    else if (lastLabel === undefined) middle = marker.index;
    else if (opening && middle !== undefined) {
      const [start, end] = [opening.index, opening.index + opening[0].length];
      opening = undefined;
      quoted ??= [...findFences(text), ...quotedIn(content)];
      const sides = [text.slice(end, middle), text.slice(middle + 7, marker.index)];
      const isTemplate = line.includes('{') || sides.every((side) => /^\s*\{[^{}]+\}\s*$/.test(side));
      if (isTemplate || quoted.some((span) => span.start <= start && marker.index < span.end)) continue;
      const problem = `A merge conflict runs from here to line ${source.position(marker.index).line}.`;
      const fix = 'Resolve the conflict. If the markers should print, put them in a code fence.';
      source.warn({ code: 'merge-conflict', start, end, problem, fix, severity: 'error' });
    }
  }
}

/** The stretches that are code, JavaScript or the content of `Code`. */
function quotedIn(content: readonly Content[]): Span[] {
  return content.flatMap((token) => {
    if (token.type === 'element') return token.tag.name === 'Code' ? [token] : [token.tag, ...quotedIn(token.children)];
    return token.type === 'text' && !token.inert ? [] : [token];
  });
}
