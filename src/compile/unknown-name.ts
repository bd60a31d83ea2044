import type { Identifier } from 'acorn';
import { nearest } from '../model/errors/nearest.js';
import type { PromptError } from '../model/errors/prompt-error.js';
import { boundNames } from './bound-names.js';
import type { Source, TextEdit } from './source.js';
import type { TagToken } from './tokens.js';

const OPENING = /(\$?)(\{+)[ \t]*$/;
const CLOSING = /((?:\.[\w$]+)*)[ \t]*(\}+)/y;

/** A command of LaTeX, with any arguments that it has had. `\n` and `\t` are more likely meant as escapes. */
export const TEX_COMMAND: RegExp = /(?<![\w:])\\(?![nrt]$)[A-Za-z]+\*?(?:\[[^\]]*\]|\{[^{}]*\})*$/;
const TEX_ARGUMENTS = /(?:\{(?:[^{}\n]|\{[^{}\n]*\})*\})+/y;
/** What the index of a loop is usually called. */
export const INDEX_NAME: RegExp = /^(?:i|idx|index)$/;

/**
 * The error for a name that nothing defines. It is most often a placeholder: `{name}`, `{{name}}` or `${name}`.
 * `binder` is the innermost `Each` or `Let` that it stands in, as a child or in a prop.
 */
export function unknownName(
  source: Source,
  reference: Identifier,
  known: Iterable<string>,
  binder?: TagToken,
): PromptError {
  const { name, start, end } = reference;
  const problem = `\`${name}\` is not defined.`;
  const tex = asLatex(source, reference);
  if (tex) return source.error({ start, end, edits: [tex.edit] }, 'unknown-name', problem, tex.fix);
  const similar = nearest(name, known);
  const binding = binder && howToBind(binder, reference, similar);
  if (binding) return source.error({ start, end }, 'unknown-name', problem, binding);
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
  return source.error({ start, end, edits: [edit] }, 'unknown-name', problem, fix);
}

/** The advice for an argument of a LaTeX command. It covers all of its arguments, as the next would fail too. */
function asLatex(source: Source, { name, start }: Identifier): { fix: string; edit: TextEdit } | undefined {
  if (source.text[start - 1] !== '{') return undefined;
  const command = TEX_COMMAND.exec(source.text.slice(Math.max(0, start - 80), start - 1))?.[0];
  const rest = command && source.match(TEX_ARGUMENTS, start - 1)?.[0];
  if (!rest) return undefined;
  const text = (command + rest).replace(/(?<!\\)\{/g, '\\{');
  return {
    fix: `Write ${text} to print LaTeX, or put it in backticks. To print data in its braces, write \\{{data.${name}}}.`,
    edit: { start: start - 1 - command.length, end: start - 1 + rest.length, text },
  };
}

/** The advice for a name that an `Each` or a `Let` was meant to bind. */
function howToBind(tag: TagToken, { name, start }: Identifier, similar: string | undefined): string | undefined {
  const bound = boundNames(tag.name, tag.attributes) ?? [];
  if (start < tag.end) {
    if (!bound.includes(name)) return undefined;
    const advice =
      tag.name === 'Let'
        ? 'Put a second <Let> inside it.'
        : `To leave items out, put <Section when={…}> inside it, or write items={….filter((${name}) => …)}.`;
    return `Only the children of this <${tag.name}> know \`${name}\`, and its props do not. ${advice}`;
  }
  if (tag.name !== 'Each') return undefined;
  if (INDEX_NAME.test(name) && bound.length < 2)
    return `Write as="${bound[0] ?? 'item'}, ${name}" on the <Each> to name the index.`;
  if (bound.length > 0 || similar) return undefined;
  return `Write as="${name}" on the <Each> to name its item, or {data.${name}} to print data.`;
}
