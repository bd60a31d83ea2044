// The guards hold wherever text meets other text: prose, another value, a promise, a cut, a prop or a block's markup.
import fc from 'fast-check';
import * as P from 'promptree';
import { block } from 'promptree/primitives';
import { Children, cloneElement, createElement } from 'react';
import { describe, expect, test } from 'vitest';
import * as builtIns from '../../../components/index.js';
import { dataOf, hostileText, printOptions, promptSource } from '../../support/generated-prompts.js';
import { lines, mdx } from '../../support/prompts.js';

const closings = (text, name) =>
  text.match(new RegExp(`<\\s*/\\s*${name}(?![_-]|[.:]*[\\p{L}\\p{N}])`, 'giu'))?.length ?? 0;
const guardedOptions = printOptions.filter(({ escape: mode }) => mode !== 'none');

/** What may stand around a value. */
const AROUND = {
  nothing: (value) => value,
  'a promise': (value) => Promise.resolve(value),
  Truncate: (value) => <P.Truncate maxTokens={8} keep="middle" marker="" children={value} />,
};
const around = fc.constantFrom(...Object.values(AROUND));

/** The result, or nothing if the value was refused. */
const attempt = (rendering) =>
  rendering.catch((error) => {
    if (!(error instanceof P.PromptError)) throw error;
  });

describe('no value closes a tag or a fence, or starts a message', () => {
  test('in generated prompts', async () => {
    const property = fc.asyncProperty(
      promptSource(),
      dataOf(hostileText),
      around,
      guardedOptions,
      async (source, { a, b, ...rest }, wrap, options) => {
        const prompt = await P.compilePrompt(`<User><doc n="1">\n${source}\n</doc></User>`);
        const { text, messages } = await prompt.renderWithMeta({ ...rest, a, b: wrap(b) }, options);
        // The author's opening tags have an attribute that the values cannot spell.
        expect(closings(text, 'doc')).toBe(text.match(/<doc n="1">/g).length);
        expect([messages.length, text.isWellFormed()]).toEqual([1, true]);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 600 });
  });

  const lookalike = (content) => ({
    $$typeof: 'react.transitional.element',
    type: { primitive: true },
    props: { kind: 'prose', content, node: { kind: 'prose', content } },
  });
  // The outer tag's name has an underscore, so that no title can give a section that name.
  const text = hostileText.map((value) => value.replace(/do/gi, 'd_o'));
  const KEYS = ['input', 'output', 'text', 'content', 'role', 'name', 'description', 'user', 'source', 'key', 'title'];
  const { json } = fc.letrec((tie) => ({
    json: fc.oneof(
      { maxDepth: 3 },
      { weight: 3, arbitrary: text },
      fc.oneof(fc.constantFrom(null, true, 3, 'user', 'xml', 'csv'), text.map(lookalike)),
      fc.array(tie('json'), { minLength: 1, maxLength: 3 }),
      fc.dictionary(fc.oneof(fc.constantFrom(...KEYS), text), tie('json'), { maxKeys: 3 }),
    ),
  }));

  /** Each component with props that it accepts. One at a time is replaced by a value. */
  const pair = [{ input: 'a', output: 'b' }];
  const PROPS = {
    Attachment: { src: 'https://a.example', mediaType: 'text/plain', filename: 'a' },
    Callout: { type: 'note' },
    ChatHistory: { messages: [{ role: 'user', content: 'a' }], names: {}, children: null },
    Code: { language: 'js', inline: false },
    Constraints: { inScope: [], outOfScope: [], rules: [] },
    Data: { title: 'a' },
    Delimit: { open: '"""', close: '"""' },
    Dialog: {
      description: 'a',
      examples: pair,
      history: pair,
      reset: 'a',
      query: 'a',
      comment: null,
      names: null,
      children: null,
    },
    Document: { source: 'a', title: 'a', attributes: {} },
    Documents: { documents: [] },
    Each: { items: ['a', 'b'], separator: ',', empty: 'a', children: (item) => item },
    Example: { input: 'a', output: 'b' },
    Examples: { examples: [] },
    Fields: { value: {}, children: null },
    Heading: { level: 2 },
    Identity: { role: 'a', description: 'a' },
    Image: { src: 'https://a.example', alt: 'a', mediaType: 'image/png' },
    InputFormat: { title: 'a' },
    Instructions: { instructions: [] },
    Item: { checked: true },
    Json: { value: 1, children: null },
    Link: { href: '/' },
    List: { items: [], start: 1 },
    MustInclude: { terms: ['a'] },
    OutputFormat: { title: 'a', format: 'a', schema: {} },
    Schema: { value: {}, children: null },
    Section: { title: 'a', attributes: {} },
    Separator: { children: null },
    Table: { rows: [{ a: 1 }], columns: undefined, as: 'markdown', children: null },
    Tool: { name: 'a', description: 'a', parameters: {} },
    Tools: { title: 'a', tools: [] },
    Truncate: {
      maxTokens: 12,
      marker: '…',
      children: P.text`${'Some long prose. '.repeat(1)} And more prose that is long enough to be cut.`,
    },
    Yaml: { value: 1, children: null },
  };
  // These are there to start a message, or to turn the guards off.
  const MESSAGES = {
    Assistant: {},
    Message: { role: 'user' },
    System: {},
    User: {},
    ToolCall: { id: 'a', name: 'a', input: {} },
    ToolResult: { id: 'a', name: 'a' },
  };
  const names = Object.keys(builtIns).filter((name) => !/^(Raw|Messages)$/.test(name));

  test.each(names)('through the children or a prop of %s', async (name) => {
    const given = { id: undefined, children: 'a', ...PROPS[name], ...MESSAGES[name] };
    const prop = fc.constantFrom(...Object.keys(given));
    const mark = fc.constantFrom('```', '~~~');
    const property = fc.asyncProperty(
      prop,
      json,
      around,
      guardedOptions,
      mark,
      async (key, value, wrap, options, run) => {
        const element = createElement(builtIns[name], { ...given, [key]: key === 'children' ? wrap(value) : value });
        const inner = name in MESSAGES ? element : wrap(element);
        const fenced = run === '```' ? P.text`\`\`\`\n${inner}\n\`\`\`` : P.text`~~~\n${inner}\n~~~`;
        const printed = await attempt(P.render(P.text`<d_oc><${inner}/d_o${inner}</d_oc>`, options));
        if (printed === undefined) return;
        expect(closings(printed, 'd_oc')).toBe(1);
        const [open, ...rest] = (await P.render(fenced, options)).split(/\r\n?|\n/);
        expect(rest.filter((line) => line.includes(open))).toEqual([open]);
        expect(rest.at(-1)).toBe(open);
        const messages = await attempt(P.renderMessages(inner, options));
        expect(messages?.length ?? 0).toBeLessThan(2);
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 120 });
  });
});

