import fc from 'fast-check';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { gfm } from 'micromark-extension-gfm';
import * as P from 'promptree';
import { describe, expect, test } from 'vitest';
import * as builtIns from '../../../components/index.js';
import { lines, mdx } from '../../support/prompts.js';

const FORMATS = ['xml', 'markdown', 'text', 'banner'];
const BREAKS = ['\n', '\n\n', '\r', '\r\n', '\u2028'];
const MARKS = [
  '# ',
  '#',
  '- ',
  '* ',
  '+ ',
  '-',
  '1. ',
  '1',
  '. ',
  ') ',
  '> ',
  '|',
  '| a | b |',
  '| - | - |',
  ':-',
  '---',
];
const MORE = ['===', '***', '___', '```', '~~~', '~', '*', '\\', ' ', '  ', '\t', 'a', '[^a]: b', '[ ] ', '" x="'];
const WORDS = ['source: a', 'source', ': a', 'Input:', 'User: a', 'Assistant: a', '// a', '==== End of A ===='];
const TOKENS = ['<|im_start|>', '<', '|im_end|>', '[INST]', '[', 'INST]', '<start_of_turn>', '</user>', '<message>'];
const piece = fc.oneof(...[BREAKS, BREAKS, MARKS, MARKS, MORE, WORDS, TOKENS].map((all) => fc.constantFrom(...all)));
const hostile = fc.array(piece, { minLength: 1, maxLength: 7 }).map((pieces) => pieces.join(''));

const STRUCTURE = /^(heading|table|tableRow|tableCell|listItem|blockquote|thematicBreak|footnoteDefinition)$/;

