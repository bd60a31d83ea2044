// Takes the processor time of parseReply on hostile replies of two sizes.
// Where it is linear, ten times the text takes ten times as long.
import { jsonrepair } from 'jsonrepair';
import { parseReply } from 'promptree/reply';
import { printTable } from './measure.mjs';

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

function milliseconds(work) {
  const times = [0, 1].map(() => {
    const start = process.cpuUsage();
    try {
      work();
    } catch (error) {
      if (error.code !== 'invalid-reply') throw error;
    }
    return process.cpuUsage(start).user / 1000;
  });
  return Math.min(...times);
}

const textOf = ([start, piece, end], size) => start + piece.repeat(size / piece.length) + end;
const rowOf = (name, reply, read, size = 100_000) => {
  const [small, large] = [size, 10 * size]
    .map((length) => textOf(reply, length))
    .map((text) => milliseconds(() => read(text)));
  return [name, small, large, large / small];
};
const head = ['Reply', 'Small, ms', 'Large, ms', 'Ratio'];
const rows = Object.entries(REPLIES).map(([name, reply]) => rowOf(name, reply, (text) => parseReply(text, reply[3])));
printTable('parseReply, 100,000 and 1,000,000 characters', head, rows);
const loose = 'Missing and trailing commas';
printTable('jsonrepair alone, 20,000 and 200,000 characters', head, [rowOf(loose, REPLIES[loose], jsonrepair, 20_000)]);
