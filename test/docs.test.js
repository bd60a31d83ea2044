import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { format } from 'node:util';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { loadPrompt } from 'promptree';
import { describe, expect, test, vi } from 'vitest';
import { parse } from 'yaml';
import * as builtIns from '../components/index.js';
import { projectWith, root } from './support/cli.js';

// An example is a fence marked `example` and any marked `data`, `options` or `file=NAME`, then its result: a fence
// marked `output` or `messages`. The output of a script is what it logs. UPDATE_DOCS=1 writes the results in.

const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const read = (page) => readFileSync(join(root, page), 'utf8');
const nodesOf = (node) => [node, ...(node.children?.flatMap(nodesOf) ?? [])];

function examplesIn(page) {
  const examples = [];
  let next = { files: {} };
  for (const fence of nodesOf(fromMarkdown(read(page)))) {
    if (fence.type !== 'code' || !fence.meta) continue;
    if (fence.meta === 'example') next.source = fence;
    else if (fence.meta.startsWith('file=')) next.files[fence.meta.slice(5)] = fence.value;
    else if (/^(data|options)$/.test(fence.meta)) next[fence.meta] = parse(fence.value);
    else {
      examples.push({ ...next, result: fence });
      next = { files: {} };
    }
  }
  if (next.source) throw new Error(`The last example in ${page} has no result.`);
  return examples;
}

async function run({ source, files, data, options, result }) {
  const isScript = source.lang !== 'mdx';
  const name = `example.${source.lang === 'js' ? 'jsx' : source.lang}`;
  const at = projectWith(
    { ...files, [name]: isScript ? `${source.value}\nexport default () => null;` : source.value },
    { zod: 'zod', yaml: 'yaml', 'remark-gfm': 'remark-gfm' },
  );
  const logged = [];
  const log = vi.spyOn(console, 'log').mockImplementation((...values) => logged.push(format(...values)));
  try {
    const prompt = await loadPrompt(at(name));
    if (isScript) return logged.join('\n');
    return await (result.meta === 'messages' ? prompt.renderMessages(data, options) : prompt.render(data, options));
  } catch (error) {
    if (!result.value.startsWith(`${name}:`)) throw error;
    return error.message.replace(at('/'), '');
  } finally {
    log.mockRestore();
  }
}

function update(page, index, text) {
  const { position, lang, meta } = examplesIn(page)[index].result;
  const ticks = '`'.repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  const old = read(page);
  writeFileSync(
    join(root, page),
    `${old.slice(0, position.start.offset)}${ticks}${lang} ${meta}\n${text}\n${ticks}${old.slice(position.end.offset)}`,
  );
}

describe.each(pages)('%s', (page) => {
  examplesIn(page).forEach((example, index) => {
    test(`the example on line ${example.source.position.start.line} gives its result`, async () => {
      const actual = await run(example);
      if (example.result.meta === 'messages') expect(actual).toEqual(JSON.parse(example.result.value));
      else if (process.env.UPDATE_DOCS) update(page, index, actual);
      else expect(actual).toBe(example.result.value);
    });
  });

  test('its links lead somewhere', () => {
    const links = nodesOf(fromMarkdown(read(page))).flatMap(({ url }) => (url && !/^\w+:/.test(url) ? url : []));
    const leads = (link) => {
      const [path, anchor] = link.split('#');
      const target = path ? join(dirname(page), path) : page;
      const slug = (heading) =>
        heading
          .toLowerCase()
          .replace(/^#+ |[^\w -]/g, '')
          .replaceAll(' ', '-');
      return (
        existsSync(join(root, target)) &&
        (!anchor ||
          read(target)
            .match(/^#+ .*/gm)
            .map(slug)
            .includes(anchor))
      );
    };
    expect(links.filter((link) => !leads(link))).toEqual([]);
  });
});

test('every component is shown with its output', () => {
  const sources = pages.flatMap(examplesIn).map(({ source }) => source.value);
  const isShown = (name) => sources.some((source) => new RegExp(`<${name}\\b`).test(source));
  expect(Object.keys(builtIns).filter((name) => !isShown(name))).toEqual([]);
});

test('every error code is explained', () => {
  const codes = read('src/model/errors/prompt-error.ts').match(/(?<=^ {2}\| ')[\w-]+/gm);
  expect(codes.length).toBeGreaterThan(20);
  expect(codes.filter((code) => !read('docs/errors.md').includes(`\`${code}\``))).toEqual([]);
});
