// Takes the processor time of streamReply beside the AI SDK, and of both readers on hostile replies of two sizes.
// Where a reader is linear, ten times the text takes ten times as long.
import { deepStrictEqual } from 'node:assert';
import { parsePartialJson } from 'ai';
import { jsonrepair } from 'jsonrepair';
import { parseReply, streamReply } from 'promptree/reply';
import { median, onlyTargets, printTable, ratio } from './measure.mjs';

const object = { type: 'object', properties: { a: { type: 'number' } }, required: ['a'] };
const list = { type: 'array', items: object };
const choice = { enum: ['low', 'high'] };
const tree = { anyOf: [{ type: 'array', items: { $ref: '#' } }, { type: 'number' }] };

/** Each is a start, a piece that is repeated, an end and a schema. */
const REPLIES = {
  'Valid JSON': ['[', '{"a":1},', '{"a":1}]', list],
  'Missing and trailing commas': ['[', '{a:1,}\n', ']', list],
  'Every item wrong': ['[', '{"a":"x"},', ']', list],
  'Stray quotes': ['{"a":"', 'x"y ', '"}', object],
  'Escapes to repair': ['[', "'\\'\n',", ']', { type: 'array' }],
  'Deep and wide': ['['.repeat(99), '"1",', ']'.repeat(99), tree],
  'Braces that never close': ['', '{x ', '', object],
  'Remarks that open a string': ['', '["a" b] ', '', object],
  'Broken values': ['', '{"a":,} ', '', object],
  'Many answers': ['', '<answer>{"a":1}</answer>', '', object],
  'Tags that never close': ['', '<a "', '', choice],
  'Fences and comments': ['', '```\n[/*', '', object],
  'Choices in prose': ['', 'not low ', '', choice],
  'White space': ['[1', ' ', 'x', list],
  Digits: ['', '1', 'x', { type: 'number' }],
};

/** Replies that are hard only for a stream, since one part stays open for long. */
const LONG_PARTS = {
  'One long string': ['{"a":1,"b":"', 'word \\n', '"}', object],
  'A long list of numbers': ['[', '1,', '1]', { type: 'array', items: { type: 'number' } }],
  'A long text': ['', 'word ', '', { type: 'string' }],
  'Long thinking': ['<think>', 'word ', '</think>{"a":1}', object],
  'A long comment': ['{/*', 'word ', '*/"a":1}', object],
};

/** The processor time of one call, averaged over `count` calls. */
async function milliseconds(work, count = 1) {
  const start = process.cpuUsage();
  for (let done = 0; done < count; done++) {
    try {
      await work();
    } catch (error) {
      if (error.code !== 'invalid-reply') throw error;
    }
  }
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000 / count;
}

const chunksOf = (text) => text.match(/.{1,4}/gs);

async function streamed(chunks, schema) {
  let last;
  for await (last of streamReply(chunks, schema));
  return last;
}

async function byPrefix(chunks) {
  let [text, last] = [''];
  for (const chunk of chunks) {
    text += chunk;
    last = (await parsePartialJson(text)).value;
  }
  return last;
}

async function printTargets() {
  const fields = { id: { type: 'integer' }, queue: { enum: ['delivery', 'warranty'] }, note: { type: 'string' } };
  const items = { type: 'object', properties: fields, required: Object.keys(fields) };
  const schema = { type: 'object', properties: { tickets: { type: 'array', items } }, required: ['tickets'] };
  const ticket = (_, id) => ({ id, queue: 'warranty', note: 'The frame has a crack near the "seat" post.' });
  const value = { tickets: Array.from({ length: 300 }, ticket) };
  const [long, short] = [value, { tickets: value.tickets.slice(0, 30) }].map((one) => chunksOf(JSON.stringify(one)));
  deepStrictEqual([await streamed(long, schema), await byPrefix(long)], [value, value]);
  await milliseconds(() => streamed(long, schema), 10);
  const [ours, tenth, peer] = [[], [], []];
  for (let round = 0; round < 5; round++) {
    ours.push(await milliseconds(() => streamed(long, schema), 5));
    tenth.push(await milliseconds(() => streamed(short, schema), 50));
    peer.push(await milliseconds(() => byPrefix(long)));
  }
  printTable(
    `streamReply, ${long.join('').length} characters in chunks of 4`,
    ['Against', 'streamReply, ms', 'The other, ms', 'Ratio', 'Target'],
    [
      ["The AI SDK's parsePartialJson on each prefix", median(ours), median(peer), ratio(ours, peer), 0.2],
      ['A reply a tenth as long', median(ours), median(tenth), ratio(ours, tenth), 15],
    ],
  );
}

/** Prints how the time of `read` grows when each reply is ten times as long. */
async function printGrowth(name, replies, size, read) {
  const rows = [];
  for (const [title, [start, piece, end, schema]] of Object.entries(replies)) {
    const times = [];
    for (const length of [size, 10 * size]) {
      const text = start + piece.repeat(length / piece.length) + end;
      times.push(Math.min(await milliseconds(() => read(text, schema)), await milliseconds(() => read(text, schema))));
    }
    rows.push([title, ...times, times[1] / times[0]]);
  }
  const sizes = [size, 10 * size].map((length) => length.toLocaleString('en')).join(' and ');
  printTable(`${name}, ${sizes} characters`, ['Reply', 'Small, ms', 'Large, ms', 'Ratio'], rows);
}

await printTargets();
if (!onlyTargets) {
  await printGrowth('streamReply', { ...LONG_PARTS, ...REPLIES }, 20_000, (text, schema) =>
    streamed(chunksOf(text), schema),
  );
  await printGrowth('parseReply', REPLIES, 100_000, (text, schema) => parseReply(text, schema));
  const loose = 'Missing and trailing commas';
  await printGrowth('jsonrepair alone', { [loose]: REPLIES[loose] }, 20_000, (text) => jsonrepair(text));
}
