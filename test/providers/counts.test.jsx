// What each kind of content counts.
import { deflateSync } from 'node:zlib';
import { Messages, render as renderText, renderWithMeta, Tools, User } from 'promptree';
import { toOpenAIChat } from 'promptree/providers';
import { createLearningTokenizer, o200k_base } from 'promptree/tokenizers';
import { describe, expect, test, vi } from 'vitest';
import { countWords, words } from '../support/conversations.js';
import { IMAGES, pdfOf, pdfStream } from '../support/media-files.js';

const render = (messages, options) =>
  renderWithMeta(<Messages messages={messages} />, { tokenizer: o200k_base, ...options });
const renderPart = (part, options) => render([{ role: 'user', content: [part] }], options);
const tokensOf = async (part, tokenCosts) => (await renderPart(part, { tokenCosts })).tokens - 4;
const pdf = (data) => ({ type: 'file', mediaType: 'application/pdf', data });
const png = (width, height) => ({ type: 'image', image: IMAGES.PNG[1](width, height) });

/** Every way in which a file's bytes can be given. */
function formsOf(bytes, mediaType) {
  const base64 = bytes.toString('base64');
  return [
    bytes,
    new Uint8Array(bytes).buffer,
    base64,
    bytes.toString('base64url'),
    base64.replace(/.{76}/g, '$&\r\n'),
    `data:${mediaType};base64,${base64}`,
    new URL(`data:${mediaType};base64,${encodeURIComponent(base64)}`),
    `data:${mediaType},${bytes.toString('hex').replace(/../g, '%$&')}`,
  ];
}

test('arguments count as the text that OpenAI is sent', async () => {
  const stored = `{"text": "${'\\u4f60\\u597d'.repeat(200)}"}`;
  const result = await render([
    { role: 'assistant', tool_calls: [{ id: 'a', type: 'function', function: { name: 'save', arguments: stored } }] },
    { role: 'tool', tool_call_id: 'a', content: 'ok' },
  ]);
  expect(toOpenAIChat(result).messages[0].tool_calls[0].function.arguments).toBe(stored);
  expect(result.tokens - o200k_base(stored)).toSatisfy((rest) => rest > 0 && rest < 30);
});

describe('an image', () => {
  // Anthropic's page on vision gives 2,691 tokens for this size.
  test.each(Object.entries(IMAGES))('%s counts by its pixels, however it is given', async (_, [mediaType, make]) => {
    for (const image of formsOf(make(1920, 1080), mediaType))
      expect(await tokensOf({ type: 'image', image })).toBe(2691);
  });

  test.each([
    ["Gemini's flat cost", 16, 16, undefined, 1120],
    ["OpenAI's tiles", 1600, 520, undefined, 85 + 8 * 170],
    ["Claude's patches", 1000, 1000, undefined, 1296],
    ["OpenAI's patches", 4032, 3024, undefined, 14_364],
    ["OpenAI's patches after a `detail` has scaled it down", 4032, 3024, 'high', 4916],
  ])('counts the highest rule, such as %s', async (_, width, height, imageDetail, want) => {
    expect(await tokensOf({ ...png(width, height), providerOptions: { openai: { imageDetail } } })).toBe(want);
  });

  test('counts the flat cost if its header is cut short, and the given cost whatever its size', async () => {
    expect(await tokensOf({ type: 'image', image: png(4000, 3000).image.subarray(0, 18) })).toBe(1600);
    expect(await tokensOf(png(4000, 3000), { image: 85 })).toBe(85);
  });
});

describe('a PDF', () => {
  const pagesOf = (...pieces) =>
    tokensOf(pdf(Buffer.concat(pieces.map((piece) => Buffer.from(piece)))), { page: 1, file: 0 });

  test.each([false, true])('counts by its pages, however it is given (compressed: %s)', async (isPacked) => {
    for (const data of formsOf(pdfOf(30, { isPacked }), 'application/pdf'))
      expect(await tokensOf(pdf(data))).toBe(30 * 4600);
  });

  test('has the pages of its last update, and not those of a PDF inside it', async () => {
    const update = '3 0 obj<</Type/Pages/Count 6 0 R>>endobj 6 0 obj 2 endobj trailer<</Root 1 0 R>>';
    expect(await pagesOf(pdfOf(7, { isPacked: true }), update)).toBe(2);
    expect(await pagesOf(pdfOf(7), pdfOf(9, { isPacked: true }).subarray(9))).toBe(9);
    const attached = Buffer.concat([pdfStream(8, '', Buffer.from('text')), pdfOf(40)]);
    expect(await pagesOf(pdfOf(7), pdfStream(7, '/Type/EmbeddedFile', attached))).toBe(7);
  });

  test('counts the flat cost if it is encrypted, cut short or expands to more than 64 MB', async () => {
    const encrypt = (bytes) => bytes.map((byte, index) => byte ^ (index * 37 + 11));
    const huge = pdfStream(6, '/Type/ObjStm/Filter/FlateDecode', deflateSync(Buffer.alloc(7e7, 32)));
    const afterHuge = Buffer.concat([Buffer.from('%PDF-1.5\n'), huge, pdfOf(5, { isPacked: true })]);
    const files = [pdfOf(5, { isPacked: true, encrypt }), pdfOf(5).subarray(0, 90), afterHuge];
    for (const data of files) expect(await tokensOf(pdf(data))).toBe(3000);
  });

  test('counts a given `file` cost, unless `page` is given too', async () => {
    expect(await tokensOf(pdf(pdfOf(5)), { file: 700 })).toBe(700);
    expect(await tokensOf(pdf(pdfOf(5)), { file: 700, page: 560 })).toBe(2800);
  });

  test("counts by its pages in the result of a provider's own tool", async () => {
    const source = { type: 'base64', media_type: 'application/pdf', data: pdfOf(10).toString('base64') };
    const fetched = { type: 'web_fetch_tool_result', tool_use_id: 'a', content: { type: 'document', source } };
    expect((await render([{ role: 'assistant', content: [fetched] }])).tokens - 46_000).toSatisfy(
      (rest) => rest > 0 && rest < 60,
    );
  });
});

