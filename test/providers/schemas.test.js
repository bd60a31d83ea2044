import { transformJSONSchema } from '@anthropic-ai/sdk/lib/transform-json-schema';
import fc from 'fast-check';
import { zodResponseFormat } from 'openai/helpers/zod';
import { toStrictJsonSchema } from 'openai/lib/transform';
import { toJsonSchema } from 'promptree/primitives';
import { toAISDK, toAnthropic, toGemini, toOpenAIChat, toOpenAIResponses } from 'promptree/providers';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { frozen } from '../support/requests.jsx';

const messages = [{ role: 'user', content: 'Hi' }];
const RUNS = { seed: 13, numRuns: Number(process.env.FUZZ_RUNS ?? 300) };
const string = { type: 'string' };
const object = (properties, more) => ({ type: 'object', properties, required: Object.keys(properties), ...more });

function forOpenAI(outputSchema) {
  const warnings = [];
  const request = toOpenAIChat(
    { messages, outputSchema: frozen(outputSchema) },
    { onWarning: (warning) => warnings.push(warning) },
  );
  return { ...request.response_format.json_schema, warnings };
}
const forAnthropic = (outputSchema) =>
  toAnthropic({ messages, outputSchema: frozen(outputSchema) }, { onWarning() {} }).output_config.format.schema;

function attempt(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** A schema without the named keywords. No generated property has a keyword's name. */
const without = (schema, ...keywords) =>
  JSON.parse(JSON.stringify(schema, (name, value) => (keywords.includes(name) ? undefined : value)));

const shapeOf = (value) => fc.dictionary(fc.constantFrom('a', 'b', 'c'), value, { minKeys: 1, noNullPrototype: true });

const zodSchemas = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2, depthSize: 'xsmall' },
    fc.constantFrom(
      z.string(),
      z.string().min(1),
      z.url(),
      z.email(),
      z.uuid(),
      z.int().min(1),
      z.boolean(),
      z.enum(['x', 'y']),
      z.literal(1),
      z.string().default('x'),
      z.number().describe('A score.'),
    ),
    tie('object'),
    tie('value').map((inner) => z.array(inner).min(2)),
    tie('value').map((inner) => inner.nullable()),
    tie('value').map((inner) => inner.nullish()),
    fc.tuple(tie('value'), tie('value')).map((pair) => z.union(pair)),
    fc.tuple(tie('object'), tie('object')).map((pair) =>
      z.discriminatedUnion(
        'kind',
        pair.map((one, index) => one.extend({ kind: z.literal(index) })),
      ),
    ),
    fc
      .tuple(
        fc.constantFrom(
          z.optional,
          (inner) => z.record(z.string(), inner),
          (inner) => z.tuple([inner, z.null()]),
        ),
        tie('value'),
      )
      .map(([wrap, inner]) => wrap(inner)),
  ),
  object: fc
    .tuple(fc.constantFrom(z.object, z.object, z.strictObject), shapeOf(tie('value')))
    .map(([make, shape]) => make(shape)),
})).object;

const jsonSchemas = fc
  .letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2, depthSize: 'xsmall' },
      fc.constantFrom(
        string,
        { type: 'string', minLength: 1, default: null },
        { type: ['string', 'null'] },
        { type: ['number'], minimum: 0 },
        { type: 'string', format: 'date' },
        { type: ['number', 'null'], enum: [1, null] },
        { $ref: '#/$defs/name' },
      ),
      tie('object'),
      fc.record(
        { type: fc.constant('array'), items: tie('value'), minItems: fc.nat(2) },
        { requiredKeys: ['type', 'items'] },
      ),
      fc.record({ anyOf: fc.array(tie('value'), { minLength: 1, maxLength: 2 }) }),
      fc.record({ allOf: fc.array(tie('object'), { minLength: 1, maxLength: 2 }) }),
      fc.constantFrom(
        { type: 'array' },
        { type: 'array', items: string, uniqueItems: true },
        { type: 'string', not: { const: '' } },
        { $ref: '#/$defs/missing' },
        { $ref: '#/$defs/name', minLength: 1 },
      ),
    ),
    object: fc
      .tuple(
        shapeOf(tie('value')),
        fc.constantFrom({}, {}, {}, { additionalProperties: false }, { additionalProperties: true }, { required: [] }),
      )
      .map(([properties, more]) => object(properties, more)),
  }))
  .object.chain((root) =>
    fc.constantFrom({ ...root, $defs: { name: string } }, { $ref: '#/$defs/root', $defs: { root, name: string } }),
  )
  .map((schema) => JSON.parse(JSON.stringify(schema)));

