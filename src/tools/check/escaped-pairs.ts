import type { Document } from '../../compile/parse.js';
import type { Span } from '../../compile/source.js';
import { NAME } from '../../model/tree/names.js';

const TAG = new RegExp(`<(/?)(${NAME})(?=[\\s>])`, 'gu');

/** The opening tags that an escape makes text of, though they are closed and hold a value. Each span is a `\<Name`. */
export function escapedPairs({ source, tokens }: Document): (Span & { name: string })[] {
  const pairs: (Span & { name: string })[] = [];
  const open = new Map<string, { start: number; holes: number } | undefined>();
  let [next, holes] = [0, 0];
  for (const { 0: written, 1: slash, 2: name = '', index } of source.text.matchAll(TAG)) {
    for (; (tokens[next]?.end ?? Infinity) <= index; next++) if (tokens[next]!.type === 'hole') holes++;
    const token = tokens[next];
    if (!token || token.start > index || !/^(?:literal|tag)$/.test(token.type)) continue;
    const opening = open.get(name);
    if (slash && opening && holes > opening.holes)
      pairs.push({ name, start: opening.start, end: opening.start + written.length });
    open.set(name, !slash && token.type === 'literal' ? { start: token.start, holes } : undefined);
  }
  return pairs;
}
