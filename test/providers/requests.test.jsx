import { Attachment, Image, Messages, OutputFormat, renderWithMeta, Section, Tools, User } from 'promptree';
import { toAISDK, toAnthropic, toGemini, toOpenAIChat, toOpenAIResponses } from 'promptree/providers';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import {
  anthropic,
  bytesOf,
  call,
  openAIChat,
  openAIResponses,
  PDF,
  PNG,
  result,
  uiMessages,
} from '../support/histories.js';
import { renderEverything, renderHistory } from '../support/requests.jsx';

const hi = { role: 'user', content: 'Hi' };
const cache_control = { type: 'ephemeral' };

describe('stored history', () => {
  test('comes back out as it went in', async () => {
    expect(toOpenAIChat(await renderHistory(openAIChat))).toEqual({ messages: openAIChat });
    expect(toOpenAIResponses(await renderHistory(openAIResponses))).toEqual({ input: openAIResponses });
    expect(toAnthropic(await renderHistory(anthropic))).toEqual({ messages: anthropic });
    const rendered = await renderHistory(uiMessages);
    expect(toAISDK(rendered)).toEqual({ messages: rendered.messages });
  });

  test("signatures in the AI SDK's messages reach their own provider, and no other", async () => {
    const rendered = await renderHistory(uiMessages);
    const { messages } = toAnthropic(rendered);
    expect(messages[1].content[0]).toEqual({ type: 'thinking', thinking: 'Search first.', signature: 'sig' });
    expect(JSON.stringify(messages)).not.toMatch(/c2ln|approval/);
    const { contents } = toGemini(rendered, { dropReasoning: true });
    expect(contents[1].parts[0]).toEqual({
      functionCall: { id: 'a', name: 'find', args: { q: 'x' } },
      thoughtSignature: 'c2ln',
    });
    expect(contents[2].parts[0].functionResponse.response).toEqual({ output: { hits: 1 } });
  });

  test('Gemini keeps a signature on empty text, and gets all responses in one turn', async () => {
    const signed = { type: 'text', text: '', providerOptions: { google: { thoughtSignature: 'c2ln' } } };
    const picture = { type: 'content', value: [{ type: 'image-data', data: PNG, mediaType: 'image/png' }] };
    const stored = [
      hi,
      { role: 'assistant', content: [signed, call('a'), call('b')] },
      { role: 'tool', content: [result('a')] },
      { role: 'tool', content: [result('b', picture)] },
    ];
    const { contents } = toGemini(await renderHistory(stored));
    expect(contents.map(({ parts }) => parts.length)).toEqual([1, 3, 2]);
    expect(contents[1].parts[0]).toEqual({ text: '', thoughtSignature: 'c2ln' });
    expect(contents[2].parts[1].functionResponse.parts).toEqual([{ inlineData: { mimeType: 'image/png', data: PNG } }]);
  });

  test('a late system message stays in place where the API allows it', async () => {
    const messages = [hi, { role: 'system', content: 'Stop.' }];
    expect(toOpenAIChat({ messages })).toEqual({ messages });
    expect(toOpenAIResponses({ messages })).toEqual({ input: messages });
    expect(toAISDK({ messages })).toEqual({ messages, allowSystemInMessages: true });
  });

  test('building a request changes nothing in the result', async () => {
    const rendered = await renderEverything();
    const before = structuredClone(rendered);
    for (const build of [toAISDK, toAnthropic, toGemini, toOpenAIChat, toOpenAIResponses])
      build(rendered, { cacheBreakpoints: true });
    expect(rendered).toEqual(before);
  });
});

describe('cache marks', () => {
  test('split a text and change none of it', async () => {
    const rendered = await renderWithMeta(
      <User>
        <Section id="a" cache>
          A
        </Section>
        <Section id="b" cache>
          B
        </Section>
        C
      </User>,
    );
    expect(toAnthropic(rendered).messages[0].content).toEqual([
      { type: 'text', text: '<a>A</a>', cache_control },
      { type: 'text', text: '\n<b>B</b>', cache_control },
      { type: 'text', text: '\nC' },
    ]);
    expect(toOpenAIChat(rendered).messages[0].content).toBe('<a>A</a>\n<b>B</b>\nC');
  });

  test('move back from a part that cannot carry one', async () => {
    const thought = {
      role: 'assistant',
      content: [
        { type: 'text', text: 'Hm' },
        { type: 'thinking', thinking: 'x', signature: 's' },
      ],
    };
    const rendered = await renderWithMeta([<Messages messages={[hi, thought]} cache />, <User>Go</User>]);
    expect(toAnthropic(rendered).messages[1].content).toEqual([
      { ...thought.content[0], cache_control },
      thought.content[1],
    ]);
    expect(toOpenAIChat(rendered, { cacheBreakpoints: true, dropReasoning: true }).messages).toEqual([
      { role: 'user', content: [{ type: 'text', text: 'Hi', prompt_cache_breakpoint: { mode: 'explicit' } }] },
      { role: 'assistant', content: 'Hm' },
      { role: 'user', content: 'Go' },
    ]);
  });

  test("are the AI SDK's provider options, which read back as marks", async () => {
    const rendered = await renderWithMeta(<User cache>Hi</User>);
    const providerOptions = { anthropic: { cacheControl: cache_control } };
    expect(toAISDK(rendered).messages[0].content).toEqual([{ type: 'text', text: 'Hi', providerOptions }]);
    expect(toAISDK(rendered, { cacheBreakpoints: true }).messages[0].content[0].providerOptions.openai).toEqual({
      promptCacheBreakpoint: { mode: 'explicit' },
    });
    expect(toAnthropic({ messages: [{ ...hi, providerOptions }] })).toEqual(toAnthropic(rendered));
  });
});

