// Long pages through standard MDX, beside `@mdx-js/mdx` alone. Each runs in a new process, which gives its peak memory.
// The page has many short lists, which make MDX's own time grow with the square of the length.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import remarkGfm from 'remark-gfm';
import { printTable } from './measure.mjs';

const SECTION = `## A heading

Some *text* with [a link](/guide) and \`code\`, as a page of documentation has it, in a sentence or two.

- One item
- Another item

> A quote.

\`\`\`js
const answer = 42;
\`\`\`

`;

const options = { remarkPlugins: [remarkGfm] };
const [contestant, size] = process.argv.slice(2).filter((word) => word !== '--targets');

if (contestant) {
  const { compilePrompt } = await import('promptree');
  const { evaluate } = await import('@mdx-js/mdx');
  const runtime = await import('react/jsx-runtime');
  const { renderToStaticMarkup } = await import('react-dom/server');
  const print =
    contestant === 'promptree'
      ? async (page) => (await compilePrompt(page, { mdx: options })).render()
      : async (page) => renderToStaticMarkup((await evaluate(page, { ...options, ...runtime })).default({}));
  await print(SECTION);
  const count = Math.ceil(size / SECTION.length);
  const before = process.cpuUsage();
  const printed = await print(SECTION.repeat(count));
  const { user, system } = process.cpuUsage(before);
  if (printed.match(/A heading/g).length !== count) throw new Error('The page did not print whole.');
  console.log(JSON.stringify([(user + system) / 1e6, process.resourceUsage().maxRSS / 1024]));
} else {
  const measure = (...args) => JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), ...args]));
  // MDX alone would take minutes for the longest page.
  const rows = [50_000, 100_000, 1_000_000].map((length) => [
    `${length / 1000} kB`,
    ...measure('promptree', length),
    ...(length <= 100_000 ? measure('mdx', length) : ['', '']),
  ]);
  printTable('CPU time and peak memory', ['Page', 'promptree, s', 'promptree, MB', 'MDX, s', 'MDX, MB'], rows);
  console.log(`\n1 MB ÷ 100 kB: ${(rows[2][1] / rows[1][1]).toFixed(1)}`);
}
