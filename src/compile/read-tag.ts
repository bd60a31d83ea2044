import { NAME } from '../model/tree/names.js';
import { readBraced } from './javascript.js';
import { brokenExpression } from './read-braces.js';
import type { Source } from './source.js';
import type { Attribute, HoleToken, TagToken } from './tokens.js';

const TAG_START = new RegExp(`<(/?)(${NAME}|(?=>))`, 'uy');
const TAG_END = /\s*(\/?)>/y;
const ATTRIBUTE_START = new RegExp(`(\\s+)(?:(${NAME})(\\s*=\\s*)?|\\{\\s*\\.\\.\\.)`, 'uy');
/** The rest of a tag that was meant to close itself, as in `<UserInput {data.name} />` or `<Separator / >`. */
const SELF_CLOSING_AHEAD = /[^<>\n]{0,200}\/[ \t]*>|[ \t]*\/(?=\n|$)/y;
const QUOTED = /"([^"]*)"|'([^']*)'/y;
const UNQUOTED = /(?:[^\s"'=<>`{}/]|\/(?!>))+/y;

/** As in JSX: a fragment, a capitalised identifier, or a path that ends in one. */
export function isComponentName(name: string): boolean {
  return /^(?:(?:[A-Za-z_]\w*\.)*[A-Z]\w*)?$/.test(name);
}

/** A component's tag that went wrong among its props. */
export interface MalformedTag {
  type: 'malformed';
  name: string;
  start: number;
}

/** Reads what follows a `<`. Returns nothing when it starts no tag. */
export function readTag(
  source: Source,
  start: number,
  roots: ReadonlySet<string>,
): TagToken | MalformedTag | undefined {
  const opening = source.match(TAG_START, start);
  if (!opening) return undefined;
  const name = opening[2]!;
  const isComponent = isComponentName(name) && !source.plainTags.has(name);
  const attributes: Attribute[] = [];
  let at = start + opening[0].length;
  let hasValue = false;
  for (;;) {
    const ending = source.match(TAG_END, at);
    if (ending && !(opening[1] && ending[1])) {
      const form = opening[1] ? 'closing' : ending[1] ? 'self-closing' : 'opening';
      // Only an element can take its content from a prop, so such a tag is built like a component.
      const isElement = form === 'self-closing' && attributes.some((prop) => prop.name === 'dangerouslySetInnerHTML');
      return {
        type: 'tag',
        start,
        end: at + ending[0].length,
        name,
        form,
        isComponent: isComponent || isElement,
        attributes,
      };
    }
    const head = opening[1] ? null : source.match(ATTRIBUTE_START, at);
    hasValue ||= head !== null && (head[3] !== undefined || head[2] === undefined);
    const attribute = head && readAttribute(source, head, isComponent, roots);
    if (!attribute) break;
    attributes.push(attribute);
    at = attribute.end;
  }
  source.wasted(start, at);
  const isPlainlyTag = hasValue || (name !== '' && source.match(SELF_CLOSING_AHEAD, at) !== null);
  return isComponent && isPlainlyTag ? { type: 'malformed', name, start } : undefined;
}

function readAttribute(
  source: Source,
  head: RegExpExecArray,
  isProp: boolean,
  roots: ReadonlySet<string>,
): Attribute | undefined {
  const name = head[2];
  const at = head.index + head[0].length;
  const [spaceStart, start] = [head.index, head.index + head[1]!.length];
  if (name !== undefined && head[3] === undefined) return { name, spaceStart, start, end: at };
  if (name === undefined || source.text[at] === '{') {
    const read = readBraced(source, name === undefined ? at : at + 1, roots);
    if ('failure' in read && read.isCode) source.report(brokenExpression(source, at, read.failure));
    return 'failure' in read || !read.expression
      ? undefined
      : { name, spaceStart, start, end: read.end, expression: read.expression };
  }
  const quoted = source.match(QUOTED, at);
  const value = quoted ?? (isProp ? null : source.match(UNQUOTED, at));
  if (!value) return undefined;
  const [end, text] = [at + value[0].length, value[1] ?? value[2] ?? value[0]];
  return quoted && !isProp
    ? { name, spaceStart, start, end, text, holes: pathsIn(source, quoted, roots) }
    : { name, spaceStart, start, end, text };
}

/** In `<doc id="{data.id}">` the path is a hole, as it would be between any other quotation marks in prose. */
function pathsIn(source: Source, quoted: RegExpExecArray, roots: ReadonlySet<string>): HoleToken[] {
  const holes: HoleToken[] = [];
  for (const match of quoted[0].matchAll(/(?<!\\)\{([\w$]+)(?:\??\.[A-Za-z_$][\w$]*|\[\d+\])*\}/g)) {
    const start = quoted.index + match.index;
    const read =
      roots.has(match[1]!) && !/^\{(data|props)\}$/.test(match[0]) ? readBraced(source, start + 1, roots) : undefined;
    if (read && 'expression' in read && read.expression)
      holes.push({ type: 'hole', start, end: read.end, expression: read.expression });
  }
  return holes;
}