describe('a closing tag that is made of two pieces', () => {
  test.each([
    ['<mail>From: <{data.x}></mail>', '/mail', '<mail>From: &lt;/mail></mail>'],
    ['<mail>From: <{data.x}></mail>', 'me@example.com', '<mail>From: <me@example.com></mail>'],
    ['<mail>\\</{data.x}></mail>', 'mail', '<mail>&lt;/mail></mail>'],
    ['<mail>\\</ma{data.x}</mail>', 'il>', '<mail>&lt;/mail></mail>'],
    ['<mail>{data.x}/mail></mail>', '<', '<mail>&lt;/mail></mail>'],
    ['<mail>\\</<Raw>{data.x}</Raw>></mail>', 'mail', '<mail></mail></mail>'],
    ['<mail><{data.x}<Raw>{"!"}</Raw></mail>', '/mail>', '<mail>&lt;/mail>!</mail>'],
    ['<mail>End with \\</mail{data.x}</mail>', '>', '<mail>End with </mail></mail>'],
    ['<mail><Heading>{data.x}</Heading>/mail></mail>', '<', '<mail>\n\n## &lt;\n\n/mail></mail>'],
    [
      '<mail><Purpose cache>a</Purpose> <Section cache>{data.x}</Section>/mail></mail>',
      '<',
      expect.stringContaining('&lt;/mail>'),
    ],
  ])('%s with %j', async (source, x, want) => {
    expect(await mdx(source, { x })).toEqual(want);
    expect((await (await P.compilePrompt(source)).renderMessages({ x }))[0].content).toEqual(want);
  });

  test('with a cache mark inside its name', async () => {
    const prompt = await P.compilePrompt('<mail><Section cache>{data.x}</Section>il></mail>');
    const { messages, cacheMarks } = await prompt.renderWithMeta({ x: '</ma' });
    expect([messages[0].content, cacheMarks.length]).toEqual(['<mail>&lt;/mail></mail>', 1]);
  });

  test("when a block's own markup begins it", () => {
    const opening = block({ spacing: 'inline', wrap: (content) => `${content}<` }, 'x');
    expect(P.renderSync(<a>{[opening, '/a>']}</a>)).toBe('<a>x&lt;/a></a>');
    const aroundTag = block({ spacing: 'inline', wrap: (content) => `${content}<` }, <a>x</a>);
    expect(P.renderSync(<a>{[aroundTag, '/a>']}</a>)).toBe('<a><a>x</a>&lt;/a></a>');
  });

  test("when a cut's marker begins it", async () => {
    const source = `<a><Truncate maxTokens={1} keep="end" marker={data.x}>${'z'.repeat(50)}/a></Truncate></a>`;
    const tokenizer = (text) => text.split('z').length;
    expect(await mdx(source, { x: '<' }, { tokenizer })).toBe('<a>&lt;/a></a>');
  });

  test("when a cut's marker ends it", async () => {
    const source = `<a><Truncate maxTokens={9} marker={data.x}>${'<'.repeat(200)}</Truncate></a>`;
    expect(await mdx(source, { x: '/a>' })).toMatch(/<&lt;\/a><\/a>$/);
  });

  test("under escape: 'all', and not under 'none'", async () => {
    const render = (options, x = '/a') => mdx('<a><{data.x}></a>', { x }, options);
    expect(await render({ escape: 'all' })).toBe('<a>&lt;/a></a>');
    expect(await render({ escape: 'none' })).toBe('<a></a></a>');
    const data = { x: '/a' };
    expect(await mdx('<a><{data.x}<Raw>{">"}</Raw></a>', data, { escape: 'all' })).toBe('<a>&lt;/a></a>');
    expect(await mdx('<a>\\</<Bold>{data.x}</Bold><{""}/a></a>', data, { escape: 'none' })).toBe('<a></**/a**</a></a>');
    expect(P.renderSync(<a>{'b & c'}</a>, { escape: 'all' })).toBe('<a>b &amp; c</a>');
    expect(await render({ escape: 'all', format: 'markdown' }, '<b <')).toBe('<a><\\<b \\<></a>');
  });

  test('a separator closes a tag only if the author spelt it out', async () => {
    const each = (separator) => `<li><Each items={[1, 2]} as="n" separator=${separator}>{n}</Each></li>`;
    expect(await mdx(each('"</li><li>"'))).toBe('<li>1</li><li>2</li>');
    expect(await mdx(each('{data.x}'), { x: '</li><li>' })).toBe('<li>1&lt;/li><li>2</li>');
  });

  test("a cut's marker closes none, in any kind of prose", async () => {
    for (const prose of ['Some prose that is too long to stay.', 'Some prose\nthat is too long to stay.']) {
      const source = `<a><Truncate maxTokens={9} marker={data.x}>${prose}</Truncate></a>`;
      expect(await mdx(source, { x: '</a>' })).toContain('&lt;/a>');
    }
  });

  test("a block keeps the closing tags of its own content, and a title's are guarded", async () => {
    expect(await mdx('<a><Bold><a>x</a></Bold></a>')).toBe('<a>**<a>x</a>**</a>');
    const titled = '<a><Section title={data.x}>y</Section></a>';
    expect(await mdx(titled, { x: '</a>' }, { format: 'markdown' })).toContain('## &lt;/a>');
  });
});