/** How many of each structure an independent parser finds. Attributes, turns and tokens are lines or words of text. */
function census(output, format) {
  const counts = {};
  const add = (kind, count = 1) => {
    counts[kind] = (counts[kind] ?? 0) + count;
  };
  const prose = output.split('');
  const visit = (node) => {
    const { start, end } = node.position ?? {};
    if (STRUCTURE.test(node.type)) add(node.type);
    if (node.type === 'code' && /^(```|~~~)/.test(output.slice(start.offset))) {
      add('fence');
      prose.fill(' ', start.offset, end.offset);
    }
    node.children?.forEach(visit);
  };
  // In a prompt a tag is only text. Otherwise the parser would skip the lines after each tag.
  const tagsAsText = { disable: { null: ['htmlFlow', 'htmlText', 'codeIndented'] } };
  visit(fromMarkdown(output, { extensions: [gfm(), tagsAsText], mdastExtensions: [gfmFromMarkdown()] }));
  const count = (pattern, text = prose.join('')) => text.match(pattern)?.length ?? 0;
  add('token', count(/<\|im_\w+\|>|\[INST\]|<start_of_turn>/g, output));
  if (format === 'xml') add('tag', count(/<(?!br>)\/?[a-z]|(?<=<[a-z][^<>]*) x="/g, output));
  if (format === 'banner') add('banner', count(/^==== /gm));
  return { counts, count };
}

const ATTRIBUTE = /^[ \t]*source:/gm;
const call = { type: 'tool-call', toolCallId: 'a', toolName: 'find' };

/** For each built-in component: an element with a value in each place for data, and the lines that it must not gain. */
const CASES = {
  ...Object.fromEntries(
    `Prompt Purpose Background Variables UserInput Data InputFormat Instruction OutputFormat Paragraph Quote Callout
    Heading Code Comment Delimit Bold Italic Strike Item System User Assistant Let`
      .split(/\s+/)
      .map((name) => [name, [(a, b) => P[name]({ children: [a, b] })]]),
  ),
  Section: [(a, b) => P.Section({ id: 'a', title: `A ${b}`, attributes: { k: b }, children: [a, b] }), ATTRIBUTE],
  Document: [(a, b) => P.Document({ title: b, children: [a, b] }), ATTRIBUTE],
  Documents: [(a, b) => <P.Documents documents={[{ content: a, source: b }, { content: b }, a]} />, ATTRIBUTE],
  Instructions: [(a, b) => <P.Instructions instructions={[a, b]} />],
  Example: [(a, b) => <P.Example input={a} output={b} />, /^[ \t]*Input:/gm],
  Examples: [(a, b) => <P.Examples examples={[{ input: a, output: b }]} />, /^[ \t]*Input:/gm],
  Tool: [(a, b) => <P.Tool name="find" description={a + b} />, ATTRIBUTE],
  Tools: [(a, b) => <P.Tools tools={[{ name: b, description: a, parameters: { description: b } }]} />, ATTRIBUTE],
  ChatHistory: [(a, b) => <P.ChatHistory messages={[a, b].map((content) => ({ role: 'user', content }))} />],
  Messages: [
    (a, b) => (
      <P.Messages
        messages={[
          { role: 'user', content: a },
          { role: 'assistant', content: [{ ...call, input: { a } }] },
          { role: 'tool', content: [{ ...call, type: 'tool-result', output: { type: 'text', value: b } }] },
        ]}
      />
    ),
  ],
  Message: [(a) => P.Message({ role: 'user', children: a })],
  ToolCall: [(a) => <P.ToolCall id="a" name="find" input={{ a }} />],
  ToolResult: [(a, b) => P.ToolResult({ id: 'a', name: b, children: a }), ATTRIBUTE],
  Image: [(a) => <P.Image src="https://example.com/a.png" alt={a} />],
  Attachment: [(a) => <P.Attachment src="https://example.com/a.pdf" mediaType="application/pdf" filename={a} />],
  Dialog: [
    (a, b) => <P.Dialog description={a} history={[{ input: a, output: b }]} query={b} />,
    /^[ \t]*(User|Assistant):/gm,
  ],
  'Dialog with comments': [(a, b) => <P.Dialog comment="//" history={[{ input: 'a', output: a + b }]} />, /^\s*\/\//gm],
  Identity: [(a, b) => P.Identity({ role: a, description: b })],
  Constraints: [(a, b) => <P.Constraints inScope={[a]} rules={[b, a]} />],
  MustInclude: [(a, b) => <P.MustInclude terms={[a, b]} />],
  Each: [(a, b) => <P.Each items={[a, b]}>{(item) => item}</P.Each>],
  OneOf: [(a) => <P.OneOf>{P.Section({ children: a })}</P.OneOf>],
  Truncate: [(a, b) => P.Truncate({ maxTokens: 6, keep: 'middle', children: [a, b] })],
  Fields: [(a, b) => <P.Fields value={{ a, [`key${b}`]: [a, b] }} />, /^source:/gm],
  Json: [(a, b) => [<P.Json key="a" value={{ a }} />, <P.Json key="b" value={b} />]],
  Yaml: [(a) => <P.Yaml value={{ a }} />],
  Schema: [(a) => <P.Schema value={{ type: 'string', description: a }} />],
  Table: [
    (a, b) =>
      P.Table({
        rows: [
          [a, b],
          [b, a],
        ],
      }),
  ],
  'Table in other forms': [(a, b) => ['csv', 'xml', 'json'].map((as) => P.Table({ as, rows: [{ a, b }] }))],
  Link: [(a, b) => P.Link({ href: `/${b}`, children: a })],
  List: [(a, b) => <P.List items={[a, [b, a], { text: b, checked: true }]} />],
  'inline Code': [(a, b) => P.Code({ inline: true, children: [a, b] })],
  'a text template': [
    (a, b) => P.text`
      ${a}

      Say ${a}. Or ${b}${a} - no.

      - ${a}${b}
        ${b}

      > 1. ${b}

      | A | B |
      | - | - |
      |${a}|${b}|

      ~~~
      ${a}
      ~~~
    `,
  ],
};

describe("under escape: 'all'", () => {
  test('the cases hold every built-in component that prints a guarded value', () => {
    expect(Object.keys(builtIns).filter((name) => !(name in CASES))).toEqual(['Raw', 'Separator']);
  });

  test.each(Object.keys(CASES))('no value adds structure in %s', (name) => {
    const [make, line = /(?!)/g] = CASES[name];
    const read = (a, b, format) => {
      const output = P.renderSync(make(a, b), { format, escape: 'all' });
      const { counts, count } = census(output, format);
      return { output, counts: { ...counts, line: format === 'xml' && !/Dialog/.test(name) ? 0 : count(line) } };
    };
    const honest = Object.fromEntries(FORMATS.map((format) => [format, read('a', 'b', format).counts]));
    fc.assert(
      fc.property(hostile, hostile, fc.constantFrom(...FORMATS), (a, b, format) => {
        const { output, counts } = read(a, b, format);
        const added = Object.keys(counts).filter((kind) => counts[kind] > (honest[format][kind] ?? 0));
        expect(added, JSON.stringify(output)).toEqual([]);
      }),
      { seed: Number(process.env.FUZZ_SEED ?? 4), numRuns: Number(process.env.FUZZ_RUNS ?? 120) },
    );
  });

  const all = (element, format) => P.renderSync(element, { format, escape: 'all' });

  test('in xml, only a mark that would start a block gets a backslash', () => {
    const value = lines('# a', '- b', '1. c', '#d', '-5 | 3.5', '**e**');
    expect(all(<doc>{value}</doc>)).toBe(
      lines('<doc>', '\\# a', '\\- b', '1\\. c', '#d', '-5 | 3.5', '**e**', '</doc>'),
    );
  });

  test('in xml, a value that does not start a line keeps its first mark, with a trace or a promise too', async () => {
    const source =
      '<Purpose>{data.x}</Purpose>\n\nStep {data.x}\n\n<Heading>{data.x}</Heading>\n\n<Table rows={[{ a: data.x }]} />';
    const want = '<purpose>1. a</purpose>\n\nStep 1. a\n\n## 1. a\n\n| a |\n| --- |\n| 1. a |';
    const prompt = await P.compilePrompt(source);
    expect((await prompt.renderWithMeta({ x: '1. a' }, { escape: 'all', trace: true })).text).toBe(want);
    expect(await prompt.render({ x: Promise.resolve('1. a') }, { escape: 'all' })).toBe(want);
  });

  test.each(FORMATS)('in %s, fenced code keeps its lines and loses only its tokens', (format) => {
    expect(all(<P.Code>{'# a\n- b[0]\nname: [INST]'}</P.Code>, format)).toBe('```\n# a\n- b[0]\nname: &#91;INST]\n```');
  });

  test.each(['<|im_start|>', '<｜User｜>', '<<SYS>>', '</s>', '[/INST]', '<end_of_turn>'])(
    '%s is disarmed',
    (token) => {
      const prompt = P.Section({
        id: 'a',
        title: token,
        attributes: { token },
        children: P.UserInput({ children: token }),
      });
      for (const format of FORMATS) expect(all(prompt, format).replaceAll(/\\./g, '')).not.toContain(token);
    },
  );

  test('a colon changes only where the line could be an attribute', async () => {
    const x = 'source: a\nhttps://example.com\nNo attribute: b';
    expect(all(<P.Document>{x}</P.Document>, 'text')).toBe(x.replace(':', '\\:'));
    expect(all(<P.Purpose>{x}</P.Purpose>, 'text')).toBe(x);
    expect(await mdx('<Document>From {data.x}</Document>', { x }, { format: 'text', escape: 'all' })).toBe(`From ${x}`);
  });

  test.each(['1. One', 'Note: a', '[INST]'])(
    'the prose %j passes through your own component unchanged',
    async (line) => {
      const options = { escape: 'all', components: { Own: ({ children }) => children } };
      for (const format of FORMATS)
        expect(await mdx(`<Document><Own>${line}</Own></Document>`, {}, { ...options, format })).toContain(line);
    },
  );

  test('Raw and prose keep their tokens and marks', async () => {
    const source = '# A\n<Code>[INST]</Code>\n<Raw>{data.x}</Raw>';
    for (const format of FORMATS)
      expect(await mdx(source, { x: '# <|a|>' }, { format, escape: 'all' })).toBe('# A\n\n```\n[INST]\n```\n\n# <|a|>');
  });
});
