import type { PromptError } from '../model/errors/prompt-error.js';
import { MAX_NESTING } from '../model/tree/limits.js';
import { markDeclaredComponents } from './declared-components.js';
import { type FrontMatter, readFrontMatter } from './front-matter.js';
import { scan } from './scan.js';
import { MAX_SOURCE_SIZE, Source } from './source.js';
import type { Content, StatementToken, TagToken, Token } from './tokens.js';

/** A prompt file as a tree. */
export interface Document {
  source: Source;
  frontMatter: FrontMatter;
  /** Whether its body is all prose, as that of an `.md` file is. */
  isProse: boolean;
  content: Content[];
  /** The body as a flat list, in source order. */
  tokens: Token[];
  /** Where each thing starts that was taken for prose after a fault in it. */
  faulty: number[];
  statements: StatementToken[];
  /** Capitalised tags with no partner, or that are not well formed. They are prose unless they name a component. */
  unpaired: { name: string; start: number }[];
}

/** Parses an `.mdx` file. An `.md` file is all prose, apart from its front matter. With `faults`, it gathers them there and never throws. */
export async function parse(
  path: string,
  text: string,
  faults?: PromptError[],
  { isProse = /\.md$/i.test(path), plainTags = [] as readonly string[] } = {},
): Promise<Document> {
  const isTooLarge = text.length > MAX_SOURCE_SIZE;
  const source = new Source(path, isTooLarge ? '' : text);
  source.faults = faults;
  if (isTooLarge) {
    const fix = 'Pass long text as data, or split the file.';
    source.report(source.error(0, 'limit', `The source is larger than ${MAX_SOURCE_SIZE / 2 ** 20} MiB.`, fix));
  }
  const frontMatter = await readFrontMatter(source);
  if (isProse) {
    const tokens: Token[] = [{ type: 'text', start: frontMatter.end, end: source.text.length }];
    return { source, frontMatter, isProse, content: tokens, tokens, faulty: [], statements: [], unpaired: [] };
  }
  source.plainTags = new Set([
    ...plainTags,
    ...[frontMatter.meta.plainTags].flat().filter((name) => typeof name === 'string'),
  ]);
  const { tokens, malformed, faulty } = scan(source, frontMatter.end);
  markDeclaredComponents(tokens);
  const components = tokens.filter((token): token is TagToken => token.type === 'tag' && token.isComponent);
  pairComponents(components);
  const lone = components.filter((tag) => !tag.partner && tag.form !== 'self-closing' && tag.name !== '');
  return {
    source,
    frontMatter,
    isProse,
    content: nestContent(source, tokens),
    tokens,
    faulty,
    statements: tokens.filter((token) => token.type === 'statement'),
    unpaired: [...lone, ...malformed].sort((a, b) => a.start - b.start),
  };
}

/** Components nest strictly: a closing tag takes the nearest open one of its name, and any opened since have no partner. */
function pairComponents(tags: readonly TagToken[]): void {
  const open: TagToken[] = [];
  const byName = new OpenTags();
  for (const tag of tags) {
    if (tag.form === 'opening') open.push(tag);
    if (!byName.offer(tag)) continue;
    for (let top = open.pop()!; top !== tag.partner; top = open.pop()!) byName.forget(top);
  }
}

/** Builds the tree of components. Other tags stay flat, and pair only within one component's content. */
function nestContent(source: Source, tokens: readonly Token[]): Content[] {
  const root = { children: [] as Content[], tags: new OpenTags() };
  const stack = [root];
  for (const token of tokens) {
    const { children, tags } = stack.at(-1)!;
    if (token.type !== 'tag' || !token.isComponent) {
      if (token.type === 'tag') tags.offer(token);
      children.push(token);
    } else if (token.form === 'closing' && token.partner) stack.pop();
    else if (token.partner || token.form === 'self-closing') {
      const element = {
        type: 'element' as const,
        tag: token,
        start: token.start,
        end: (token.partner ?? token).end,
        children: [],
      };
      children.push(element);
      if (token.partner) stack.push({ children: element.children, tags: new OpenTags() });
    } else children.push(token);
  }
  let depth = 0;
  for (const token of tokens) {
    if (token.type !== 'tag' || !token.partner) continue;
    depth += token.form === 'opening' ? 1 : -1;
    if (depth > MAX_NESTING) {
      const fix = 'Flatten them, or pass the text as data.';
      source.report(source.error(token, 'limit', `Tags nest more than ${MAX_NESTING} deep.`, fix));
      return [];
    }
  }
  return root.children;
}

/** The opening tags that still wait for a partner, by name. */
class OpenTags {
  private readonly waiting = new Map<string, TagToken[]>();

  /** Takes the next tag, and says whether it closed one. */
  offer(tag: TagToken): boolean {
    if (!this.waiting.has(tag.name)) this.waiting.set(tag.name, []);
    const open = this.waiting.get(tag.name)!;
    if (tag.form === 'opening') open.push(tag);
    const partner = tag.form === 'closing' ? open.pop() : undefined;
    if (partner) [tag.partner, partner.partner] = [partner, tag];
    return partner !== undefined;
  }

  forget(tag: TagToken): void {
    this.waiting.get(tag.name)?.pop();
  }
}