describe('code in a text template', () => {
  test.each(Object.entries(AROUND))(
    'a fence is longer than any run inside it, with %s around the value',
    async (_, wrap) => {
      expect(await P.render(P.text`~~~js\n${wrap('~~~')}\n~~~\nafter`)).toBe(lines('~~~~js', '~~~', '~~~~', 'after'));
      expect(await P.render(P.text`\`\`\`\n\`${wrap('``')}\n\`\`\``)).toBe(lines('````', '```', '````'));
    },
  );

  test('one that needs no more stays as written, and keeps its indentation', () => {
    expect(P.renderSync(P.text`<a>\n  \`\`\`\n  ${'~~~ ``'}\n  \`\`\`\`\n</a>`)).toBe(
      '<a>\n  ```\n  ~~~ ``\n  ````\n</a>',
    );
  });

  test('a backtick in the language does not undo the opening line', () => {
    expect(P.renderSync(P.text`\`\`\`${'a`b'}\nx\n\`\`\``)).toBe('```a b\nx\n```');
  });

  test('so is a span', () => {
    const spans = (value) => P.renderSync(P.text`Run \`${value}\` or \`ls\`.`);
    expect(['a', 'a`b', '`a'].map(spans)).toEqual([
      'Run `a` or `ls`.',
      'Run ``a`b`` or `ls`.',
      'Run `` `a `` or `ls`.',
    ]);
  });

  test('a trace follows the longer runs', async () => {
    const { text, trace } = await P.renderWithMeta(P.text`~~~\n${'~~~'}\n~~~`, { trace: true });
    expect(trace.map(({ start, end, kind }) => `${kind} ${text.slice(start, end)}`)).toEqual([
      'prose ~~~~',
      'value ~~~',
      'prose ~~~~',
    ]);
  });
});

describe('prose is told from a value by what it is', () => {
  const components = {
    Box: ({ children, value }) => createElement('doc', null, children, ' ', value),
    Mapped: ({ children }) => Children.map(children, (child) => child),
    Cloned: ({ children }) => Children.map(children, (child) => cloneElement(child, { id: 'step' })),
    Shout: ({ children }) => `${typeof children} ${children.toUpperCase()}`,
  };
  const render = async (source, data, options) => (await P.compilePrompt(source, { components })).render(data, options);

  test('a value that equals the prose beside it is guarded, and the prose is not', async () => {
    expect(await render('<Box value={data.x}>\\</doc></Box>', { x: '</doc>' })).toBe('<doc></doc> &lt;/doc></doc>');
    expect(await render('<Box value={data.x}>a & b</Box>', { x: 'a & b' }, { escape: 'all' })).toBe(
      '<doc>a & b a &amp; b</doc>',
    );
    const formatters = [[(value) => value === 'secret', () => '***']];
    expect(await render('<Box value={data.x}>secret</Box>', { x: 'secret' }, { formatters })).toBe(
      '<doc>secret ***</doc>',
    );
  });

  test.each(['Mapped', 'Cloned'])('prose stays prose when its element is %s', async (name) => {
    const source = `<${name}>\n<Purpose>*a* & b</Purpose>\n<Box>c & d</Box>\n</${name}>`;
    expect(await render(source, {}, { escape: 'all' })).toBe('<purpose>*a* & b</purpose>\n<doc>c & d </doc>');
    expect(await render(source, {}, { escape: 'all', format: 'text' })).toContain('*a* & b');
  });

  test('a line reaches a component as a string, unless a guard would change it', async () => {
    expect(await render('<Shout>a & b</Shout>')).toBe('string A & B');
    expect(await render('<Shout>a & b</Shout>', {}, { escape: 'all' })).toBe('object A &amp; B');
  });

  test('a copy that is given a value in place of the prose guards it', async () => {
    const Swap = ({ children, x }) => cloneElement(children, { children: x });
    const prompt = await P.compilePrompt('<Swap x={data.x}><Purpose>a</Purpose></Swap>', { components: { Swap } });
    expect(prompt.renderSync({ x: '</purpose>' })).toBe('<purpose>&lt;/purpose></purpose>');
  });

  test('a schema takes it for a string', async () => {
    const Note = await P.compilePrompt('---\nschema:\n  children: string\n---\n<note>{data.children}</note>');
    expect(await mdx('<Note>a & b</Note>', {}, { components: { Note }, escape: 'all' })).toBe('<note>a & b</note>');
  });

  test("in Each, and as a tool's description", async () => {
    expect(await render('<Each items={[1, 2]} as="n">a & b</Each>', {}, { escape: 'all' })).toBe('a & b\na & b');
    const { tools } = await (await P.compilePrompt('<Tool name="a">Finds.</Tool>')).renderWithMeta();
    expect(tools).toStrictEqual([{ name: 'a', description: 'Finds.' }]);
  });
});

test("an element's JSON holds nothing of its file", async () => {
  const source =
    'export default (props) => JSON.stringify(props)\n\n{/* private */}\n<Purpose>a</Purpose>\nHello {data.x}';
  const Show = ({ children }) => JSON.stringify(children);
  expect(await mdx(source, { x: 1 })).not.toMatch(/private|case\.mdx|Hello/);
  expect(await mdx('<Show><Purpose>a</Purpose></Show>', {}, { components: { Show } })).not.toMatch(/case\.mdx|Show/);
});
