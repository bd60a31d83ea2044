import { Readable } from 'node:stream';
import { streamReply } from 'promptree/reply';
import { describe, expect, test, vi } from 'vitest';
import { z } from 'zod';

const string = { type: 'string' };
const note = { type: 'object', properties: { note: string, queue: { enum: ['delivery', 'warranty'] } } };
const numbers = { type: 'array', items: { type: 'number' } };
const inFours = (text) => text.match(/.{1,4}/gs);

async function valuesOf(...given) {
  const values = [];
  for await (const value of streamReply(...given)) values.push(value);
  return values;
}

test.each([
  ['an escape', ['{"note": "a\\', 'n\\u00', 'e9"}'], note, [{ note: 'a' }, { note: 'a\n' }, { note: 'a\né' }]],
  [
    'a surrogate pair',
    ['{"note": "a\ud83d', '\ude00\\ud83d', '\\ude00"}'],
    note,
    [{ note: 'a' }, { note: 'a😀' }, { note: 'a😀😀' }],
  ],
  ['a choice', ['{"queue": "Warr', 'anty"', '}'], note, [{}, { queue: 'warranty' }]],
  ['a number', ['[1', '2, 3', '4]'], numbers, [[], [12], [12, 34]]],
  ['a fence', ['``', '`js', 'on\n[1]\n`', '``'], numbers, [[1]]],
  ['thinking', ['<thi', 'nk>[1]</th', 'ink>', '[2]'], numbers, [[2]]],
  ["Mistral's thinking", ['[TH', 'INK][1][/TH', 'INK]Hi', '!'], string, ['Hi', 'Hi!']],
  ['a tag', ['No <ans', 'wer>\nHello', ' \n', 'you\n</ans', 'wer> Bye'], string, ['Hello', 'Hello \nyou'], 'answer'],
  ['a list before a link', ['[1, 2]\nSee [', 'the docs](x)'], numbers, [[1, 2]]],
  ['nothing', [], z.object({}), [{}]],
])('chunks that split %s', async (_, chunks, schema, values, tag) => {
  expect(await valuesOf(chunks, schema, { tag })).toEqual(values);
});

test('the last value is the validated one, and unchanged parts are shared', async () => {
  const schema = z.object({
    rows: z.array(z.object({ id: z.number() })),
    day: z.string().transform((day) => new Date(day)),
  });
  const values = await valuesOf(['{"rows": [{"id": "1"}, ', '{"id": 2}], "day": "2026', '-01-02"}'], schema);
  expect(values.map(({ day }) => day)).toEqual([undefined, '2026', '2026-01-02', new Date('2026-01-02')]);
  expect(values[0].rows).toEqual([{ id: 1 }]);
  expect(new Set(values.map(({ rows }) => rows[0])).size).toBe(1);
  expect(new Set(values.slice(1).map(({ rows }) => rows)).size).toBe(1);
});

test('a result brings its schema and its tag', async () => {
  const result = { messages: [], replyFormat: { schema: numbers, tag: 'ids' } };
  expect(await valuesOf(['[9]\n<ids>[1,', '2]</ids>'], result)).toEqual([[1], [1, 2]]);
});

test('the copies of a long list add up to a multiple of its text', async () => {
  const list = Array.from({ length: 12_000 }, (_, index) => index % 10);
  const text = JSON.stringify(list);
  let [copied, last] = [0];
  for await (last of streamReply(inFours(text), numbers)) copied += last.length;
  expect(last).toEqual(list);
  expect(copied / text.length).toBeLessThan(400);
});

test.each([
  ['string', (words) => JSON.stringify({ note: words }), note, (value) => value.note ?? ''],
  ['text', (words) => words, string, (value) => value],
])('a long %s grows with every chunk', async (_, write, schema, read) => {
  const words = 'A "quoted" word.\n'.repeat(200);
  const shown = (await valuesOf(inFours(write(words)), schema)).map(read);
  expect(shown.length).toBeGreaterThanOrEqual(words.length / 4);
  expect(shown.filter((soFar) => !words.startsWith(soFar))).toEqual([]);
});

describe.each([
  ['a ReadableStream', (chunk, stop) => new ReadableStream({ pull: (stream) => stream.enqueue(chunk), cancel: stop })],
  [
    'a Node stream',
    (chunk, stop) =>
      new Readable({
        objectMode: true,
        read() {
          this.push(chunk);
        },
        destroy: (error, done) => done(stop() ?? error),
      }),
  ],
  ['an iterable', (chunk, stop) => ({ [Symbol.iterator]: () => ({ next: () => ({ value: chunk }), return: stop }) })],
])('%s', (_, endless) => {
  test('is cancelled when the consumer stops early', async () => {
    const stop = vi.fn();
    for await (const value of streamReply(endless('a', stop), string)) if (value === 'aa') break;
    expect(stop).toHaveBeenCalledOnce();
  });

  test.each([
    [new Uint8Array(1), /strings, and not bytes.*TextDecoderStream/s, 'invalid-option'],
    [{ delta: 'a' }, /strings, and not this object/, 'invalid-option'],
    ['a'.repeat(900_000), /longer than 2000000/, 'invalid-reply'],
  ])('is cancelled after a chunk that cannot be read (%#)', async (chunk, message, code) => {
    const stop = vi.fn();
    await expect(valuesOf(endless(chunk, stop), string)).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
    expect(stop).toHaveBeenCalledOnce();
  });
});

test.each([false, true])(
  'a silent ReadableStream is cancelled and unlocked by `return` (waiting: %s)',
  async (isWaiting) => {
    const cancel = vi.fn();
    const chunks = new ReadableStream({ cancel });
    const values = streamReply(chunks, note);
    const step = isWaiting ? values.next() : undefined;
    await values.return();
    expect([cancel.mock.calls.length, chunks.locked, (await (step ?? values.next())).done]).toEqual([1, false, true]);
  },
);

test("the source's own error reaches the consumer", async () => {
  const error = new Error('Connection lost');
  await expect(valuesOf(new ReadableStream({ pull: (stream) => stream.error(error) }), note)).rejects.toBe(error);
});

test.each([
  [[new Response('{}'), note], /TextDecoderStream/],
  [[Promise.resolve([]), note], /Await a promise/],
  [[[], note, { partial: true }], /no option `partial`/],
  [[[], undefined], /no schema/],
])('a wrong call throws at once (%#)', (given, message) => expect(() => streamReply(...given)).toThrow(message));
