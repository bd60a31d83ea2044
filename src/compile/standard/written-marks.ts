import { markdownName, type TreeElement } from './tree.js';

/** For each element that markdown can write in several ways: what finds the author's way, where it is not the usual one. */
const MARKS: Record<string, RegExp> = {
  em: /^_/,
  strong: /^__/,
  del: /^~(?!~)/,
  ul: /^[*+](?=\s|$)/,
  ol: /(?<=^\d+)\)/,
  hr: /^[-*_][-*_ \t]+[-*_]$/,
  br: /^\\/,
  code: /^``(?!`)/,
  a: /^[[<]/,
};

/** The marks that the author chose for an element, or the words after a fence's language. Another choice could join two lists, or change what is emphasised. */
export function writtenMarks(element: TreeElement, text: string): string | undefined {
  const name = markdownName(element) ?? '';
  if (name === 'code' && element.data?.meta) return element.data.meta;
  const { start, end = 0 } = element;
  if (start === undefined || !Object.hasOwn(MARKS, name)) return undefined;
  return MARKS[name]!.exec(text.slice(start, Math.min(end, start + 200)).trim())?.[0];
}
