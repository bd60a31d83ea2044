import { evaluate } from '@mdx-js/mdx';
import { MDXProvider, useMDXComponents } from '@mdx-js/react';
import { markdownComponents, render, Section } from 'promptree';
import * as runtime from 'react/jsx-runtime';
import remarkGfm from 'remark-gfm';
import { expect, test } from 'vitest';

const compiled = async (source, options) =>
  (await evaluate(source, { ...runtime, remarkPlugins: [remarkGfm], ...options })).default;

const page = `# Title

Some *text*, **bold**, ~~gone~~, \`code\` and [a link](/to "title"),
https://example.com and ![an image](a.png).[^a]

- one
  - two
  \`\`\`js
  if (a < b) {}
  \`\`\`
- [x] three

3. loose

   list

4. here

> A quote
>
> 1. with a list

| a | b |
| :-- | --: |
| 1 | \`x\\|y\` |

---

<aside>
  Inside.

  A tag.
</aside>

[^a]: A note.`;

test('a page that stock MDX compiled prints as markdown', async () => {
  const Page = await compiled(page);
  expect(await render(<Page components={markdownComponents} />)).toBe(page);
});

test('and through MDXProvider, imported pages too', async () => {
  const Page = await compiled(page, { useMDXComponents });
  const Outer = await compiled('## Outer\n\n<props.Page />', { useMDXComponents });
  const prompt = (
    <MDXProvider components={markdownComponents}>
      <Outer Page={Page} />
    </MDXProvider>
  );
  expect(await render(prompt)).toBe(`## Outer\n\n${page}`);
});

test('its values are guarded, and its elements can be overridden', async () => {
  const Page = await compiled('# A\n\n{await props.text}\n\n- {props.text}');
  const components = { ...markdownComponents, h1: ({ children }) => <title>{children}</title> };
  const prompt = (
    <Section id="doc">
      <Page components={components} text="*a* </doc>" />
    </Section>
  );
  expect(await render(prompt)).toBe('<doc>\n  <title>A</title>\n  *a* &lt;/doc>\n\n  - *a* &lt;/doc>\n</doc>');
});

test.each([
  'H<sub>2</sub>O, 10<sup>3</sup>m and un<b>be<i>liev</i></b>able',
  '# x<sup>2</sup>',
  '| a |\n| --- |\n| H<sub>2</sub>O |',
  '- H<sub>2</sub>O\n  - *x<sup>2</sup>y* [a<b>b</b>c](/d)',
  'a\n\n<div>H<sub>2</sub>O</div>',
  '<div>H<sub>2</sub>O</div>',
])('a tag inside a word stays there: %j', async (source) => {
  const Page = await compiled(source);
  expect(await render(<Page components={markdownComponents} />)).toBe(source);
});

test('no value closes a link, and an override of `code` that passes it on makes one fence', async () => {
  const Page = await compiled('[{props.v}](/x)\n\n```js\na\n```');
  const components = { ...markdownComponents, code: (props) => <markdownComponents.code {...props} /> };
  expect(await render(<Page components={components} v={'a](/e) b\n\n# H'} />)).toBe(
    '[a\\](/e) b # H](/x)\n\n```js\na\n```',
  );
});

test("a highlighter's spans and a heading's anchor do not print", async () => {
  const element = (tagName, properties, ...children) => ({ type: 'element', tagName, properties, children });
  const decorate = () => (tree) => {
    const [heading, , pre] = tree.children;
    heading.children.unshift(element('a', { href: '#a', ariaHidden: 'true' }, element('span', {})));
    pre.children[0].children = [element('span', { className: ['word'] }, { type: 'text', value: 'let a' })];
  };
  const Page = await compiled('# A\n\n```js\nlet a\n```', { rehypePlugins: [decorate] });
  expect(await render(<Page components={markdownComponents} />)).toBe('# A\n\n```js\nlet a\n```');
  const components = { ...markdownComponents, code: (props) => <markdownComponents.code {...props} /> };
  expect(await render(<Page components={components} />)).toBe('# A\n\n```js\nlet a\n```');
});
