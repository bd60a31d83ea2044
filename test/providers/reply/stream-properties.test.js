import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { parseReply, streamReply } from 'promptree/reply';
import { expect, test } from 'vitest';
import { habits, leadsTo, PIECES, print, runs, sample, setting } from './generated.js';

const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 12 });

/** Cuts a text into chunks of these sizes in turn. A cut may fall inside a surrogate pair. */
function cut(text, lengths) {
  const chunks = [];
  for (let at = 0; at < text.length; at += chunks.at(-1).length)
    chunks.push(text.slice(at, at + lengths[chunks.length % lengths.length]));
  return chunks;
}

/** Freezes a value, so that a later edit throws. */
function frozen(value) {
  if (typeof value === 'object' && value) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

/** Streams a reply, and checks that the stream ends as `parseReply` does. Gives the values, and the refusal if there is one. */
async function streamed(chunks, schema, tag) {
  const values = [];
  let refusal;
  try {
    for await (const value of streamReply(chunks, schema, { tag })) values.push(frozen(value));
  } catch (error) {
    refusal = error;
  }
  const parse = () => parseReply(chunks.join(''), schema, { tag });
  if (refusal) {
    expect(refusal.code, refusal.stack).toBe('invalid-reply');
    expect(parse).toThrow(refusal.message);
  } else expect(JSON.stringify(values.at(-1))).toBe(JSON.stringify(parse()));
  return { values, refusal };
}

test('wherever a reply is cut, each value is new, is a start of the answer, and keeps up with the text', async () => {
  await fc.assert(
    fc.asyncProperty(sample, habits, setting, sizes, async ([schema, value], habit, [before, after, tag], lengths) => {
      const chunks = cut(before + print(value, schema, habit) + after, lengths);
      const { values, refusal } = await streamed(chunks, schema, tag);
      expect(refusal).toBeUndefined();
      expect(values.filter((soFar, at) => !leadsTo(soFar, value) || isDeepStrictEqual(soFar, values[at - 1]))).toEqual(
        [],
      );
      // The whole value must come from the chunks, and not only from the check at the end.
      const shown = [];
      const failing = (function* () {
        yield* chunks;
        throw new Error('Connection lost');
      })();
      const read = async () => {
        for await (const soFar of streamReply(failing, schema, { tag })) shown.push(soFar);
      };
      await expect(read()).rejects.toThrow('Connection lost');
      expect(JSON.stringify(shown.at(-1))).toBe(JSON.stringify(value));
    }),
    runs(150),
  );
});

test('any text ends as it does with `parseReply`', async () => {
  const noise = fc.array(fc.constantFrom(...PIECES, '<answer>', '"id":', '{"id": 1}', '\\u', '"""', '[THINK]'), {
    maxLength: 20,
  });
  const schemas = fc.constantFrom({}, { type: 'string' }, { type: 'number' }, { type: 'array', items: { $ref: '#' } });
  await fc.assert(
    fc.asyncProperty(
      noise,
      schemas,
      fc.constantFrom(undefined, 'answer'),
      sizes,
      async (pieces, schema, tag, lengths) => {
        await streamed(cut(pieces.join(''), lengths), schema, tag);
      },
    ),
    runs(500),
  );
});

test('a list with a stray, missing or wrong bracket or comma comes back with every value, or is refused', async () => {
  const listOf = (items) => ({ type: 'array', items });
  const holding = (id) => ({ type: 'object', properties: { id }, required: ['id'] });
  const kinds = fc.constantFrom(
    [{ type: 'integer' }, (id) => id],
    [{ type: 'string' }, (id) => `n${id}`],
    [holding({ type: 'integer' }), (id) => ({ id })],
    [listOf({ type: 'integer' }), (id) => [id]],
    [holding(listOf({ type: 'integer' })), (id) => ({ id: [id] })],
  );
  const slips = fc.array(fc.tuple(fc.nat(), fc.constantFrom('', ...'[]{},'), fc.boolean()), {
    minLength: 1,
    maxLength: 2,
  });
  const layout = fc.record({
    count: fc.integer({ min: 2, max: 4 }),
    isField: fc.boolean(),
    indent: fc.nat(1),
    isFenced: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(
      kinds,
      layout,
      slips,
      sizes,
      async ([items, item], { count, isField, indent, isFenced }, edits, lengths) => {
        const ids = Array.from({ length: count }, (_, index) => 101 + index);
        let text = JSON.stringify(isField ? { id: ids.map(item) } : ids.map(item), null, indent);
        for (const [place, mark, replaces] of edits) {
          const marks = [...text.matchAll(/[[\]{},]/g)];
          const { index } = marks[place % marks.length];
          text = text.slice(0, index + (replaces ? 0 : 1)) + mark + text.slice(index + 1);
        }
        const reply = isFenced ? `Here:\n\`\`\`json\n${text}\n\`\`\`` : text;
        const { values, refusal } = await streamed(
          cut(reply, lengths),
          isField ? holding(listOf(items)) : listOf(items),
        );
        if (!refusal) expect(JSON.stringify(values.at(-1)).match(/1\d\d/g), reply).toEqual(ids.map(String));
      },
    ),
    runs(1000),
  );
});