describe("OpenAI's strict mode", () => {
  test('is on for a Zod schema just when `zodResponseFormat` takes it, and the schema is the same', () => {
    const seen = { true: 0, false: 0 };
    fc.assert(
      fc.property(zodSchemas, (schema) => {
        const theirs = attempt(() => zodResponseFormat(schema, 'output').json_schema.schema);
        const ours = forOpenAI(toJsonSchema(schema));
        seen[ours.strict]++;
        expect(ours.warnings).toHaveLength(ours.strict ? 0 : 1);
        if (ours.strict) expect(toStrictJsonSchema(ours.schema)).toEqual(ours.schema);
        // The helper refuses `.default().optional()`, which reads the same input as `.default()` does.
        if (theirs || !JSON.stringify(ours.schema).includes('default')) expect(ours.strict).toBe(theirs !== undefined);
        if (!theirs) return;
        // Formats and patterns that the API does not know move to the description.
        const ignored = ['$schema', 'description', 'format', 'pattern'];
        expect(without(ours.schema, ...ignored)).toEqual(without(theirs, ...ignored));
      }),
      RUNS,
    );
    expect(Math.min(seen.true, seen.false)).toBeGreaterThan(30);
  });

  test('is on for a JSON Schema only when `toStrictJsonSchema` takes what is sent, and off only when it refuses', () => {
    const seen = { true: 0, false: 0 };
    fc.assert(
      fc.property(jsonSchemas, (schema) => {
        const theirs = attempt(() => toStrictJsonSchema(schema));
        const ours = forOpenAI(schema);
        seen[ours.strict]++;
        if (ours.strict) expect(toStrictJsonSchema(ours.schema)).toEqual(ours.schema);
        // The helper also works out what several closed objects of an `allOf` leave. Here they have to agree.
        if (theirs && (ours.strict || !JSON.stringify(schema).includes('allOf'))) expect(ours.schema).toEqual(theirs);
      }),
      RUNS,
    );
    expect(Math.min(seen.true, seen.false)).toBeGreaterThan(30);
  });

  test('mends what the helper passes on and the API refuses', () => {
    const { schema, strict } = forOpenAI(
      object({ a: { type: 'string', format: 'uri' }, b: { type: 'string', format: 'email', pattern: '^(?!a)' } }),
    );
    expect(strict).toBe(true);
    expect(schema.properties).toEqual({
      a: { type: 'string', description: '{"format":"uri"}' },
      b: { type: 'string', format: 'email', description: '{"pattern":"^(?!a)"}' },
    });
  });

  test('gives a reference no neighbours, and a constant a type', () => {
    const $ref = '#/$defs/name';
    const { schema } = forOpenAI(
      object({ a: { $ref, description: 'Whose.' }, b: { const: 1, unit: 'kg' } }, { $defs: { name: string } }),
    );
    expect(schema.properties).toEqual({
      a: { description: 'Whose.', anyOf: [{ $ref }] },
      b: { type: 'number', const: 1, description: '{"unit":"kg"}' },
    });
  });

  test.each([
    [object({ a: object({ b: string }, { required: [] }) }), '`#/properties/a` has the optional property `b`'],
    [object({ a: {} }), '`#/properties/a` allows a value of any type'],
    [object({ a: true }), '`#` allows a value of any type'],
    [object({ a: { type: 'object' } }), 'allows keys that it does not name'],
    [object({ a: { oneOf: [string, { type: 'string', minLength: 1 }] } }), 'has `oneOf`'],
    [object({ a: string }, { anyOf: [{ required: ['a'] }] }), '`#` has `anyOf`'],
    [object({ a: string }, { required: ['a', 'b'] }), 'requires `b`'],
  ])('is off with a warning, and the schema unchanged (%#)', (given, reason) => {
    expect(forOpenAI(given)).toMatchObject({
      strict: false,
      schema: given,
      warnings: [expect.stringContaining(reason)],
    });
  });

  test('takes a recursive schema whose root is a reference', () => {
    const node = object(
      { children: { type: 'array', items: { $ref: '#/$defs/a~1b' } } },
      { additionalProperties: false },
    );
    const $defs = { 'a/b': node };
    expect(forOpenAI({ $ref: '#/$defs/a~1b', $defs })).toMatchObject({ strict: true, schema: { ...node, $defs } });
    expect(() => forOpenAI({ $ref: '#' })).toThrow(/does not describe an object/);
  });
});

