// Reads doc comments and props out of TypeScript as text, so that they are there with no TypeScript installed. It knows
// the usual ways to write a component. For any other it finds less, and the type checker is asked.

/** Where a name is declared, and what is said of it. */
export interface Declaration {
  name: string;
  path: string;
  /** The offset of the name in its file. */
  at: number;
  documentation: string;
}

/** A member of a type, such as a prop. */
export interface Member extends Declaration {
  /** As it is written. Empty if none is. */
  type: string;
  isRequired: boolean;
}

/** Some files' texts by path. A name is looked for in each in turn. */
export type Texts = ReadonlyMap<string, string>;

/** A stretch of one of the files. */
interface Piece {
  path: string;
  start: number;
  end: number;
}

const TOKEN = /\/\*[\s\S]*?\*\/|\/\/.*|'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"|=>|[\s\S]/y;
const LEADING = /(?:\s|\/\*[\s\S]*?\*\/|\/\/.*)*/y;
const MEMBER = /(?:readonly\s+)?(['"]?)([\w$-]+)\1(\??)\s*(:?)/dy;
const FIRST_PARAMETER = /\b(?:FC|FunctionComponent)<|\(\s*(?=\{(?!\s*name: *['"])|[\w$]+\s*[:)]|\))/;
const MAX_DEPTH = 12;

/** The declaration of a value. `default` is a default export with no name. */
export function findValue(name: string, texts: Texts): Declaration | undefined {
  return find(name, name === 'default' ? 'export' : '(?:const|let|var|function\\*?|class)', texts);
}

/** The props of a component: the members of its first parameter's type, or else the names that it takes from it. */
export function propsOf({ path, at }: Declaration, texts: Texts): Member[] {
  const text = texts.get(path)!;
  const own = text.slice(at, at + 2000).split(/\n(?=[a-z/])/, 1)[0]!;
  const found = FIRST_PARAMETER.exec(own);
  if (!found) return [];
  const [parameter] = split(text, { path, start: at + found.index + found[0].length, end: text.length }, ',');
  if (!parameter) return [];
  const [pattern, type] = found[0].endsWith('<') ? [undefined, parameter] : split(text, parameter, ':');
  const typed = type ? membersOf(type, texts, 0) : [];
  const isPattern = pattern && text[pattern.start] === '{';
  const members = typed.length || !isPattern ? typed : membersIn(pattern, texts).map(untyped);
  return [...new Map(members.map((member) => [member.name, member])).values()];
}

/** The strings that a type names, as in `'head' | 'tail'`, there or behind a name. */
export function choicesOf(type: string, texts: Texts, depth = 0): string[] {
  return type.split('|').flatMap((written) => {
    const [, literal, name, key] = /^\s*(?:['"]([^'"]*)['"]|([A-Z]\w*)(?:\['(\w+)'\])?)\s*$/.exec(written) ?? [];
    if (name === undefined || depth > MAX_DEPTH) return literal ?? [];
    const body = bodyOf(name, texts);
    const inner = key
      ? body.flatMap((piece) => membersOf(piece, texts, 0)).flatMap((one) => (one.name === key ? one.type : []))
      : body.map(({ path, start, end }) => texts.get(path)!.slice(start, end));
    return inner.flatMap((one) => (one.includes('{') ? [] : choicesOf(one, texts, depth + 1)));
  });
}

function untyped(member: Member): Member {
  return { ...member, type: '', isRequired: false };
}

function find(name: string, keyword: string, texts: Texts): Declaration | undefined {
  if (!/^[\p{L}\p{N}_]+$/u.test(name)) return undefined;
  const pattern = new RegExp(`^(?:(?:export|declare|default|async) )*${keyword} +(?=${name}(?![\\w$]))`, 'm');
  for (const [path, text] of texts) {
    const found = pattern.exec(text);
    if (found)
      return { name, path, at: found.index + found[0].length, documentation: commentBefore(text, found.index) };
  }
  return undefined;
}

/** The types that a named one is made of: an alias's value, or what an interface extends and then its own braces. */
function bodyOf(name: string, texts: Texts): Piece[] {
  const declared = find(name, '(?:interface|type)', texts);
  if (!declared) return [];
  const { path, at } = declared;
  const text = texts.get(path)!;
  const head = /^\w+(?:<[^{]*?>)?\s*(?:(=)|extends\s([^{]*)|(?=\{))/d.exec(text.slice(at, at + 500));
  if (!head) return [];
  const rest = { path, start: at + head[0].length, end: text.length };
  const [own] = split(text, rest, ';');
  if (head[1]) return own ? [own] : [];
  const [from = 0, to = 0] = head.indices![2] ?? [];
  return [...split(text, { path, start: at + from, end: at + to }, ','), ...(own ? [own] : [])];
}

function membersOf(type: Piece, texts: Texts, depth: number): Member[] {
  const text = texts.get(type.path)!;
  if (depth > MAX_DEPTH) return [];
  return split(text, type, '&').flatMap((part) => {
    if (text[part.start] === '{') return membersIn(part, texts);
    const [named = '', name = '', opens] = /^(?:\w+\.)?(\w+)(<?)/.exec(text.slice(part.start, part.end)) ?? [];
    if (!opens || !/^(Omit|Pick|Partial|Readonly|PropsWithChildren)$/.test(name))
      return bodyOf(name, texts).flatMap((piece) => membersOf(piece, texts, depth + 1));
    const [inner, keys] = split(text, { ...part, start: part.start + named.length }, ',');
    const listed = keys ? choicesOf(text.slice(keys.start, keys.end), texts) : [];
    return (inner ? membersOf(inner, texts, depth + 1) : [])
      .filter((member) => listed.includes(member.name) === (name === 'Pick'))
      .map((member) => (name === 'Partial' ? { ...member, isRequired: false } : member));
  });
}

/** The members between the braces that a piece starts with. */
function membersIn(braces: Piece, texts: Texts): Member[] {
  const { path } = braces;
  const text = texts.get(path)!;
  return split(text, { ...braces, start: braces.start + 1 }, ';,\n').flatMap(({ start, end }) => {
    MEMBER.lastIndex = start;
    const found = MEMBER.exec(text);
    if (!found) return [];
    const type = found[4] ? text.slice(MEMBER.lastIndex, end).replace(/\s+/g, ' ').trim() : '';
    const documentation = commentBefore(text, start);
    return { name: found[2]!, path, at: found.indices![2]![0], documentation, type, isRequired: !found[3] };
  });
}

/**
 * Splits a piece at the marks that stand outside any brackets. It ends at a bracket that it did not open, or at the
 * next statement. Each part starts after its comments.
 */
function split(text: string, { path, start, end }: Piece, marks: string): Piece[] {
  const parts: Piece[] = [];
  let [from, at, depth] = [start, start, 0];
  const add = (): void => {
    LEADING.lastIndex = from;
    LEADING.test(text);
    if (LEADING.lastIndex < at) parts.push({ path, start: LEADING.lastIndex, end: at });
    from = at + 1;
  };
  for (; at < end; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const token = TOKEN.exec(text)![0];
    if (token.length > 1) continue;
    if ('<({['.includes(token)) depth++;
    else if ('>)}]'.includes(token) && --depth < 0) break;
    if (depth > 0) continue;
    if (token === '\n' && /^[a-z/]/.test(text[at + 1] ?? '')) break;
    if (marks.includes(token) && !(token === '\n' && /^\s*[|&]/.test(text.slice(at, at + 40)))) add();
  }
  add();
  return parts;
}

function commentBefore(text: string, offset: number): string {
  const before = text.slice(Math.max(0, offset - 4000), offset).trimEnd();
  const start = before.lastIndexOf('/*');
  if (!before.endsWith('*/') || !before.startsWith('/**', start)) return '';
  return before
    .slice(start + 3, -2)
    .replace(/^[ \t]*\* ?/gm, '')
    .trim();
}
