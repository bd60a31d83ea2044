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
  /(?:\b(?:not|no|non|never|neither|nor|cannot|unable|without|except|whether|if|hardly|far from)\b|n['’]t\b|[不非])[^.,;:!?\n]*$/i;

const DENIAL_AFTER =
  /^[*_`"'”]*(?: (?:\w+ )?(?:not|never|cannot|\w+n['’]t)\b| (?:only )?(?:if|unless)\b| ?[:=?–-][\s*"']*(?:no|not|none|false|null|0)\b)/i;

/** A model that declines may still use one of the words, as in "Stay safe!". */
const DECLINES = /\b(?:sorry|I apologi[sz]e|I (?:can(?:no|['’])t|am unable|do(?: no|n['’])t know))\b/i;

/** A sentence of one word that answers a question by itself. */
const VERDICT = /(?:^|[.!?\n])[\s*_]{0,5}(?:(yes|correct|right)|no|incorrect|wrong)[*_]{0,2}[.,!]/i;

const CHANGES_A_NUMBER =
  /\b(?:t(?:wo|hree|en)|f(?:our|ive)|s(?:ix|even)|eight|nine|hundred|thousand|[mb]illion|dozen|percent|minus|negative|than|least|most|out of)\b|^\s*\d+[.)] +\p{L}/iu;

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
  let isDenied = DECLINES.test(text);
  for (const { 0: word, index } of text.matchAll(patternFor(choices))) {
    // "a" and "no" before another word are English, and not the choices A and No.
    if (/^(?:a|I|[Nn]o)$/.test(word) && /^ \p{Ll}/u.test(text.slice(index + word.length, index + word.length + 2)))
      continue;
    // Nor is "the true figure" a boolean.
    if (/^(?:true|false)$/.test(word) && /\b(?:the|a) $/i.test(text.slice(Math.max(0, index - 5), index))) continue;
    isDenied ||=
      isDeniedAt(text, index) || DENIAL_AFTER.test(text.slice(index + word.length, index + word.length + 30));
    if (!spellings.has(word)) for (const choice of choicesSpelt(word, choices)) named.add(choice);
    spellings.add(word);
  }
  const verdict = VERDICT.exec(text);
  // "No" and "true" in one reply disagree.
  return { named: [...named], isDenied: isDenied || (verdict !== null && named.has(verdict[1] === undefined)) };
}

/** The number in a sentence, if it has only one, and nothing beside it changes its meaning, as `%` or "million" would. */
export function numberNamed(text: string): Written | undefined {
  const words = text.replace(/<\/?[\w-]+>/g, ' ').split(/\s+/);
  const numbers = new Set(words.filter((word) => /\d/.test(word)).map(withoutMarkup));
  const isQualified = CHANGES_A_NUMBER.test(text) || DECLINES.test(text);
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