describe('media', () => {
  const partOf = async (element) => toGemini(await renderWithMeta(element)).contents[0].parts[0];
  const padded = new Uint8Array([0, ...bytesOf(PNG), 0]);

  test.each([
    [<Image src={padded.subarray(1, -1)} />, { inlineData: { mimeType: 'image/png', data: PNG } }],
    [<Image src={bytesOf(PNG).buffer} mediaType="image/jpeg" />, { inlineData: { mimeType: 'image/png', data: PNG } }],
    [
      <Attachment src="data:text/plain;charset=utf-8,é%20a" />,
      { inlineData: { mimeType: 'text/plain', data: 'w6kgYQ==' } },
    ],
    [
      <Image src="https://example.com/a.JPG?v=1.png" />,
      { fileData: { mimeType: 'image/jpeg', fileUri: 'https://example.com/a.JPG?v=1.png' } },
    ],
    [
      <Attachment src="gs://bucket/a" mediaType="video/mp4" />,
      { fileData: { mimeType: 'video/mp4', fileUri: 'gs://bucket/a' } },
    ],
  ])('a source gets its type and its encoding (%#)', async (element, want) => {
    expect(await partOf(element)).toEqual(want);
  });

  test('megabytes of bytes are encoded whole', async () => {
    const bytes = Buffer.alloc(5_000_001, 'abcdefg');
    const { inlineData } = await partOf(<Attachment src={bytes} mediaType="video/mp4" />);
    expect(inlineData.data === bytes.toString('base64')).toBe(true);
  });

  test("a PDF takes each API's form", async () => {
    const rendered = await renderWithMeta(<Attachment src={bytesOf(PDF)} mediaType="application/pdf" />);
    const file = { filename: 'attachment.pdf', file_data: `data:application/pdf;base64,${PDF}` };
    expect(toOpenAIChat(rendered).messages[0].content).toEqual([{ type: 'file', file }]);
    expect(toOpenAIResponses(rendered).input[0].content).toEqual([{ type: 'input_file', ...file }]);
    expect(toAnthropic(rendered).messages[0].content).toEqual([
      { type: 'document', source: { type: 'base64', media_type: 'application/pdf', data: PDF } },
    ]);
  });
});

describe('schemas', () => {
  test('Anthropic gets closed objects, and limits as descriptions', () => {
    const outputSchema = z.toJSONSchema(z.object({ minimum: z.number().min(1).describe('A score.') }), { io: 'input' });
    expect(toAnthropic({ messages: [hi], outputSchema }).output_config.format.schema).toEqual({
      type: 'object',
      properties: { minimum: { type: 'number', description: 'A score.\n\n{"minimum":1}' } },
      required: ['minimum'],
      additionalProperties: false,
    });
  });

  test('`Tools` and `OutputFormat` fill the request', async () => {
    const schema = z.strictObject({ q: z.string() });
    const prompt = [<Tools tools={{ find: { parameters: schema } }} print={false} />, <OutputFormat schema={schema} />];
    const { tools, text } = toOpenAIResponses(await renderWithMeta(prompt));
    expect(tools).toMatchObject([{ name: 'find', parameters: { required: ['q'] } }]);
    expect(text.format).toMatchObject({ strict: true, schema: { required: ['q'] } });
  });

  test('a tool with no parameters takes an empty object', () => {
    const rendered = { messages: [hi], tools: [{ name: 'now' }] };
    expect(toAnthropic(rendered).tools).toEqual([{ name: 'now', input_schema: { type: 'object', properties: {} } }]);
    expect(toGemini(rendered).config.tools).toEqual([{ functionDeclarations: [{ name: 'now' }] }]);
  });
});
