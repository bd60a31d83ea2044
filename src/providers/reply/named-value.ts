import { readNumber } from './read-scalar.js';
import type { Written } from './written.js';

/** What a text says of some choices. */
export interface Naming {
  /** Each that it names, once. */
  named: unknown[];
  /** Whether a word such as "not" comes before one of them in its clause, or just after it. */
  isDenied: boolean;
}

/** Scripts that put no spaces between words have no edges to look for. */
const WORD = String.raw`(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}])[\p{L}\p{M}\p{N}]`;
const DENIAL =
  /(?:\b(?:not|no|non|never|neither|nor|cannot|unable|without|except|whether|if)\b|n['’]t\b|[不非])[^.,;:!?\n]*$/i;

const DENIAL_AFTER = /^[*_`"'”]* (?:\w+ )?(?:not|never|cannot|\w+n['’]t)\b/i;

const patterns = new WeakMap<readonly unknown[], RegExp>();

/** A key or a choice without what models change freely: its letter case, and the marks between its words. */
export function folded(name: string): string {
  return name
    .trim()
    .normalize()
    .toLowerCase()
    .replace(/(?<=\p{L})[\s_-](?=\p{L})/gu, '');
}

/** The choices that a text is, apart from its letter case. One that it spells exactly is the only one. */
export function choicesSpelt(text: string, choices: readonly unknown[]): unknown[] {
  const simple = choices.filter((choice) => choice === null || typeof choice !== 'object');
  const exact = simple.filter((choice) => String(choice) === text);
  if (exact.length) return exact;
  const wanted = folded(text);
  return simple.filter((choice) => choice !== null && folded(String(choice)) === wanted);
}

/** The strings and booleans among some choices that a sentence names. "Not spam" does not also name "spam". */
export function choicesNamed(text: string, choices: readonly unknown[]): Naming {
  const named = new Set<unknown>();
  const spellings = new Set<string>();
  let isDenied = false;
  for (const { 0: word, index } of text.matchAll(patternFor(choices))) {
    // "a" and "no" before another word are English, and not the choices A and No.
    if (/^(?:a|I|[Nn]o)$/.test(word) && /^ \p{Ll}/u.test(text.slice(index + word.length, index + word.length + 2)))
      continue;
    isDenied ||=
      isDeniedAt(text, index) || DENIAL_AFTER.test(text.slice(index + word.length, index + word.length + 30));
    if (!spellings.has(word)) for (const choice of choicesSpelt(word, choices)) named.add(choice);
    spellings.add(word);
  }
  return { named: [...named], isDenied };
}

/** The number in a sentence, if it has only one, and nothing beside it changes its meaning, as `%` or "million" would. */
export function numberNamed(text: string): Written | undefined {
  const words = text.replace(/<\/?[\w-]+>/g, ' ').split(/\s+/);
  const numbers = new Set(words.filter((word) => /\d/.test(word)).map(withoutMarkup));
  const isQualified = /\b(?:hundred|thousand|[mb]illion|dozen|percent|minus|negative|than|least|most)\b/i.test(text);
  if (numbers.size !== 1 || isQualified || isDeniedAt(text, text.search(/\d/))) return undefined;
  return readNumber([...numbers][0]!);
}

/** A word without the emphasis, quotes and punctuation around it. */
export function withoutMarkup(word: string): string {
  let end = word.length;
  while (end > 0 && /[\s*_`"'”’).,!]/.test(word[end - 1]!)) end--;
  return word.slice(0, end).replace(/^[\s*_`"'“‘(]+/, '');
}

function isDeniedAt(text: string, offset: number): boolean {
  return DENIAL.test(text.slice(Math.max(0, offset - 60), offset));
}

function patternFor(choices: readonly unknown[]): RegExp {
  let pattern = patterns.get(choices);
  if (pattern) return pattern;
  const names = choices
    .filter((choice) => (typeof choice === 'string' && choice.trim() !== '') || typeof choice === 'boolean')
    .map(String)
    .sort((a, b) => b.length - a.length)
    .map((name) => name.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&').replace(/(?<=\p{L})[ _-](?=\p{L})/gu, '[ _-]'));
  pattern = new RegExp(`(?<!${WORD}[_'’-]?)(?:${names.join('|') || '(?!)'})(?![_-]?${WORD}|[+#])`, 'giu');
  patterns.set(choices, pattern);
  return pattern;
}
