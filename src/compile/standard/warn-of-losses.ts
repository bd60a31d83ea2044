import type { Source } from '../source.js';
import { type MarkdownNode, nodesIn, spanOf } from './markdown-tree.js';

const HOLE = /(?<!\\)\{(?:data|props|frontmatter)[.?[][^{}\n]*\}/g;
const ADDRESS = "a link's address";

/** Warns of the text that markdown's own rules leave out. */
export function warnOfLostText(source: Source, tree: MarkdownNode): void {
  const nodes = nodesIn(tree);
  const warn = (node: MarkdownNode, problem: string, fix: string): void => {
    const [start, end] = spanOf(node);
    if (node.position) source.warn({ code: 'lost-text', start, end, problem, fix });
  };
  const awaited = new Set(
    nodes.flatMap(({ type, identifier }) => (/^(link|image)Reference$/.test(type) ? identifier : [])),
  );
  for (const node of nodes) {
    // `[//]: # (…)` is markdown's way to write a comment.
    if (node.type === 'definition' && !awaited.delete(node.identifier) && !/^#?$/.test(node.url ?? '')) {
      const problem = "This line reads as a link's definition. No link uses it, so it does not print.";
      warn(node, problem, 'Write \\[ to print it, or remove it.');
    }
    if (node.type !== 'table') continue;
    const width = node.children?.[0]?.children?.length ?? 0;
    for (const row of node.children ?? []) {
      const extra = row.children?.slice(width).find((cell) => cell.children?.length);
      const problem = `This row has more cells than the header's ${width}, and the rest do not print.`;
      if (extra) warn(extra, problem, 'Add a column, or write \\| for a | in a cell, even in code.');
    }
  }
}

/** Warns of what looks like a hole, in a place where standard MDX evaluates nothing. */
export function warnOfHolesAsText(source: Source, tree: MarkdownNode): void {
  const warn = ([from, to]: [number, number], place: string, fix: (hole: string) => string): void => {
    for (const { 0: hole, index } of source.text.slice(from, to).matchAll(HOLE)) {
      const code = place === ADDRESS ? 'hole-in-address' : 'hole-as-text';
      const problem = `${hole} is in ${place}, where standard MDX evaluates nothing.`;
      source.warn({ code, start: from + index, end: from + index + hole.length, problem, fix: fix(hole) });
    }
  };
  const asLink = (hole: string): string => `Write <Link href=${hole}>…</Link>.`;
  for (const node of nodesIn(tree)) {
    const { type } = node;
    const [start, end] = spanOf(node);
    if (type === 'math' || type === 'inlineMath')
      warn(
        [start, end],
        'a formula',
        () => 'Write \\$ for a dollar sign, or give remark-math `singleDollarTextMath: false`.',
      );
    else if (type === 'definition') warn([start, end], ADDRESS, asLink);
    else if (type === 'link') {
      const isBare = source.text[start] !== '[';
      warn([isBare ? start : spanOf(node.children?.at(-1) ?? { type })[1] || start, end], ADDRESS, asLink);
    } else if (type === 'image' || type === 'imageReference') {
      const middle = start + source.text.slice(start, end).search(/\]\(|$/);
      warn([start, middle], "an image's text", (hole) => `Write <img alt=${hole} src="…" />.`);
      warn([middle, end], ADDRESS, (hole) => `Write <img src=${hole} />.`);
    } else if (type.startsWith('mdxJsx') && /^[a-z]/.test(node.name ?? ''))
      for (const attribute of node.attributes ?? [])
        if (attribute.type === 'mdxJsxAttribute' && typeof attribute.value === 'string')
          warn(spanOf(attribute), 'a quoted attribute', (hole) => `Write ${attribute.name}=${hole}, with no quotes.`);
  }
}
