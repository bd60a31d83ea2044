import { boundNames } from '../../compile/bound-names.js';
import type { Document } from '../../compile/parse.js';
import type { Source, Span } from '../../compile/source.js';
import { childNodes, type SyntaxNode } from '../../compile/syntax-tree.js';
import type { Content, Token } from '../../compile/tokens.js';
import type { JsonSchema } from '../../model/messages/messages.js';

/** Stands for each character of a hole in `ProseView.text`. */
export const HOLE = '\ufffc';
/** Stands for each character of anything else that is not prose: code, a tag, an escape, a comment or a statement. */
const OTHER = '\ufffd';

/** A name that every `Each` is taken to bind, and that no variable can have. */
const EACH = '<Each>';

/** An escaped brace, with the rest of what it shows as text. */
const ESCAPED = /\\\{[^\n}]{0,200}\}/g;

/** A prompt as the checks for slips read it. */
export class ProseView {
  readonly document: Document;
  readonly source: Source;
  /** The source with all but its prose masked, so that a pattern finds only prose, at its own offset. */
  readonly text: string;
  /** What the schema says of the data, if there is one. */
  readonly shape: JsonSchema | undefined;
  /** The names that the file's statements bind. */
  readonly declared: ReadonlySet<string>;
  /** The fields that the schema declares, or that the prompt's JavaScript reads. */
  readonly fields: Set<string>;
  /** `data`, `frontmatter` if there is any, and `props` if the prompt reads it: in an example of React it is no mistake. */
  private readonly roots = new Set(['data']);
  /** For each name that a tag binds, the stretches where it is bound, in order and apart. */
  private readonly bound = new Map<string, Span[]>();

  constructor(document: Document, declared: ReadonlySet<string>, shape: JsonSchema | undefined) {
    this.document = document;
    this.source = document.source;
    this.declared = declared;
    this.shape = shape;
    this.fields = new Set(Object.keys(shape?.properties ?? {}));
    if (Object.keys(document.frontMatter.meta).length > 0) this.roots.add('frontmatter');
    this.text = mask(document);
    this.noteBindings(document.content);
    for (const node of nodesIn(document.tokens)) {
      if (node.type !== 'MemberExpression' || node.object.type !== 'Identifier') continue;
      if (node.object.name === 'props') this.roots.add('props');
      if (/^(data|props)$/.test(node.object.name) && node.property.type === 'Identifier')
        this.fields.add(node.property.name);
    }
  }

  /** Whether a name holds the prompt's data or its front matter. */
  isRoot(name: string): boolean {
    return this.roots.has(name) && !this.declared.has(name);
  }

  /** Whether an enclosing tag, such as `Each`, binds a name at an offset. */
  isBound(name: string, offset: number): boolean {
    const spans = this.bound.get(name) ?? [];
    let [low, high] = [0, spans.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (spans[middle]!.end <= offset) low = middle + 1;
      else high = middle;
    }
    return low < spans.length && spans[low]!.start <= offset;
  }

  /** Whether an offset is among the children of an `Each`. */
  isInEach(offset: number): boolean {
    return this.isBound(EACH, offset);
  }

  /** Whether a hole at an offset could use a name. */
  isInScope(name: string, offset: number): boolean {
    return this.roots.has(name) || this.declared.has(name) || this.isBound(name, offset);
  }

  /** The source on an offset's line that comes before it, or as much as a check needs. */
  lineBefore(offset: number): string {
    const text = this.source.text.slice(Math.max(0, offset - 200), offset);
    return text.slice(text.lastIndexOf('\n') + 1);
  }

  /** The source from an offset to the end of its line, or as much as a check needs. */
  lineAfter(offset: number): string {
    return this.source.match(/[^\n]{0,200}/y, offset)?.[0] ?? '';
  }

  private noteBindings(content: readonly Content[]): void {
    for (const element of content) {
      if (element.type !== 'element') continue;
      const { tag, end } = element;
      for (const name of [...(boundNames(tag.name, tag.attributes) ?? []), ...(tag.name === 'Each' ? [EACH] : [])]) {
        if (!this.bound.has(name)) this.bound.set(name, []);
        if (!this.isBound(name, tag.end)) this.bound.get(name)!.push({ start: tag.end, end });
      }
      this.noteBindings(element.children);
    }
  }
}

/** Several checks read the same tokens, after each key that is typed in an editor. */
const nodesOf = new WeakMap<readonly Token[], readonly SyntaxNode[]>();

/** Every node of JavaScript in some tokens. */
export function nodesIn(tokens: readonly Token[]): readonly SyntaxNode[] {
  return nodesOf.get(tokens) ?? nodesOf.set(tokens, withDescendants(codeIn(tokens))).get(tokens)!;
}

/** The JavaScript of each hole, prop and module statement in some tokens. */
export function codeIn(tokens: readonly Token[]): SyntaxNode[] {
  const code: SyntaxNode[] = [];
  for (const token of tokens) {
    if (token.type === 'hole') code.push(token.expression);
    else if (token.type === 'statement') code.push(token.program);
    else if (token.type === 'tag') for (const { expression } of token.attributes) if (expression) code.push(expression);
  }
  return code;
}

/** The JavaScript in a prompt's body, where `data` is in scope. Undefined if the prompt has a layout, which is given all the data. */
export function codeThatReadsData({ source, tokens, statements }: Document): SyntaxNode[] | undefined {
  const isLayout = ({ start, end }: Span): boolean =>
    /^export\s+default\b|\bas default\b/.test(source.text.slice(start, end));
  if (statements.some(isLayout)) return undefined;
  const inQuotes = tokens.flatMap((token) =>
    token.type === 'tag' ? token.attributes.flatMap(({ holes = [] }) => holes) : [],
  );
  return codeIn([...tokens.filter(({ type }) => type !== 'statement'), ...inQuotes]);
}

/** Some nodes, and all the nodes inside them. */
export function withDescendants(roots: readonly SyntaxNode[]): SyntaxNode[] {
  const nodes = [...roots];
  for (const node of nodes) for (const child of childNodes(node)) nodes.push(child);
  return nodes;
}

function mask({ source, frontMatter, tokens }: Document): string {
  const pieces = tokens.map((token) => {
    if (token.type === 'text' && !token.inert) return source.text.slice(token.start, token.end);
    return (token.type === 'hole' ? HOLE : OTHER).repeat(token.end - token.start);
  });
  const masked = OTHER.repeat(frontMatter.end) + pieces.join('');
  let text = '';
  for (const { 0: escaped, index } of source.text.matchAll(ESCAPED))
    text += masked.slice(text.length, index) + OTHER.repeat(escaped.length);
  return text + masked.slice(text.length);
}
