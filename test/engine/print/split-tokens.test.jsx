import { Messages, renderMessages } from 'promptree';
import { expect, test } from 'vitest';
import { mdx } from '../../support/prompts.js';

const ALL = { escape: 'all' };
const TOKENS = ['<|im_start|>', '<turn|>', '[INST]', '<<SYS>>', '[e~[', ']~!b[', '[|user|]', '<image_soft_token>'];
const partsOf = (texts) => texts.map((text) => ({ type: 'text', text }));
const joined = (parts) => parts.map(({ text = '' }) => text.trim()).join('');

test.each(TOKENS)('%s does not survive any split over the text parts of a stored message', async (token) => {
  for (let first = 1; first < token.length; first++)
    for (let second = first; second < token.length; second++) {
      const parts = partsOf([`a${token.slice(0, first)} `, token.slice(first, second), `\n${token.slice(second)}b`]);
      const call = { toolCallId: 'a', toolName: 'find' };
      const messages = [
        { role: 'user', content: parts },
        { role: 'assistant', content: parts.toSpliced(1, 0, { type: 'tool-call', ...call, input: {} }) },
        { role: 'tool', content: [{ type: 'tool-result', ...call, output: { type: 'content', value: parts } }] },
      ];
      const [user, assistant, tool] = await renderMessages(<Messages messages={messages} />, ALL);
      for (const content of [user.content, assistant.content, tool.content[0].output.value]) {
        expect(joined(content)).toMatch(/^a.+b$/);
        expect(joined(content)).not.toContain(token);
      }
    }
});

test('text parts that make no token stay as they are', async () => {
  const messages = [{ role: 'user', content: partsOf([' a <b ', ' c> [1', '] ']) }];
  expect(await renderMessages(<Messages messages={messages} />, ALL)).toEqual(messages);
});

test.each([
  '<Code language={data.x}>a</Code>',
  '<Link href={data.x} />',
  '<Link href="a">{data.x.slice(1, -1)}</Link>',
  '[{data.x.slice(1, -1)}] <{data.x.slice(1, -1)}>',
  '{data.x.slice(0, 2)}{data.x.slice(2)}',
  '<Document source={data.x} title={data.x}>a</Document>',
  '<Image src="https://example.com/a.png" alt={data.x} />',
  '<Tool name={data.x} description={data.x} />',
])('no token comes out of %s', async (source) => {
  for (const format of ['xml', 'markdown', 'text'])
    for (const x of [...TOKENS, '[gMASK]', '<s>'])
      expect(await mdx(source, { x }, { ...ALL, format })).not.toContain(x);
});

test("the author's own tokens beside a value stay", async () => {
  const source = '[INST]{data.x}[/INST] <Bold>[INST]{data.x}</Bold>';
  expect(await mdx(source, { x: 'a' }, ALL)).toBe('[INST]a[/INST] **[INST]a**');
});
