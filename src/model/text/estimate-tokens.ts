// The kinds of character that words and numbers are made of.
const OTHER = 0;
const SMALL = 1;
const CAPITAL = 2;
const DIGIT = 3;

/**
 * A count for when no tokenizer is given. It errs on the high side, so that a budget holds.
 * The weights are tokens for each UTF-16 unit; docs/budgets.md gives the measured error.
 */
export function estimateTokens(text: string): number {
  let tokens = 0;
  let previous = OTHER;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    const kind = kindOfCharacter(code);
    if (splitsWord(previous, kind)) tokens += 1;
    // A number shares a token with nothing before it, not even a space.
    else if (kind === DIGIT && previous === OTHER) tokens += 1.3;
    if (kind !== OTHER) tokens += kind === SMALL ? 0.24 : 0.5;
    else if (code === 32) tokens += previous === OTHER ? 0.1 : 0.2;
    else tokens += weightOf(code);
    previous = kind;
  }
  return Math.ceil(tokens);
}

function kindOfCharacter(code: number): number {
  if (code >= 97 && code <= 122) return SMALL;
  if (code >= 65 && code <= 90) return CAPITAL;
  return code >= 48 && code <= 57 ? DIGIT : OTHER;
}

/** A change of kind inside a word marks ids and base64, which split finely. A capital that starts a word does not. */
function splitsWord(previous: number, kind: number): boolean {
  return previous !== OTHER && kind !== OTHER && kind !== previous && !(previous === CAPITAL && kind === SMALL);
}

/** Punctuation; accented letters, which mark a language whose other letters split finely too; Cyrillic; the rest. */
function weightOf(code: number): number {
  if (code < 0x250) return code < 128 ? 0.8 : 3;
  return code >= 0x400 && code < 0x460 ? 0.65 : code < 0x800 ? 1.2 : 1.6;
}
