import type { Identifier, Node } from 'acorn';
import { nearest } from '../model/errors/nearest.js';
import type { PromptError } from '../model/errors/prompt-error.js';
import { boundNames } from './bound-names.js';
import { isDollarMeant, namesAmount } from './dollar-sign.js';
import { type NamePosition, type PropName, positionOf } from './name-position.js';
import type { Source, TextEdit } from './source.js';
import type { TagToken } from './tokens.js';

const OPENING = /(\{+)[ \t]*$/;
const CLOSING = /((?:\.[\w$]+)*)[ \t]*(\}+)/y;

/** A command of LaTeX, with any arguments that it has had. `\n` and `\t` are more likely meant as escapes. */
export const TEX_COMMAND: RegExp = /(?<![\w:])\\(?![nrt]$)[A-Za-z]+\*?(?:\[[^\]]*\]|\{[^{}]*\})*$/;
const TEX_ARGUMENTS = /(?:\{(?:[^{}\n]|\{[^{}\n]*\})*\})+/y;
/** What the index of a loop is usually called. */
export const INDEX_NAME: RegExp = /^(?:i|idx|index)$/;

/** Where some JavaScript stands. */
export interface Surrounds {
  /** The innermost `Each` or `Let` that it stands in, as a child or in a prop. */
  binder?: TagToken | undefined;
  /** The prop whose value it is. */
  prop?: PropName | undefined;
}

/** The error for a name in `root` that nothing defines. It is most often a placeholder: `{name}`, `{{name}}` or `${name}`. */
export function unknownName(
  source: Source,
  reference: Identifier,
  known: readonly string[],
  root: Node,
  { binder, prop }: Surrounds,
): PromptError {
  const { name, start, end } = reference;
  if (name === 'NOT_CONVERTED') return notConverted(source, reference);
  const problem = `\`${name}\` is not defined.`;
  // In JSX, a backslash escapes nothing.
  const tex = start === root.start && asLatex(source, reference);
  if (tex) return source.error({ start, end, edits: [tex.edit] }, 'unknown-name', problem, tex.fix);
  // `{date}` means a field, and not all of the data.
  const startsPath = source.match(/\??[.[]/y, end) !== null;
  const similar = nearest(name, startsPath ? known : known.filter((one) => one !== 'data' && one !== 'props'));
  const binding = binder && howToBind(binder, reference, similar);
  if (binding) return source.error({ start, end }, 'unknown-name', problem, binding);
  const meant = similar ?? `data.${name}`;
  const { fills, isShorthand } = positionOf(reference, root, prop);
  const { advice, edit } = (fills === 'hole' && asPlaceholder(source, reference, meant)) || {
    advice: adviceFor(`${name}${source.match(CLOSING, end)?.[1] ?? ''}`, { fills, isShorthand }),
    edit: { start, end, text: isShorthand ? `${name}: ${meant}` : meant },
  };
  // A module statement has no `data`.
  const edits = similar || known.includes('data') ? [edit] : undefined;
  const fix = `${similar ? `Did you mean \`${similar}\`? ` : ''}${advice}`;
  return source.error({ start, end, edits }, 'unknown-name', problem, fix);
}

/** The error for the call that `promptree convert` leaves in place of a construct. Its argument gives the reason. */
function notConverted(source: Source, { start, end }: Identifier): PromptError {
  const reason = source.match(/\('((?:\\.|[^'\\\n])*)'\)/y, end)?.[1]?.replace(/\\(['\\])/g, '$1');
  const problem = `\`promptree convert\` could not convert this part of the template${reason ? ` (${reason})` : ''}.`;
  const fix = 'Write that part by hand, in place of {NOT_CONVERTED(…)}.';
  return source.error({ start, end }, 'unknown-name', problem, fix);
}

function adviceFor(path: string, { fills, isShorthand }: NamePosition): string {
  if (isShorthand)
    return `Write ${path}: data.${path} to put data in the object${fills === 'prop' ? `, or {data.${path}} to pass the value alone` : ''}.`;
  if (fills === 'template') return `Write \${data.${path}} to print data.`;
  return `Write {data.${path}} to print data, or \\{${path}} to print the braces as text.`;
}

/** The advice for a hole with the marks of another language: more braces, or a `$` that is no currency. */
function asPlaceholder(
  source: Source,
  { name, start, end }: Identifier,
  meant: string,
): { advice: string; edit: TextEdit } | undefined {
  const opening = OPENING.exec(source.text.slice(Math.max(0, start - 20), start));
  const closing = source.match(CLOSING, end);
  if (!opening || !closing) return undefined;
  const path = `${name}${closing[1]}`;
  const depth = Math.min(opening[1]!.length, closing[2]!.length);
  const braces = {
    start: start - opening[0].length + opening[0].trimEnd().length - depth,
    end: end + closing[0].length - closing[2]!.length + depth,
  };
  const dropsDollar =
    source.text[braces.start - 1] === '$' && !isDollarMeant(source, braces, namesAmount(path.split('.').at(-1)!));
  if (!dropsDollar && depth === 1) return undefined;
  const edit = { start: braces.start - Number(dropsDollar), end: braces.end, text: `{${meant}${closing[1]}}` };
  const written = source.text.slice(edit.start, edit.end);
  const escaped = written.replaceAll('{', '\\{');
  return {
    advice: `Write {data.${path}} in place of ${written} to print data, or ${escaped} to print it as text.`,
    edit,
  };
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
