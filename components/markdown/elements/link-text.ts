const ESCAPED = /\\[^\r\n]/.source;
const CODE_SPAN = /(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)/.source;
const IMAGE = /!\[(?:\\.|[^\\[\]`])*\]\((?:\\.|[^\\[\]`()]|\([^\\[\]`()]*\))*\)/.source;
/** Brackets in a pair that makes no link. */
const PAIR = /\[[^\\[\]`]*\](?![([])/.source;
const PART = /* @__PURE__ */ new RegExp(`${ESCAPED}|${CODE_SPAN}|${IMAGE}|${PAIR}|(\`+|[[\\]]|\\\\$)`, 'gs');

/** A link's text, with a backslash before each mark that could end the link. Whole images and code spans stay. */
export function linkText(text: string): string {
  return text.replace(PART, (found, _, marks?: string) => (marks ? marks.replace(/./g, '\\$&') : found));
}
