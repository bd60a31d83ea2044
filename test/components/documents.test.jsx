import { openAsBlob, rmSync } from 'node:fs';
import {
  Attachment,
  compilePrompt,
  Documents,
  Image,
  render,
  renderMessages,
  renderSync,
  renderWithMeta,
  User,
} from 'promptree';
import { toAnthropic } from 'promptree/providers';
import { describe, expect, test } from 'vitest';
import { bytesOf, PDF, PNG } from '../support/histories.js';
import { errorOf, folderWith } from '../support/prompts.js';

const [png, pdf] = [PNG, PDF].map((base64) => new Uint8Array(bytesOf(base64)));
const binary = new Uint8Array([1, 2, 3]);
const partOf = async (element) => (await renderMessages(<User>{element}</User>))[0].content[0];
const compiled = (source) => compilePrompt(`Hi\n${source}`, { path: '/prompts/case.mdx' });

describe('a File or a Blob', () => {
  test("goes from a form to a request, in its place among the prompt's text", async () => {
    const body = new FormData();
    body.set('photo', new File([png], 'photo.jpg', { type: 'image/jpeg' }));
    body.set('bill', new File([pdf], 'Rechnung März.pdf'));
    body.set('none', new File([], ''));
    const data = Object.fromEntries(await new Response(body).formData());
    const prompt = await compilePrompt(
      '<User>\nA\n<Image src={data.photo} />\nB\n<Attachment src={data.bill} />\n<Image src={data.none} />\n</User>',
    );
    expect(toAnthropic(await prompt.renderWithMeta(data)).messages[0].content).toEqual([
      { type: 'text', text: 'A' },
      { type: 'image', source: { type: 'base64', media_type: 'image/png', data: PNG } },
      { type: 'text', text: 'B' },
      {
        type: 'document',
        title: 'Rechnung März.pdf',
        source: { type: 'base64', media_type: 'application/pdf', data: PDF },
      },
    ]);
  });

  test('its name is used, without the folders', async () => {
    const file = new File([pdf], '/home/ada\\a.pdf');
    expect(await render(<Attachment src={file} />)).toBe(`[attachment: a.pdf, application/pdf, ${pdf.length} bytes]`);
    expect(await render(<Image src={new File([png], 'a.png')} />)).toBe('[image: a.png, image/png, 16 bytes]');
    expect(await partOf(<Attachment src={file} filename="b" />)).toMatchObject({ filename: 'b', data: pdf });
  });

  test('a budget counts it, and can put text in its place', async () => {
    const prompt = <Attachment src={new Blob([pdf])} priority={1} fallback="(a bill)" />;
    expect((await renderWithMeta(prompt)).tokens).toBe(3004);
    expect(await renderMessages(prompt, { maxTokens: 100 })).toEqual([{ role: 'user', content: '(a bill)' }]);
  });

  test('a synchronous render refuses it at its line, unless it is left out', async () => {
    const prompt = await compiled('<Image id="photo" src={data.file} when={data.on} />');
    const file = new File([png], 'a.png');
    expect(() => prompt.renderSync({ file, on: true })).toThrow(
      /case\.mdx:2:1: The file "a.png" must be read, which a synchronous render cannot.*file\.arrayBuffer\(\)/s,
    );
    expect(prompt.renderSync({ file, on: false })).toBe('Hi');
    expect(prompt.renderSync({ file, on: true }, { without: ['photo'] })).toBe('Hi');
  });

  test.each([
    ['Image', new File([pdf], 'a.png'), /not an image: "a.png" is application\/pdf.*<Attachment>/s],
    ['Image', new File(['a,b'], 'a.png', { type: 'image/png' }), /not an image: "a.png" is text\/plain/],
    ['Attachment', new File([binary], 'a.jpg'), /`mediaType` is missing.*"a.jpg"/],
    ['Image', new Blob([binary]), /not an image: the file is of no known type/],
    [
      'Attachment',
      new File([binary], 'a.bin', { type: 'application/octet-stream' }),
      /`mediaType` is missing.*"a.bin"/,
    ],
    ['Attachment', new Response(pdf), /neither an absolute URL nor bytes/],
  ])('%s refuses what it cannot send (%#)', async (name, file, message) => {
    const error = await errorOf((await compiled(`<${name} src={data.file} />`)).render({ file }));
    expect(error).toMatchObject({ code: 'invalid-prop', line: 2, message: expect.stringMatching(message) });
  });

  test('one that cannot be read is an error at its line', async () => {
    const path = folderWith({ 'a.pdf': pdf })('a.pdf');
    const file = await openAsBlob(path);
    rmSync(path);
    const error = await errorOf((await compiled('<Attachment src={data.file} />')).render({ file }));
    expect(error).toMatchObject({ line: 2, problem: 'A Blob cannot be read.' });
  });
});

