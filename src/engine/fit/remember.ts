// An agent sends nearly the same messages at every step, so their counts are remembered between renders. They are
// remembered by what a message holds and not by which object it is, so that one which is edited in place is counted again.
import type { MessagePart, ModelMessage } from '../../model/messages/messages.js';
import type { Tokenizer } from '../../model/options/options.js';
import { detached } from '../../model/text/detached.js';
import { copyOf } from '../../model/values/copy.js';
import { toJson } from '../../model/values/value-text.js';

/** The most bytes in one tokenizer's `byText`, at two for each character and a hundred for each entry. */
const MAX_TEXT_BYTES = 16_000_000;

/** The most counts in one generation of hashes. They take about 4 MB. */
const MAX_HASHES = 100_000;

/** What is remembered for one tokenizer. */
interface Counts {
  /** Counts by the hash of a text, in two generations. When the newer is full, the older is forgotten. */
  newer: Map<number, number>;
  older: Map<number, number>;
  /**
   * Counts by a copy of the text. An agent's step looks up its whole history. V8 interns a string that is used as an
   * object's key, and then finds it again by its address, while a `Map` would compare every character at every step.
   */
  byText: Record<string, number | undefined>;
  /** The bytes of every text that `byText` has missed since it was last emptied. It holds the first of those texts. */
  textBytes: number;
}

const countsOf = /* @__PURE__ */ new WeakMap<Tokenizer, Counts>();

function noTexts(): Pick<Counts, 'byText' | 'textBytes'> {
  return { byText: Object.create(null), textBytes: 0 };
}

/**
 * A tokenizer that counts each text once. `count` is `tokenizer`, with any checks around it. Only with `mayKeepText`
 * does any text outlive the render.
 */
export function remembering(tokenizer: Tokenizer, count: Tokenizer, mayKeepText: boolean): Tokenizer {
  const counts = countsOf.get(tokenizer) ?? { newer: new Map(), older: new Map(), ...noTexts() };
  countsOf.set(tokenizer, counts);
  return (text) => {
    const known = counts.textBytes > 0 ? counts.byText[text] : undefined;
    if (known !== undefined) return known;
    const hash = hashOf(text);
    // A tokenizer may have a cache of its own, so it gets a copy too.
    const tokens = counts.newer.get(hash) ?? counts.older.get(hash) ?? count(detached(text));
    if (counts.newer.size === MAX_HASHES) Object.assign(counts, { older: counts.newer, newer: new Map() });
    counts.newer.set(hash, tokens);
    const bytes = 2 * text.length + 100;
    if (!mayKeepText || bytes > MAX_TEXT_BYTES / 16) return tokens;
    counts.textBytes += bytes;
    if (counts.textBytes <= MAX_TEXT_BYTES) counts.byText[detached(text)] = tokens;
    // A history that is larger than the limit would otherwise empty and refill the map at every step.
    else if (counts.textBytes > 16 * MAX_TEXT_BYTES) Object.assign(counts, noTexts());
    return tokens;
  };
}

/** A hash of 53 bits, from two lanes that each multiply and fold their state for every character. */
export function hashOf(text: string): number {
  let low = text.length;
  let high = 0x6a09e667;
  // The two rounds past the end spread the last characters over all the bits.
  for (let index = 0; index < text.length + 2; index++) {
    const code = index < text.length ? text.charCodeAt(index) : 0;
    low = Math.imul(low ^ code, 0x85ebca6b);
    low ^= low >>> 15;
    high = Math.imul(high + low, 0xc2b2ae35);
    high ^= high >>> 13;
  }
  return (low >>> 11) * 2 ** 32 + (high >>> 0);
}

/** A copy of an object as it last was, and that copy's JSON once it has been needed. */
interface Snapshot {
  copy: unknown;
  json?: string;
}

/** The snapshot of each object of the user's. A copy maps to its own snapshot, since nothing changes a copy. */
const snapshots = /* @__PURE__ */ new WeakMap<object, Snapshot>();

/** Seeing that an object has not changed is many times quicker than copying it or writing it as JSON again. */
function snapshotFor(value: object): Snapshot {
  const known = snapshots.get(value);
  if (known && (known.copy === value || isUnchanged(value, known.copy))) return known;
  const snapshot: Snapshot = { copy: copyOf(value) };
  // An instance of a class is not copied, so nothing would show that it has changed.
  if (snapshot.copy !== value && isUnchanged(value, snapshot.copy))
    snapshots.set(value, snapshot).set(snapshot.copy as object, snapshot);
  return snapshot;
}

/** A value as JSON on one line. */
export function jsonOf(value: unknown): string {
  if (typeof value !== 'object' || value === null) return toJson(value, 0);
  const snapshot = snapshotFor(value);
  snapshot.json ??= toJson(value, 0);
  return snapshot.json;
}

/**
 * A stored message that later edits of the history cannot change. A result prints its text only when that is read,
 * which may be long after the render.
 */
export function snapshotOfMessage(message: ModelMessage): ModelMessage {
  if (typeof message.content === 'string') return message;
  const copy = { ...message };
  copy.content = message.content.map(snapshotOfPart) as typeof message.content;
  return copy;
}

function snapshotOfPart(part: MessagePart): MessagePart {
  const copy = { ...part };
  if (copy.type === 'tool-call') copy.input = snapshotOf(copy.input);
  if (copy.type !== 'tool-result') return copy;
  copy.output = { ...copy.output };
  if ('value' in copy.output) copy.output.value = snapshotOf(copy.output.value);
  return copy;
}

function snapshotOf<Value>(value: Value): Value {
  return typeof value === 'object' && value !== null ? (snapshotFor(value).copy as Value) : value;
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