describe("Anthropic's output schema", () => {
  test('enforces what `transformJSONSchema` does, or is refused where that would change its meaning', () => {
    let compared = 0;
    // The helper words descriptions in its own way, and takes `type` off a list of values.
    const comparable = (schema) =>
      JSON.parse(
        JSON.stringify(without(schema, 'description'), (_, value) =>
          value?.enum || value?.const !== undefined ? { ...value, type: undefined } : value,
        ),
      );
    fc.assert(
      fc.property(
        fc.oneof(
          zodSchemas.map((schema) => toJsonSchema(schema)),
          jsonSchemas.filter((schema) => !schema.$ref),
        ),
        (schema) => {
          const ours = attempt(() => forAnthropic(schema));
          if (!ours) return void expect(JSON.stringify(schema)).toMatch(/propertyNames|prefixItems|missing/);
          compared++;
          expect(comparable(ours)).toEqual(comparable(transformJSONSchema(schema)));
        },
      ),
      RUNS,
    );
    expect(compared).toBeGreaterThan(100);
  });

  test.each([
    [object({ next: { $ref: '#' } }), /recursive/],
    [
      object(
        { a: { $ref: '#/$defs/a' } },
        { $defs: { a: object({ b: { $ref: '#/$defs/b' } }), b: { type: 'array', items: { $ref: '#/$defs/a' } } } },
      ),
      /recursive/,
    ],
    [object({ a: { type: 'array', prefixItems: [string, { type: 'number' }] } }), /has a tuple/],
    [object({ a: { type: 'array', items: [string, { type: 'number' }] } }), /has a tuple/],
    [object({ a: { $ref: 'https://example.com/a' } }), /not a part of it/],
    [object({ a: true }), /allows any value/],
  ])('is refused (%#)', (schema, problem) => {
    expect(() => forAnthropic(schema)).toThrow(problem);
  });

  test('may use a definition twice, and a tuple of like items is a list', () => {
    const $ref = '#/$defs/pair';
    const { $defs } = forAnthropic(
      object(
        { a: { $ref }, b: { $ref } },
        { $defs: { pair: { type: 'array', prefixItems: [string, string], items: false } } },
      ),
    );
    expect($defs.pair).toEqual({ type: 'array', items: string, description: '{"minItems":2,"maxItems":2}' });
  });
});

describe("a tool's parameters", () => {
  const sent = (parameters) => {
    const rendered = { messages, tools: [{ name: 'find', parameters: frozen(parameters) }] };
    return {
      anthropic: toAnthropic(rendered).tools[0].input_schema,
      chat: toOpenAIChat(rendered).tools[0].function.parameters,
      responses: toOpenAIResponses(rendered).tools[0].parameters,
      aiSdk: toAISDK(rendered).tools.find.inputSchema.jsonSchema,
      gemini: toGemini(rendered).config.tools[0].functionDeclarations[0].parametersJsonSchema,
    };
  };

  test('have no `propertyNames`, but for a property of that name', () => {
    const schema = z.object({ propertyNames: z.record(z.string(), z.record(z.string().max(3), z.string())) });
    for (const { properties } of Object.values(sent(z.toJSONSchema(schema)))) {
      const inner = {
        type: 'object',
        additionalProperties: string,
        description: '{"propertyNames":{"type":"string","maxLength":3}}',
      };
      expect(properties).toEqual({ propertyNames: { type: 'object', additionalProperties: inner } });
    }
  });

  test('may be a reference', () => {
    const $defs = { query: object({ q: string }) };
    for (const schema of Object.values(sent({ $ref: '#/$defs/query', $defs })))
      expect(schema).toEqual({ ...$defs.query, $defs });
    expect(() => sent({ $ref: '#/$defs/q', $defs: { q: string } })).toThrow(/not an object/);
  });

  test("may be one of Zod's unions, if all its members are objects", () => {
    const byId = z.object({ by: z.literal('id'), id: z.string() });
    const { anthropic } = sent(z.toJSONSchema(z.discriminatedUnion('by', [byId, z.object({ by: z.literal('name') })])));
    expect(anthropic).toMatchObject({ type: 'object', properties: { id: string } });
    expect(anthropic).not.toHaveProperty('oneOf');
    expect(() => sent(z.toJSONSchema(z.union([byId, z.string()])))).toThrow(/not an object/);
  });

  test('have no union at the root, where the API refuses one', () => {
    const anyOf = [object({ by: { const: 'id' }, id: string }), object({ by: { const: 'name' } })];
    const { gemini, ...others } = sent({ type: 'object', anyOf });
    expect(gemini).toEqual({ type: 'object', anyOf });
    for (const schema of Object.values(others)) {
      const properties = { by: { anyOf: [{ const: 'id' }, { const: 'name' }] }, id: string };
      expect(schema).toEqual({ type: 'object', properties, description: JSON.stringify({ anyOf }) });
    }
  });
});
