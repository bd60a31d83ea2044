/** An attribute as it is written. A spread has no name, and only a quoted value has text. */
export interface WrittenAttribute {
  name: string | undefined;
  text?: string | undefined;
}

/** The names that a tag binds in its children, as `<Each as="item, index">` does. Nothing, if it binds none. */
export function boundNames(tag: string, attributes: readonly WrittenAttribute[]): string[] | undefined {
  if (tag !== 'Each') return undefined;
  const names = attributes.findLast(({ name }) => name === 'as')?.text;
  return names?.split(',').map((name) => name.trim());
}
