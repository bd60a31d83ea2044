import { createProcessor, type ProcessorOptions } from '@mdx-js/mdx';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { MdxOptions } from '../../model/mdx/mdx-options.js';
import type { Source } from '../source.js';
import { keepLayout, markWritten, positionOf } from './as-written.js';
import { HANDLERS, keepBracesInImages, keepDirectives } from './keep-text.js';
import { type MarkdownNode, nodesIn } from './markdown-tree.js';
import { parseInPieces } from './parse-in-pieces.js';
import { namesComponent, type TreeNode, visitTree } from './tree.js';
import { warnOfHolesAsText, warnOfLostText } from './warn-of-losses.js';

/** A statement as text, with pairs of an offset in that and the offset in the prompt that it came from. */
export interface Printed {
  code: string;
  pins: [printed: number, original: number][];
}

/** What `@mdx-js/mdx` and the plug-ins made of a prompt. */
export interface MdxOutput {
  statements: TreeNode[];
  print(statement: object): Printed;
}

/** What unified's tools throw and report. */
interface Message {
  reason?: string;
  message?: string;
  line?: number;
  column?: number;
  ruleId?: string;
  source?: string;
  cause?: { message?: string };
}

type Point = { line: number; column: number };

/** Stands in for the generator of a source map, of which only the pairs of places are needed. */
class Places {
  private readonly pairs: [generated: Point, original: Point][] = [];

  addMapping({ generated, original }: { generated: Point; original: Point }): void {
    this.pairs.push([{ line: generated.line, column: generated.column }, original]);
  }

  toJSON(): Places['pairs'] {
    return this.pairs;
  }
}

/** Runs the real compiler on a prompt whose body starts at `bodyStart`. Plug-ins know the file by `path`. */
export async function runMdx(source: Source, bodyStart: number, path: string, options: MdxOptions): Promise<MdxOutput> {
  const { text } = source;
  const { sitePages, maxBlockSize, ...plugins } = options;
  const format = /\.md$/i.test(path) ? 'md' : 'mdx';
  const first = () => (tree: MarkdownNode) => {
    if (format === 'md') return;
    keepLayout(source, tree);
    warnOfHolesAsText(source, tree);
    keepBracesInImages(source, tree);
  };
  const last = () => (tree: MarkdownNode) => {
    warnOfLostText(source, tree);
    keepDirectives(source, tree);
    markWritten(tree);
    if (sitePages) markInlineComponents(tree);
  };
  const processor = createProcessor({
    ...(plugins as ProcessorOptions),
    remarkPlugins: [first, ...((options as ProcessorOptions).remarkPlugins ?? []), last],
    remarkRehypeOptions: { handlers: HANDLERS as never },
    rehypePlugins: [...((options as ProcessorOptions).rehypePlugins ?? []), () => markText],
    format,
    jsx: true,
    SourceMapGenerator: Places as never,
  });
  let isParsed = false;
  try {
    // Blanked, so that every offset stays what it is in the file.
    const body = text.slice(0, bodyStart).replace(/[^\n]/g, ' ') + text.slice(bodyStart);
    processor.freeze();
    const parse = (value: string): MarkdownNode => processor.parse({ path, value }) as MarkdownNode;
    const lineOf = (error: unknown): number => pointOf(error as Message).line;
    const tree = parseInPieces(source, { text: body, parse, lineOf, maxBlockSize });
    isParsed = true;
    if (bodyStart > 0) tree.children!.unshift(frontMatterNode(source, bodyStart));
    const statements = await new Promise<TreeNode[]>((resolve, reject) => {
      processor.run(tree as never, { path, value: text }, (error, program, file) => {
        for (const message of file?.messages ?? []) warn(source, message as Message);
        if (error) reject(error);
        else resolve((program as unknown as { body: TreeNode[] }).body);
      });
    });
    return { statements, print: (statement) => print(processor, statement, source) };
  } catch (error) {
    throw error instanceof PromptError && !isParsed ? error : located(source, error, isParsed);
  }
}

/** The node that remark-frontmatter would have made, for plug-ins that read it. */
function frontMatterNode(source: Source, end: number): { type: 'yaml'; value: string } {
  const lines = source.text.slice(0, end).trim().split('\n');
  const position = positionOf(source, [0, end - 1]);
  return { type: 'yaml', value: lines.slice(1, -1).join('\n'), ...{ position } };
}

/** Gives a hint to each component in a line of text, so that its stand-in does not start a paragraph. */
function markInlineComponents(tree: MarkdownNode): void {
  for (const { type, name, attributes } of nodesIn(tree))
    if (type === 'mdxJsxTextElement' && name && namesComponent(name))
      attributes?.push({ type: 'mdxJsxAttribute', name: 'mdMarkup', value: 'inline' });
}

/** Tells text from a string in braces, which look alike later. HTML in an `.md` file becomes text, where MDX would drop it. */
function markText(tree: object): void {
  visitTree(tree, (node) => {
    if (node.type !== 'text' && node.type !== 'raw') return;
    node.data = { ...node.data, isText: true, isRaw: node.type === 'raw' };
    node.type = 'text';
  });
}

function print(processor: ReturnType<typeof createProcessor>, statement: object, source: Source): Printed {
  // Anything with these two keys passes for a file, and is then given the map.
  const file = { message() {}, messages: [], map: [] as ReturnType<Places['toJSON']> };
  const code = processor.stringify(
    { type: 'Program', sourceType: 'module', body: [statement] } as never,
    file as never,
  );
  const lineStarts = [0, ...[...code.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const pins = file.map.map(([generated, { line, column }]): Printed['pins'][number] => [
    (lineStarts[generated.line - 1] ?? code.length) + generated.column,
    source.offset({ line, column: column + 1 }),
  ]);
  return { code: code.trimEnd(), pins };
}

function pointOf({ line, column, reason = '' }: Message): Point {
  // The message about a tag that never closes has its place only in its text.
  const [, namedLine = 1, namedColumn = 1] = /\((\d+):(\d+)-\d+:\d+\)/.exec(reason) ?? [];
  return line ? { line, column: column ?? 1 } : { line: +namedLine, column: +namedColumn };
}

function offsetOf(source: Source, message: Message): number {
  return Math.min(source.offset(pointOf(message)), source.text.length);
}

function warn(source: Source, message: Message): void {
  const start = offsetOf(source, message);
  const problem = sentence(message.reason ?? '');
  source.warn({ code: 'mdx-plugin', start, end: start + 1, problem, fix: `See ${message.source ?? 'the plug-in'}.` });
}

function located(source: Source, error: unknown, isParsed: boolean): PromptError {
  const message = (error ?? {}) as Message;
  const site = source.site(offsetOf(source, message));
  if (error instanceof RangeError && /stack/i.test(error.message)) {
    const fix = 'Flatten it, or pass the text as data.';
    return new PromptError('limit', 'The markup nests too deeply for MDX.', { fix, site });
  }
  const isSyntax = message.reason !== undefined && (!isParsed || message.source === 'recma-document');
  if (!isSyntax) {
    const problem = `An MDX plug-in failed: ${sentence(message.reason ?? message.message ?? String(error))}`;
    return new PromptError('threw', problem, { fix: 'Check the plug-ins under `mdx`.', site, cause: error });
  }
  const detail = message.cause?.message ? `: ${message.cause.message}` : '';
  const fix = 'In standard MDX, write \\< and \\{ to print them as text, and close every tag.';
  return new PromptError('syntax', sentence(message.reason + detail), { fix, site, cause: error });
}

function sentence(text: string): string {
  return text.replace(/\.?$/, '.');
}
