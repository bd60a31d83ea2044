import fc from 'fast-check';
import { parseReply } from 'promptree/reply';
import { expect, test } from 'vitest';
import { jsonSchemaIssues } from '../../../src/libraries/json-schema.js';
import { CHOICES, habits, leadsTo, PIECES, print, runs, sample, setting } from './generated.js';

test('a value comes back however a model prints it', () => {
  fc.assert(
    fc.property(sample, habits, setting, ([schema, value], habit, [before, after, tag]) => {
      const reply = before + print(value, schema, habit) + after;
      expect(JSON.stringify(parseReply(reply, schema, { tag })), reply).toBe(JSON.stringify(value));
    }),
    runs(1000),
  );
});

test('each prefix gives a start of the value with `partial`, and is refused without it', () => {
  fc.assert(
    fc.property(sample, habits, setting, ([schema, value], habit, [before, after, tag]) => {
      const body = before + print(value, schema, habit);
      for (let length = 0; length <= body.length + after.length; length++) {
        const prefix = (body + after).slice(0, length);
        const soFar = parseReply(prefix, schema, { tag, partial: true });
        if (length >= body.length) expect(JSON.stringify(soFar), prefix).toBe(JSON.stringify(value));
        else {
          expect(soFar === undefined ? length <= before.length : leadsTo(soFar, value), prefix).toBe(true);
          expect(() => parseReply(prefix, schema, { tag }), prefix).toThrow(/^The (reply|JSON)/);
        }
      }
    }),
    runs(50),
  );
});

test('any text gives a value that satisfies the schema as it is, or `invalid-reply`', () => {
  const noise = fc.array(
    fc.constantFrom(...PIECES, '<answer>', '"id":', '{"id": 1}', '\\u', '\0', '\ud800', '...', 'low'),
    { maxLength: 20 },
  );
  const schemas = [
    {},
    { type: 'string' },
    { type: 'number' },
    { enum: CHOICES },
    { type: 'array', items: { $ref: '#' } },
    { type: 'object', properties: { id: { type: 'number' } }, maxProperties: 2 },
  ];
  fc.assert(
    fc.property(noise, fc.constantFrom(...schemas), fc.constantFrom(undefined, 'answer'), (pieces, schema, tag) => {
      const reply = pieces.join('');
      parseReply(reply, schema, { tag, partial: true });
      let value;
      try {
        value = parseReply(reply, schema, { tag });
      } catch (error) {
        expect(error.code, error.stack).toBe('invalid-reply');
        return;
      }
      expect(jsonSchemaIssues(schema, value)).toEqual([]);
    }),
    runs(3000),
  );
});
