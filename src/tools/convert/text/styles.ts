// Tells which style of placeholder a text is written in, and finds its placeholders.

import { namesAmount } from '../../../compile/dollar-sign.js';
import type { Span } from '../../../compile/source.js';

/** A placeholder of another template language. */
export interface Placeholder extends Span {
  /** Its name, or the steps of `user.name`. */
  path: string[];
  braces: number;
}

/** A text, read in its style. */
export interface Template {
  /** The text without the escapes of that style. The spans are in this. */
  text: string;
  placeholders: Placeholder[];
  /** What looks like a placeholder, and is more than a name. */
  untranslated: Span[];
  /** Whether it is a format string of Python, where every single brace is a placeholder's, in code too. */
  isFormatString: boolean;
  notes: string[];
}

const PATH = '[\\p{L}_][\\p{L}\\p{N}_]*(?:\\.[\\p{L}_][\\p{L}\\p{N}_]*)*';
const IS_PATH = new RegExp(`^${PATH}$`, 'u');
const PLACEHOLDER = new RegExp(
  `\\{\\{\\{ *(${PATH}) *\\}\\}\\}|\\{\\{ *\\$?(${PATH}) *\\}\\}|\\$\\{ *(${PATH}) *\\}|\\{(${PATH})\\}`,
  'gu',
);
/** Words of a template language's own, and names that no field may have. */
const NOT_A_FIELD = /^(?:else|end|this|true|false|null|__proto__|constructor|prototype)$/;
/** In `\frac{a}{b}`, `x^{n}` and `\boxed{{x}}` the braces are LaTeX's. */
const TEX = /(?:(?<![\w:])\\(?![nrt]$)[A-Za-z]+(?:\{[^{}]*\})*|\^)$/;
/** An expression or a block of Jinja, Handlebars or JavaScript; a field of Python with an index, a call or a format; `%(name)s`. */
const EXPRESSION =
  /\{\{[-~]? *(?![\w$]+ *:)[#/>^.@$]?[\p{L}_][^{}\n]{0,200}\}\}|\{%[^%\n]{1,200}%\}|\$\{ *[\p{L}_][^{}\n]{0,200}\}|\{[\p{L}_][\p{L}\p{N}_.]{0,80}(?:[[(][^{}\n]{0,80}[\])][\w.]{0,80}|![rsa]|:[<>^+,.\d][<>^+,.\d]{0,9}[a-z%]?)\}|%\(\w{1,80}\)[-+.\d]{0,9}[sdfr]/gu;

/** The pieces of a format string: an escaped brace, a field, or a brace that Python would refuse. */
const FORMAT_PIECE = /\{\{|\}\}|\{((?:[\p{L}\p{N}_][^{}\n]{0,200})?)\}|[{}]/gu;
/** Doubled braces that are no placeholder in any language: around JSON or a block, empty, doubled again, or in LaTeX. */
const FORMAT_ESCAPE =
  /(?<![=$])\{\{(?:\s*(?:"[^"\n]{0,200}"|'[^'\n]{0,200}'|\w{1,80}) *:|[ \t]*\n|\}\}|\{\{)|\\[A-Za-z]{2,30}\{\{/;

/** `{{{x}}}`, `{{x}}`, `${x}` and `{x}`, in the order of the groups of `PLACEHOLDER`. */
type Style = 'triple' | 'double' | 'dollar' | 'single';
const STYLES: Style[] = ['triple', 'double', 'dollar', 'single'];

interface Match extends Placeholder {
  style: Style;
  followsTex: boolean;
}

/** Reads the text that follows `bodyStart`. */
export function readTemplate(text: string, bodyStart: number): Template {
  const body = text.slice(bodyStart);
  const matches = [...body.matchAll(PLACEHOLDER)].flatMap((match): Match[] => {
    const group = match.slice(1).findIndex(Boolean);
    const start = bodyStart + match.index;
    const path = pathOf(match[group + 1]!);
    const style = STYLES[group]!;
    const followsTex = style !== 'dollar' && TEX.test(text.slice(Math.max(0, start - 80), start));
    return path ? [{ start, end: start + match[0].length, path, braces: group < 2 ? 2 : 1, style, followsTex }] : [];
  });
  return isFormatString(text, body, matches)
    ? readFormatString(text, bodyStart)
    : readAnyStyle(text, bodyStart, matches);
}

function pathOf(written: string): string[] | undefined {
  const path = written.replace(/^data\./, '').split('.');
  return IS_PATH.test(written) && !path.some((step) => NOT_A_FIELD.test(step)) ? path : undefined;
}

/** It takes a sign of escapes and no brace that Python would refuse. Where there is a `{{x}}`, it takes a `{x}` too. */
function isFormatString(text: string, body: string, matches: readonly Match[]): boolean {
  const inStyle = (wanted: Style): Match[] =>
    matches.filter(({ style, followsTex }) => style === wanted && !followsTex);
  const doubled = inStyle('double');
  if (inStyle('single').length === 0 && matches.some(({ braces }) => braces === 2)) return false;
  if (body.match(FORMAT_PIECE)?.some((piece) => piece.length === 1)) return false;
  const isRoutes =
    doubled.length > 0 && doubled.every(({ start }) => text[start - 1] === '/') && inStyle('dollar').length === 0;
  return isRoutes || FORMAT_ESCAPE.test(body);
}

function readFormatString(original: string, bodyStart: number): Template {
  const placeholders: Placeholder[] = [];
  const untranslated: Span[] = [];
  const dollars: string[] = [];
  let dropped = 0;
  const body = original.slice(bodyStart).replace(FORMAT_PIECE, (piece, field: string | undefined, index: number) => {
    if (field === undefined) {
      dropped++;
      return piece[0]!;
    }
    const start = bodyStart + index - dropped;
    const span = { start, end: start + piece.length };
    const path = pathOf(field);
    if (path) placeholders.push({ ...span, path, braces: 1 });
    else untranslated.push(span);
    if (path && original[bodyStart + index - 1] === '$') dollars.push(`$${piece}`);
    return piece;
  });
  const notes = [
    'Read as a format string of Python: {x} is a placeholder, and {{ and }} print one brace each.',
    ...noteOn('Their $ still prints', dollars),
  ];
  return { text: original.slice(0, bodyStart) + body, placeholders, untranslated, isFormatString: true, notes };
}

function readAnyStyle(text: string, bodyStart: number, matches: readonly Match[]): Template {
  const styles = new Set(matches.filter(({ followsTex }) => !followsTex).map(({ style }) => style));
  const placeholders: Placeholder[] = [];
  const [inTex, keptDollar, lostDollar] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const { style, followsTex, ...placeholder } of matches) {
    const { start, end, path } = placeholder;
    const written = text.slice(start, end);
    const isAmount = style === 'dollar' && namesAmount(path.at(-1)!);
    if (followsTex) {
      // Of three pairs, the outer one is LaTeX's.
      if (style === 'triple') placeholders.push({ ...placeholder, start: start + 1, end: end - 1 });
      else if (style === 'double') inTex.add(written);
    } else if (isAmount && styles.has('single') && !styles.has('double')) {
      keptDollar.add(written);
      placeholders.push({ ...placeholder, start: start + 1 });
    } else {
      if (isAmount) lostDollar.add(written);
      placeholders.push(placeholder);
    }
  }
  const starts = new Set(matches.flatMap(({ start }) => [start, start + 1]));
  const untranslated = [...text.slice(bodyStart).matchAll(EXPRESSION)]
    .map(({ 0: written, index }) => ({ start: bodyStart + index, end: bodyStart + index + written.length }))
    .filter(({ start }) => !starts.has(start) && !TEX.test(text.slice(Math.max(0, start - 80), start)));
  const notes = [
    ...noteOn('Left as text, since they follow a command of LaTeX', inTex),
    ...noteOn('Taken for amounts, so their $ still prints', keptDollar),
    ...noteOn('Their $ is taken for part of the placeholder, and no longer prints', lostDollar),
  ];
  return { text, placeholders, untranslated, isFormatString: false, notes };
}

/** A note that lists some pieces of the text, if there are any. */
export function noteOn(what: string, pieces: Iterable<string>): string[] {
  const all = [...new Set(pieces)];
  return all.length ? [`${what}: ${all.join(' ')}`] : [];
}
