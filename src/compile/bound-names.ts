/** An attribute as it is written. A spread has no name, and only a quoted value has text. */
export interface WrittenAttribute {
  name: string | undefined;
  text?: string | undefined;
}

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield`.split(/\s+/),
);

/** Whether a variable can have this name. */
export function isBindable(name: string): boolean {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name) && !RESERVED.has(name);
}

/** The names that a tag binds in its children, as `<Each as="item, index">` and `<Let total={…}>` do. Nothing, if it binds none. */
export function boundNames(tag: string, attributes: readonly WrittenAttribute[]): string[] | undefined {
  if (tag === 'Let') {
    const names = attributes.flatMap(({ name }) => (name && isBindable(name) ? name : []));
    return [...new Set(names)].filter((name) => !/^(when|key|children)$/.test(name));
  }
  if (tag !== 'Each') return undefined;
  const names = attributes.findLast(({ name }) => name === 'as')?.text;
  return names?.split(',').map((name) => name.trim());
}
