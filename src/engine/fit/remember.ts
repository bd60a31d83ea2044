// An agent sends nearly the same messages at every step, so their counts are remembered between renders. They are
// remembered by what a message holds and not by which object it is, so that one which is edited in place is counted again.
import type { Tokenizer } from '../../model/options/options.js';
import { copyOf } from '../../model/values/copy.js';
import { toJson } from '../../model/values/value-text.js';

/** The most characters in one generation of counts, with each text's entry taken as a hundred more. */
const MAX_SIZE = 24_000_000;

/** Counts by text, in two generations. When the newer is full, the older is forgotten. */
interface Counts {
  newer: Map<string, number>;
  older: Map<string, number>;
  size: number;
  /** A text to count again, which shows whether the tokenizer still counts as it did. */
  witness: string;
}

const countsOf = /* @__PURE__ */ new WeakMap<Tokenizer, Counts>();

/** A tokenizer that counts each text once. `count` is `tokenizer`, with any checks around it. */
export function remembering(tokenizer: Tokenizer, count: Tokenizer): Tokenizer {
  const known = countsOf.get(tokenizer);
  const holds = known && (known.newer.get(known.witness) ?? known.older.get(known.witness)) === count(known.witness);
  const counts = holds ? known : { newer: new Map(), older: new Map(), size: 0, witness: '' };
  countsOf.set(tokenizer, counts);
  return (text) => {
    let tokens = counts.newer.get(text);
    if (tokens !== undefined) return tokens;
    tokens = counts.older.get(text) ?? count(text);
    if (text.length > MAX_SIZE) return tokens;
    counts.size += text.length + 100;
    if (counts.size > MAX_SIZE)
      Object.assign(counts, { older: counts.newer, newer: new Map(), size: text.length, witness: '' });
    counts.newer.set(text, tokens);
    // Long enough to show a small change, and short enough to count at every render.
    if (Math.abs(text.length - 400) < Math.abs(counts.witness.length - 400) || !counts.witness) counts.witness = text;
    return tokens;
  };
}

const written = /* @__PURE__ */ new WeakMap<object, { copy: unknown; json: string }>();

/** A value as JSON on one line. Seeing that an object has not changed is many times quicker than writing it again. */
export function jsonOf(value: unknown): string {
  if (typeof value !== 'object' || value === null) return toJson(value, 0);
  const known = written.get(value);
  if (known && isUnchanged(value, known.copy)) return known.json;
  const json = toJson(value, 0);
  written.set(value, { copy: copyOf(value), json });
  return json;
}

function isUnchanged(value: unknown, copy: unknown): boolean {
  if (typeof value !== 'object' || value === null) return value === copy && typeof value !== 'function';
  // An instance is not copied, so nothing shows whether it has changed.
  if (value === copy || typeof copy !== 'object' || copy === null || Array.isArray(value) !== Array.isArray(copy))
    return false;
  const keys = Object.keys(copy);
  let at = 0;
  for (const key in value) {
    if (key !== keys[at++] || !isUnchanged(Reflect.get(value, key), Reflect.get(copy, key))) return false;
  }
  return at === keys.length && Object.getPrototypeOf(value) === Object.getPrototypeOf(copy);
}
