import { type CompletionItem, CompletionItemKind, InsertTextFormat } from 'vscode-languageserver';
import type { Span } from '../../../compile/source.js';
import { type ComponentInfo, namesOf, type PropInfo } from '../workspace/components.js';
import type { Context } from './context.js';
import { describeComponent, describeProp, signatureOf } from './markdown.js';
import { openTags, type Target } from './target.js';

/** The components, each with its required props and its closing tag, unless the tag goes on after the word. */
export async function completeComponents({ analysis, workspace }: Context, word: Span): Promise<CompletionItem[]> {
  const { source } = analysis.document;
  const isWritten = source.match(/[ \t]*\/?>|\s+[\w-]+=|\s+\{\.\.\./y, word.end) !== null;
  const names = [...namesOf(analysis, workspace)].filter(([name]) => /^[A-Z]/.test(name));
  return (await Promise.all(names.map(([, describe]) => describe()))).map((component) => ({
    label: component.name,
    kind: CompletionItemKind.Class,
    detail: component.from,
    documentation: { kind: 'markdown', value: describeComponent(component) },
    ...(!isWritten && { insertText: wholeElement(component), insertTextFormat: InsertTextFormat.Snippet }),
  }));
}

/** The closing tag of the innermost element that lacks one, and after it those of the others. */
export function completeClosingTags({ analysis }: Context, word: Span): CompletionItem[] {
  const { document } = analysis;
  const open = openTags(document, word.start - 2).toReversed();
  // A tag of the same name further on takes the partner of the one that is being closed, so those count too.
  const names = [...open.filter(({ partner, isComponent }) => !partner && isComponent), ...open].map(
    ({ name }) => name,
  );
  const end = document.source.text[word.end] === '>' ? '' : '>';
  return [...new Set(names)].map((label, index) => ({
    label,
    kind: CompletionItemKind.Class,
    insertText: label + end,
    sortText: String(index).padStart(4, '0'),
  }));
}

/** The props that an element does not have yet, the required ones first. */
export function completeProps(
  props: readonly PropInfo[],
  { element }: Target & { kind: 'prop' },
  hasValue: boolean,
): CompletionItem[] {
  return props
    .filter(({ name }) => name !== 'children' && !element.props.some((given) => given.name === name))
    .map((prop) => ({
      label: prop.name,
      kind: CompletionItemKind.Property,
      detail: signatureOf(prop),
      documentation: { kind: 'markdown', value: describeProp(prop) },
      sortText: `${prop.isRequired ? 0 : 1}${prop.name}`,
      ...(!hasValue && { insertText: withValue(prop, 1), insertTextFormat: InsertTextFormat.Snippet }),
    }));
}

function wholeElement({ name, props }: ComponentInfo): string {
  // The type of `Each` leaves `as` optional for the sake of TSX.
  const isNeeded = (prop: PropInfo): boolean => prop.isRequired || (name === 'Each' && prop.name === 'as');
  const needed = props.filter((prop) => prop.name !== 'children' && isNeeded(prop));
  const opening = [name, ...needed.map((prop, index) => withValue(prop, index + 1))].join(' ');
  const isEmpty = props.length > 0 && !props.some((prop) => prop.name === 'children');
  return isEmpty ? `${opening} $0/>` : `${opening}>$0</${name}>`;
}

function withValue({ name, type, choices }: PropInfo, stop: number): string {
  const key = name.replaceAll('$', '\\$');
  if (/^boolean\b/.test(type)) return key;
  return /^string\b/.test(type) || choices.length > 0 ? `${key}="$${stop}"` : `${key}={$${stop}}`;
}
