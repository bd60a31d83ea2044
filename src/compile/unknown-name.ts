import type { Identifier } from 'acorn';
import { nearest } from '../model/errors/nearest.js';
import type { PromptError } from '../model/errors/prompt-error.js';
import type { Source } from './source.js';

const OPENING = /(\$?)(\{+)[ \t]*$/;
const CLOSING = /((?:\.[\w$]+)*)[ \t]*(\}+)/y;

/** The error for a name that nothing defines. It is most often a placeholder: `{name}`, `{{name}}` or `${name}`. */
export function unknownName(source: Source, { name, start, end }: Identifier, known: Iterable<string>): PromptError {
  const similar = nearest(name, known);
  const opening = OPENING.exec(source.text.slice(Math.max(0, start - 20), start));
  const closing = source.match(CLOSING, end);
  const path = `${name}${closing?.[1] ?? ''}`;
  let edit = { start, end, text: similar ?? `data.${name}` };
  let advice = `Write {data.${path}} to print data, or \\{${path}} to print the braces as text.`;
  if (opening && closing && (opening[1] || opening[2]!.length > 1)) {
    const depth = Math.min(opening[2]!.length, closing[2]!.length);
    const from = start - opening[0].length + (depth === opening[2]!.length ? 0 : opening[0].trimEnd().length - depth);
    const to = end + closing[0].length - closing[2]!.length + depth;
    const written = source.text.slice(from, to);
    const escaped = written.replaceAll('{', '\\{');
    advice = `Write {data.${path}} in place of ${written} to print data, or ${escaped} to print it as text.`;
    edit = { start: from, end: to, text: `{${edit.text}${closing[1]}}` };
  }
  const fix = `${similar ? `Did you mean \`${similar}\`? ` : ''}${advice}`;
  return source.error({ start, end, edits: [edit] }, 'unknown-name', `\`${name}\` is not defined.`, fix);
}
