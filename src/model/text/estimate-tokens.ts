/**
 * A count for when no tokenizer is given. It errs on the high side, so that a budget holds.
 * The weights are tokens for each UTF-16 unit; docs/budgets.md gives the measured error.
 */
export function estimateTokens(text: string): number {
  let tokens = 0;
  let previous = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    // 1 is a small letter, 2 a capital, 3 a digit.
    const kind = code >= 97 && code <= 122 ? 1 : code >= 65 && code <= 90 ? 2 : code >= 48 && code <= 57 ? 3 : 0;
    // A change of case, or to or from digits, inside a word marks ids and base64, which split finely.
    if (kind !== 0 && previous !== 0 && kind !== previous && kind + previous !== 3) tokens += 1;
    else if (kind === 2 && previous === 1) tokens += 1;
    // A number shares a token with nothing before it, not even a space.
    else if (kind === 3 && previous === 0) tokens += 1.3;
    if (kind !== 0) tokens += kind === 1 ? 0.24 : 0.5;
    else if (code === 32) tokens += previous === 0 ? 0.1 : 0.2;
    else tokens += weightOf(code);
    previous = kind;
  }
  return Math.ceil(tokens);
}

/** Punctuation; accented letters, which mark a language whose other letters split finely too; Cyrillic; the rest. */
function weightOf(code: number): number {
  if (code < 0x250) return code < 128 ? 0.8 : 3;
  return code >= 0x400 && code < 0x460 ? 0.65 : code < 0x800 ? 1.2 : 1.6;
}
