// Two ways in which YAML reads an unquoted value otherwise than its author meant. Every reader of YAML applies both rules.
import type { Source, SourceWarning } from './source.js';

/** For each list and mapping that was read: the text of those numbers in it that would print otherwise than typed. */
const spellings = /* @__PURE__ */ new WeakMap<object, Map<string, string>>();

/** An integer that a number cannot give back as typed, such as `007`, stays text. So does a hash such as `12e4567`. */
export function staysText(typed: string): boolean {
  if (Number.isSafeInteger(Number(typed)) && String(Number(typed)) === typed) return false;
  return /^[+-]?(\d+|0x[\da-f]+|0o\d+)$/i.test(typed) || Math.abs(Number(typed)) === Infinity;
}

/** Records how the unquoted number `holder[key]` was typed, if it would print otherwise or has stayed text. */
export function noteSpelling(holder: object, key: string | number, typed: string): void {
  if (!/\d/.test(typed) || Number.isNaN(Number(typed)) || (String(Number(typed)) === typed && !staysText(typed)))
    return;
  spellings.set(holder, (spellings.get(holder) ?? new Map()).set(String(key), typed));
}

/** The text of each number in a list or a mapping that `noteSpelling` recorded, by its index or key. */
export function spellingsIn(holder: object): ReadonlyMap<string, string> | undefined {
  return spellings.get(holder);
}

/** One space and a `#` that touches a word, as in `order #123`. Comments are written `# so`, or after more spaces. */
const CUTTING_COMMENT = / #[^\s#][^\n]*/y;

/** The warning for unquoted text, or an empty value, that ends at `end` because a `#` follows, as in `order #123`. */
export function cutByComment(source: Source, start: number, end: number): SourceWarning | undefined {
  const comment = source.text[end + 1] === '#' ? source.match(CUTTING_COMMENT, end)?.[0].trimEnd() : undefined;
  if (!comment || source.text[end - 1] === ' ' || comment.startsWith(' #promptree-ignore')) return undefined;
  return {
    code: 'yaml-comment',
    start: end + 1,
    end: end + comment.length,
    problem: `YAML reads this \`#\` as the start of a comment, so the value ${start < end ? 'ends before it' : 'is empty'}.`,
    fix: 'Put the whole value in quotes. If it is a comment, type a space after the `#`.',
  };
}
