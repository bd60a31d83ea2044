/** Whether the word after `</` names one of these tags. */
export function closes(word: string | undefined, names: readonly string[]): boolean {
  if (!word) return false;
  const lower = word.toLowerCase();
  return names.some((name) => {
    const wanted = name.toLowerCase();
    return lower.startsWith(wanted) && !/^(?:[_-]|[.:]*[\p{L}\p{N}])/u.test(lower.slice(wanted.length));
  });
}

const MAX_PATTERNS = 200;

/** A pattern for each set of names. One search with it is several times quicker than a look at each `<` of some HTML. */
const patterns = /* @__PURE__ */ new Map<string, RegExp>();

/** False if a text certainly holds no closing tag of these names. */
export function mayClose(text: string, names: readonly string[]): boolean {
  if (names.length === 0) return false;
  // A name holds nothing that a pattern reads as syntax, apart from a dot, which only makes it match more.
  const key = names.join('|');
  let pattern = patterns.get(key);
  if (!pattern) {
    if (patterns.size === MAX_PATTERNS) patterns.clear();
    pattern = new RegExp(`<\\s*/\\s*(?:${key})`, 'iu');
    patterns.set(key, pattern);
  }
  return pattern.test(text);
}
