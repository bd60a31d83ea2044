import { detached } from '../../model/text/detached.js';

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

/** Values in a row mostly stand in the same tags, and comparing those is quicker than making their key. */
let latest: { names: readonly string[]; pattern: RegExp } | undefined;

/** False if a text certainly holds no closing tag of these names. */
export function mayClose(text: string, names: readonly string[]): boolean {
  if (names.length === 0) return false;
  if (latest?.names.length !== names.length || latest.names.some((name, index) => name !== names[index]))
    latest = { names: [...names], pattern: patternFor(names) };
  return latest.pattern.test(text);
}

function patternFor(names: readonly string[]): RegExp {
  // A name holds nothing that a pattern reads as syntax, apart from a dot, which only makes it match more.
  const key = names.join('|');
  if (patterns.size === MAX_PATTERNS && !patterns.has(key)) patterns.clear();
  if (!patterns.has(key)) patterns.set(detached(key), new RegExp(`<\\s*/\\s*(?:${key})`, 'iu'));
  return patterns.get(key)!;
}