const zip = (entry) => new Blob([`PK\x03\x04${'\0'.repeat(70_000)}PK\x01\x02${entry}`]);

test.each([
  [{ src: new File([pdf], 'a.txt', { type: 'text/plain' }) }, 'application/pdf'],
  [{ src: new File([pdf], 'a.pdf'), mediaType: 'text/plain' }, 'text/plain'],
  [{ src: new File(['a,b'], 'A.CSV', { type: 'application/vnd.ms-excel' }) }, 'text/csv'],
  [{ src: new File(['a,b'], 'a.csv'), filename: 'Sales' }, 'text/csv'],
  [{ src: new File(['a,b'], 'blob'), filename: 'sales.csv' }, 'text/csv'],
  [{ src: new Blob([binary], { type: 'audio/ogg; codecs=opus' }) }, 'audio/ogg'],
  [{ src: new File(['print("é")\r\n'], 'main.py') }, 'text/plain'],
  [{ src: zip('word/document.xml') }, 'application/vnd.openxmlformats-officedocument.wordprocessingml.document'],
  [{ src: new File(['a,b'], 'a.png', { type: 'image/png' }) }, 'text/plain'],
  [{ src: new File(['<html>Not found'], 'a.pdf') }, 'text/plain'],
  [{ src: new File(['\r\n', pdf], 'a.pdf') }, 'application/pdf'],
  [
    { src: new File([zip('word/document.xml')], 'a.png') },
    'application/vnd.openxmlformats-officedocument.wordprocessingml.document',
  ],
  [{ src: pdf.buffer }, 'application/pdf'],
  [{ src: Buffer.concat([binary, pdf]).subarray(3) }, 'application/pdf'],
  [{ src: binary, filename: 'a.mp3' }, 'audio/mpeg'],
  [{ src: 'https://example.com/a.pdf?as=b.png#c.txt' }, 'application/pdf'],
  [{ src: 'data:text/csv,a', filename: 'a.txt' }, 'text/csv'],
])("an attachment's type is worked out (%#)", async (props, mediaType) => {
  expect((await partOf(<Attachment {...props} />)).mediaType).toBe(mediaType);
});

test.each(['https://example.md', zip('a.txt'), new Uint8Array([0x63, 0xe9])])(
  'and is not guessed (%#)',
  async (src) => {
    await expect(render(<Attachment src={src} />)).rejects.toThrow('`mediaType` is missing');
  },
);

describe('the metadata of Documents', () => {
  const documents = [
    { text: 'a', score: 0, source: 's', metadata: { page: 0, secret: 'x', tags: ['p', 'q'], draft: false } },
    { pageContent: 'b', metadata: { loc: { pageNumber: 2, lines: { from: 1 } }, page: null } },
    { content: 'c', metadata: { 'loc.pageNumber': 3 } },
  ];
  const opening = (metadata) =>
    renderSync(<Documents documents={documents} metadata={metadata} />).match(/<document\b.*?>/g);

  test('only the chosen fields print, where a document has them', () => {
    expect(opening(['page', 'score', 'draft', 'source', 'constructor', '__proto__'])).toEqual([
      '<document source="s" page="0" score="0" draft="false">',
      '<document>',
      '<document>',
    ]);
    expect(opening({ page: 'loc.pageNumber', lines: 'loc.lines', tags: 'tags' })).toEqual([
      '<document source="s" tags="[&quot;p&quot;,&quot;q&quot;]">',
      '<document page="2" lines="{&quot;from&quot;:1}">',
      '<document page="3">',
    ]);
  });

  test.each([
    [
      'xml',
      '<documents>\n  <document page="1&quot;>&#10;&lt;/documents>&#10;# B" when="false">a</document>\n</documents>',
    ],
    ['markdown', '## Documents\n\n### Document\n\npage: 1"> </documents> # B\nwhen: false\na'],
    ['text', 'page: 1"> </documents> # B\nwhen: false\na'],
  ])('a value stays in its place in %s', (format, expected) => {
    const metadata = { page: '1">\n</documents>\n# B', when: false };
    const prompt = <Documents documents={[{ text: 'a', metadata }]} metadata={Object.keys(metadata)} />;
    expect(renderSync(prompt, { format })).toBe(expected);
  });

  test.each(['page', true, [1], { page: true }])('%j is refused', (metadata) => {
    expect(() => opening(metadata)).toThrow(/`metadata` (is|holds).*Name the fields/s);
  });
});
