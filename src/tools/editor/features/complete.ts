import { readdirSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { type CompletionItem, CompletionItemKind, InsertTextFormat } from 'vscode-languageserver';
import type { Span } from '../../../compile/source.js';
import { namesOf } from '../workspace/components.js';
import { positionsOf } from '../workspace/positions.js';
import { completeClosingTags, completeComponents, completeProps } from './complete-tags.js';
import type { Context } from './context.js';
import { completeFrontMatter } from './front-matter.js';
import { describeField, typeOfField } from './markdown.js';
import { type Mended, mend } from './mend.js';
import { fieldOf } from './scope.js';
import type { Target } from './target.js';

const IDENTIFIER = /^[\p{L}_$][\p{L}\p{N}_$]*$/u;

/** What can be typed at a place. Each item replaces the word there. */
export async function complete(context: Context, takesSnippets: boolean): Promise<CompletionItem[]> {
  const { analysis, offset } = context;
  const { source } = analysis.document;
  const before = /[\p{L}\p{N}_$]*$/u.exec(source.text.slice(Math.max(0, offset - 200), offset))![0];
  const word = { start: offset - before.length, end: offset + source.match(/[\p{L}\p{N}_$]*/uy, offset)![0].length };
  const items = completeFrontMatter(source.text, offset) ?? (await completeBody(context, word));
  const range = positionsOf(analysis).range(word);
  return items.map(({ insertText, insertTextFormat, ...item }) => {
    const text = insertText ?? item.label;
    const isSnippet = insertTextFormat === InsertTextFormat.Snippet;
    const newText = isSnippet && !takesSnippets ? text.replace(/\\(\$)|\$\d+/g, '$1') : text;
    return { textEdit: { range, newText }, ...item, ...(isSnippet && takesSnippets && { insertTextFormat }) };
  });
}

async function completeBody(context: Context, word: Span): Promise<CompletionItem[]> {
  const { analysis, workspace } = context;
  const { document, path } = analysis;
  const { source, tokens } = document;
  const token = tokens.find(({ start, end }) => start < word.start && word.start < end);
  if (/\.md$/i.test(path) || token?.type === 'comment') return [];
  // No tag starts in code. It may be a template in a half-typed expression, though, which mending will show.
  const isInert = token?.type === 'text' && token.inert;
  const lead = isInert ? '' : source.text.slice(Math.max(0, word.start - 3), word.start);
  const isComparison = token?.type === 'hole' && /[\w)\]] ?<$/.test(lead);
  if (/(?<!\\)<\/$/.test(lead)) return completeClosingTags(context, word);
  if (/(?<!\\)<$/.test(lead) && !isComparison) return completeComponents(context, word);
  const mended = await mend(document, word);
  if (!mended) return [];
  const { target } = mended;
  if (target.kind === 'component') return [];
  if (target.kind === 'specifier') return completePath(path, source.text.slice(target.start, word.start));
  if (target.kind === 'name')
    return target.holder ? completeMembers(context, mended, target, word) : completeNames(context, target);
  const { props = [], controls = [] } =
    (await namesOf({ ...analysis, document: mended.document }, workspace).get(target.element.name)?.()) ?? {};
  if (target.kind === 'prop')
    return props.length + controls.length
      ? completeProps([...props, ...controls], target, source.text[word.end] === '=')
      : fromTypeScript(context, mended);
  const { choices = [] } = props.find(({ name }) => name === target.name) ?? {};
  return choices.map((label) => ({ label, kind: CompletionItemKind.EnumMember }));
}

function completeNames({ analysis, workspace }: Context, { scope }: Target & { kind: 'name' }): CompletionItem[] {
  const isGiven = (name: string): boolean => name in workspace.host.builtIns || analysis.settings.shared.has(name);
  const declared = [...namesOf(analysis, workspace).keys()].filter((name) => !isGiven(name));
  return [...new Set([...scope.keys(), ...declared])].map((label) => ({ label, kind: CompletionItemKind.Variable }));
}

/** The fields that the schema declares; or else what TypeScript knows; or else those that the prompt uses elsewhere. */
async function completeMembers(
  context: Context,
  mended: Mended,
  { holder, scope }: Target & { kind: 'name' },
  word: Span,
): Promise<CompletionItem[]> {
  const { analysis } = context;
  const { text } = analysis.document.source;
  const field = fieldOf(holder, scope);
  const dot = { start: text.lastIndexOf('.', word.start - 1), end: word.end };
  const declared = Object.entries(field?.properties ?? {}).map(([label, one]): CompletionItem => {
    // A name such as `first-name` needs brackets, which take the place of the dot.
    const newText = `${text[dot.start - 1] === '?' ? '.' : ''}[${JSON.stringify(label)}]`;
    const range = positionsOf(analysis).range(dot);
    return {
      label,
      kind: CompletionItemKind.Field,
      detail: one.properties ? 'object' : one.items?.properties ? 'Array<object>' : typeOfField(one),
      documentation: { kind: 'markdown', value: describeField(label, one) },
      ...(!IDENTIFIER.test(label) && { textEdit: { range, newText }, filterText: `.${label}` }),
    };
  });
  if (field?.properties && !field.additionalProperties) return declared;
  const typed = (await fromTypeScript(context, mended)).filter(({ label }) => IDENTIFIER.test(label));
  const written = text.slice(holder!.start, holder!.end);
  const used = [...text.matchAll(/(?<![\w$.])([\w$.]+)\??\.([\w$]+)/g)].flatMap((found) => {
    const isCursor = found.index <= word.start && word.start <= found.index + found[0].length;
    return !isCursor && found[0].startsWith(`${written}.`) ? found[0].slice(written.length + 1).split('.', 1) : [];
  });
  const isOpen = !field && typed.every(({ label }) => label === 'children');
  const guessed = [...(isOpen ? used : []), ...(/^(array|string)$/.test(String(field?.type)) ? ['length'] : [])];
  const all = [...guessed.map((label) => ({ label, kind: CompletionItemKind.Field })), ...typed, ...declared];
  return [...new Map(all.map((item) => [item.label, item])).values()];
}

async function fromTypeScript(
  { analysis, workspace, types }: Context,
  { document, target }: Mended,
): Promise<CompletionItem[]> {
  const ask = types.ask(analysis, async (checker) =>
    checker.members(await workspace.analyseText(analysis.path, document.source.text), target.start),
  );
  return (await ask) ?? [];
}

/** The files and folders that a relative import can go on with. */
function completePath(importer: string, typed: string): CompletionItem[] {
  if (!/^\.\.?\/(.*\/)?$/.test(typed)) return [];
  try {
    return readdirSync(resolve(dirname(importer), typed), { withFileTypes: true })
      .filter((one) => !/^(\.|node_modules$|__snapshots__$)/.test(one.name))
      .filter((one) => one.isDirectory() || /\.(mdx?|json|m?[jt]sx?)$/.test(one.name))
      .map((one) => ({
        label: one.name,
        kind: one.isDirectory() ? CompletionItemKind.Folder : CompletionItemKind.File,
      }));
  } catch {
    // There is no such folder yet.
    return [];
  }
}
