import { Image, Quote, renderMessages, renderWithMeta, Section, User } from 'promptree';
import { describe, expect, test } from 'vitest';

const prompt = (rules) => (
  <Section id="outer">
    <Section cache="1h">{rules}</Section>
    {' More.'}
  </Section>
);

describe('a format of your own never sees a mark of the printer', () => {
  test.each([
    ['JSON', (content) => JSON.stringify({ content }), '{"content":"Rules.'],
    ['a URL', (content) => encodeURIComponent(content), 'Rules.'],
    ['a repeat', (content) => `${content}\n${content}`, 'Rules.'],
    ['padding', (content) => `${content.padEnd(20, '.')}!`, 'Rules.'],
    ['a filter', (content) => content.replace(/[^\w ]/g, ''), 'Rules More'],
  ])('and the cache mark survives %s', async (_, print, cached) => {
    const format = { section: (_section, content) => print(content) };
    const { text, messages, cacheMarks } = await renderWithMeta(prompt('Rules.'), { format });
    expect(messages).toEqual([{ role: 'user', content: print('Rules. More.') }]);
    expect(text).toBe(print('Rules. More.'));
    expect(cacheMarks).toMatchObject([{ message: 0, ttl: '1h' }]);
    expect(text.slice(0, cacheMarks[0].offset)).toBe(cached);
  });

  test('so an image keeps its place in JSON', async () => {
    const format = { section: ({ id }, content) => JSON.stringify({ [id]: content }) };
    const section = Section({ id: 'a', children: ['One', <Image key="a" src="https://example.com/a.png" />, 'Two'] });
    const [{ content }] = await renderMessages(<User>{section}</User>, { format });
    expect(content.map((part) => part.text ?? part.type)).toEqual(['{"a":"One', 'image', 'Two"}']);
  });

  test('and cannot make one by cutting a character in half', async () => {
    const format = { section: (_, content) => content.slice(0, 2) };
    expect(await renderMessages(Section({ id: 'a', children: 'a\u{10800}' }), { format })).toEqual([
      { role: 'user', content: 'a\ufffd' },
    ]);
  });
});

test('a value may hold the character that stands in for a mark', async () => {
  const { messages, cacheMarks } = await renderWithMeta(<Quote>{prompt('\ue000')}</Quote>, { format: 'text' });
  expect([messages[0].content, cacheMarks[0].offset]).toEqual(['> \ue000 More.', 3]);
});