test('an unknown size is a warning only under a budget, and only if no cost is given', async () => {
  const linked = { type: 'image', image: 'https://example.com/a.png' };
  const warningsOf = async (part, options) => (await renderPart(part, options)).warnings;
  expect(await warningsOf(linked, { maxTokens: 9000 })).toEqual([
    expect.stringMatching(/1600 tokens.*tokenCosts\.image/),
  ]);
  expect(await warningsOf(pdf('https://example.com/a.pdf'), { maxTokens: 9000 })).toEqual([
    expect.stringContaining('tokenCosts.file'),
  ]);
  expect(await warningsOf(linked)).toEqual([]);
  expect(await warningsOf(linked, { maxTokens: 9000, tokenCosts: { image: 800 } })).toEqual([]);
  expect(await warningsOf(png(9, 9), { maxTokens: 9000 })).toEqual([]);
});

describe('tools', () => {
  const tools = [{ name: 'find', description: words('word', 50) }];
  const tokenizer = countWords;

  test('that do not print count in a prompt with no roles, with what the provider adds', async () => {
    const prompt = ['Hello.', <Tools tools={tools} print={false} />];
    expect((await renderWithMeta(prompt, { tokenizer })).tokens).toBe(4 + 1 + 50 + 675);
    expect((await renderWithMeta(prompt, { tokenizer, tokenCosts: { tools: 12 } })).tokens).toBe(4 + 1 + 50 + 12);
    await expect(renderWithMeta(prompt, { tokenizer, maxTokens: 300 })).rejects.toThrow('takes 730 tokens');
    expect(await renderText(prompt, { tokenizer, maxTokens: 1 })).toBe('Hello.');
  });

  test('that print, in a budget smaller than what the provider may add, give a warning and not an error', async () => {
    const fit = (maxTokens) => renderWithMeta(User({ children: <Tools tools={tools} /> }), { tokenizer, maxTokens });
    const [small, large] = await Promise.all([fit(300), fit(1000)]);
    expect([small.warnings, large.warnings]).toEqual([[expect.stringContaining('tokenCosts.tools')], []]);
    expect(large.tokens).toBe(small.tokens + 675);
    await expect(fit(10)).rejects.toThrow(`takes ${large.tokens} tokens`);
  });
});

test.each([
  [{ image: '500' }, 'The option `tokenCosts.image` cannot be the string `500`'],
  [{ message: -1 }, '`tokenCosts.message` cannot be `-1`'],
  [{ file: Number.NaN }, '`tokenCosts.file` cannot be `NaN`'],
  [{ images: 500 }, /no option `tokenCosts.images`.*`image`/s],
  [{ audio: 500 }, 'message, image, file, page, tools.'],
])('the costs %j are refused', async (tokenCosts, message) => {
  await expect(renderText('Hi', { tokenCosts })).rejects.toThrow(message);
});

test('a cost that is undefined is the default', async () => {
  expect((await render([{ role: 'user', content: 'Hi' }], { tokenCosts: { message: undefined } })).tokens).toBe(5);
});

describe('a learning tokenizer', () => {
  test.each([undefined, 20_000])(
    'counts by its new factor, and its base counts nothing again (budget: %s)',
    async (maxTokens) => {
      const base = vi.fn(countWords);
      const tokenizer = createLearningTokenizer({ base, state: { factor: 1.05, recent: [1] } });
      const messages = [
        { role: 'user', content: words('word', 10_000) },
        { role: 'assistant', content: 'Yes.' },
      ];
      tokenizer.learn(await render(messages, { tokenizer, maxTokens }), 11_000);
      base.mockClear();
      const { tokens } = await render(messages, { tokenizer, maxTokens });
      expect([tokenizer.state.factor, tokens, base.mock.calls]).toEqual([1.15, 11_500 + 2 + 8, []]);
    },
  );

  test('does not go down because a provider charges less for a PDF', async () => {
    const tokenizer = createLearningTokenizer();
    for (let step = 0; step < 6; step++) tokenizer.learn(await renderPart(pdf(pdfOf(10)), { tokenizer }), 5600);
    expect(tokenizer.state).toEqual({ factor: 1, recent: [] });
  });
});
