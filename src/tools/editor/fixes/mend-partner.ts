import type { Source, Span, TextEdit } from '../../../compile/source.js';
import type { TagToken, Token } from '../../../compile/tokens.js';
import { nearest } from '../../../model/errors/nearest.js';
import type { Fault } from './quick-fix.js';

/** A closing tag with a stray space or a backslash, or one that ends its line with no `>`. */
const BROKEN_CLOSING = /<[ \t]*[\\/]+[ \t]*([\w.]+)(?:[ \t]*\/?>|(?=[ \t]*$))/gm;

/** Mends what was meant as the partner of a component's lone tag: one that is misspelt, broken, or faces the wrong way. */
export function mendPartner({ finding, source, tokens, start }: Fault): TextEdit[] | undefined {
  const tag = tokens.find((token) => token.start === start);
  if (finding.code !== 'unpaired-tag' || finding.severity !== 'error' || !isLone(tag)) return undefined;
  const siblings = siblingsFacing(tag, tokens);
  for (const token of siblings) {
    if (token.type === 'text' && !token.inert && tag.form === 'opening') {
      for (const { 0: written, 1: name, index } of source.text.slice(token.start, token.end).matchAll(BROKEN_CLOSING)) {
        const end = token.start + index + written.length;
        if (name === tag.name && (written.endsWith('>') || !lineAfter(source, end).trim()))
          return [{ start: token.start + index, end, text: `</${name}>` }];
      }
    }
    if (!isLone(token) || !nearest(token.name, [tag.name])) continue;
    if (token.form !== tag.form) {
      const at = token.start + (token.form === 'closing' ? 2 : 1);
      return token.name === tag.name ? undefined : [{ start: at, end: at + token.name.length, text: tag.name }];
    }
    const isOnlyTwin = tokens.filter((one) => isLone(one) && one.name === tag.name).length === 2;
    const [first, second] = tag.form === 'opening' ? [tag, token] : [token, tag];
    if (token.name !== tag.name || !isOnlyTwin || token.attributes.length > 0 || !encloses(source, first, second))
      return undefined;
    return [{ start: token.start, end: token.end, text: `<${tag.form === 'opening' ? '/' : ''}${tag.name}>` }];
  }
  return undefined;
}

function isLone(token: Token | undefined): token is TagToken {
  return token?.type === 'tag' && !token.partner && token.form !== 'self-closing';
}

/** The tokens on the side where a tag's partner would be, nearest first, that are in the same component. */
function siblingsFacing(tag: TagToken, tokens: readonly Token[]): Token[] {
  const index = tokens.indexOf(tag);
  const siblings: Token[] = [];
  let depth = 0;
  for (const token of tag.form === 'opening' ? tokens.slice(index + 1) : tokens.slice(0, index).reverse()) {
    if (token.type === 'tag' && token.isComponent && token.partner) depth += token.form === tag.form ? 1 : -1;
    else if (depth === 0) siblings.push(token);
    if (depth < 0) break;
  }
  return siblings;
}

/** Whether two tags stand as a pair does, and not as two mentions or two separators would. */
function encloses(source: Source, first: Span, second: Span): boolean {
  const indent = lineBefore(source, first.start);
  const inner = source.text.slice(first.end, second.start);
  if (indent.trim() || lineAfter(source, second.end).trim() || !inner.trim()) return false;
  const isIndented = (line: string): boolean => !line.trim() || line.search(/\S/) > indent.length;
  return /^\S/.test(inner) ? /\S$/.test(inner) : inner.includes('\n') && inner.split('\n').every(isIndented);
}

function lineBefore(source: Source, offset: number): string {
  return source.text.slice(offset - source.position(offset).column + 1, offset);
}

function lineAfter(source: Source, offset: number): string {
  return source.match(/[^\n]*/y, offset)![0];
}
