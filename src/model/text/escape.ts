const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&apos;' };

/** A character as XML's entity for it. */
export function toEntity(character: string): string {
  return ENTITIES[character] ?? `&#${character.codePointAt(0)};`;
}

/** Text with `&`, `<` and `>` as entities. */
export function escapeXml(text: string): string {
  return text.replace(/[&<>]/g, toEntity);
}

/** Text with a backslash before markdown's punctuation and line markers. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/[\\`*_[\]|~<>]|&(?=#?\w+;)/g, '\\$&')
    .replace(/^([ \t]*)(?:([#+=-])|(\d+)([.)]))/gm, '$1$3\\$2$4');
}
