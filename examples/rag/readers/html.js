import sniffEncoding from 'html-encoding-sniffer';
import { toString as textOf } from 'mdast-util-to-string';
import rehypeParse from 'rehype-parse';
import rehypeRemark from 'rehype-remark';
import remarkGfm from 'remark-gfm';
import remarkStringify from 'remark-stringify';
import { unified } from 'unified';
import { decode } from './decode.js';
import { group } from './group.js';
import { tidyTables } from './html-tables.js';
import { UnreadableFile } from './unreadable-file.js';

const ignore = () => undefined;

// Scripts and styles go by default. A picture's address can be megabytes of data, so its description stands for it.
const toMarkdown = unified()
  .use(rehypeParse)
  .use(tidyTables)
  .use(rehypeRemark, {
    handlers: {
      nav: ignore,
      'cell-break': () => ({ type: 'html', value: '<br>' }),
      img: (_, { properties }) => ({ type: 'text', value: properties.alt ?? '' }),
    },
    nodeHandlers: { comment: ignore },
  })
  .use(remarkGfm, { tablePipeAlign: false })
  .use(remarkStringify, { bullet: '-' });

/** The passages of a saved web page. Nothing that it links to is fetched. */
export function readHtml(bytes, { encoding }) {
  const declared = sniffEncoding(bytes, { defaultEncoding: 'UTF-8' });
  return passagesOfHtml(decode(bytes, declared === 'UTF-8' ? encoding : declared));
}

/** Turns HTML into passages of markdown, each with the heading that it stands under. */
export function passagesOfHtml(html) {
  const sections = [{ metadata: {}, blocks: [] }];
  for (const node of blocksOf(html).flatMap(inPieces)) {
    if (node.type === 'heading') sections.push({ metadata: { heading: textOf(node) }, blocks: [] });
    const markdown = toMarkdown.stringify({ type: 'root', children: [node] }).trim();
    if (markdown) sections.at(-1).blocks.push(markdown);
  }
  return sections.flatMap(({ metadata, blocks }) =>
    group(blocks).map((some) => ({ content: some.join('\n\n'), metadata })),
  );
}

/** A long list or table as several, each of a passage's length. Each piece of a table has the header. */
function inPieces(node) {
  if (node.type !== 'list' && node.type !== 'table') return node;
  const header = node.children.slice(0, node.type === 'table' ? 1 : 0);
  const groups = group(node.children.slice(header.length), (child) => textOf(child).length);
  if (groups.length < 2) return node;
  let done = 0;
  return groups.map((some) => {
    const start = (node.start ?? 1) + done;
    done += some.length;
    return { ...node, start, children: [...header, ...some] };
  });
}

function blocksOf(html) {
  try {
    return toMarkdown.runSync(toMarkdown.parse(html)).children;
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new UnreadableFile('Its tags nest too deeply. Save it as text or as a PDF.', { cause });
  }
}
