/** The pattern of a tag or attribute name: XML's, with any script's letters. Needs the `u` flag. */
export const NAME = '[\\p{L}_][\\p{L}\\p{M}\\p{N}_.:-]*';

/** Making this pattern takes a millisecond, and most processes never need it. */
let wholeName: RegExp | undefined;

/** The last two names that were valid. A list of tags repeats a tag's and an attribute's, and comparing is quickest. */
let newest = 'a';
let older = 'a';

/** Whether text can be a tag's or an attribute's name. */
export function isName(text: string): boolean {
  if (text === newest || text === older) return true;
  if (!isSmallLetters(text)) {
    wholeName ??= new RegExp(`^${NAME}$`, 'u');
    if (!wholeName.test(text)) return false;
  }
  older = newest;
  newest = text;
  return true;
}

/** Nearly every name is small letters and hyphens, for which a loop is several times quicker than the pattern. */
function isSmallLetters(text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if ((code < 97 || code > 122) && (code !== 45 || index === 0)) return false;
  }
  return text.length > 0;
}

/** `House rules` and `HouseRules` both give `house-rules`. */
export function kebabCase(text: string): string {
  const spaced = text.replace(/['’]/g, '').replace(/([a-z\d])([A-Z][a-z])/g, '$1 $2');
  return (spaced.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).join('-');
}

/** `late-order` gives `lateOrder`. */
export function camelCase(name: string): string {
  return name.replace(/-(.)/gu, (_, first: string) => first.toUpperCase());
}

/** The id of a section that has only a title. */
export function idFromTitle(title: string): string {
  // A title's capitals are spelling (`GitHub`), not word breaks.
  return kebabCase(title.toLowerCase()) || 'section';
}

/** `web-search` gives `Web Search`. */
export function titleCase(name: string): string {
  return name
    .replace(/[-_]+/g, ' ')
    .trim()
    .replace(/(^| )./g, (start) => start.toUpperCase());
}
