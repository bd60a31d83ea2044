import { compilePrompt, OutputFormat, renderSync, renderWithMeta, Schema, Tool, Tools, User } from 'promptree';
import { toOpenAIChat } from 'promptree/providers';
import { parseReply } from 'promptree/reply';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { lines } from '../support/prompts.js';

const typeOf = (schema) => renderSync(<Schema value={schema} as="type" />).slice('```ts\n'.length, -'\n```'.length);
const ticket = z.object({ queue: z.enum(['delivery', 'warranty']), urgency: z.int().min(1).describe('1 is lowest') });
const TICKET = lines(
  '{',
  '  queue: "delivery" | "warranty"',
  '  urgency: number // 1 is lowest; integer; minimum: 1',
  '}',
);

describe('as="type"', () => {
  test.each([
    [ticket, TICKET],
    [z.array(z.union([z.string().max(3), z.null()])), '(string /* maxLength: 3 */ | null)[]'],
    [z.array(z.string().describe('a */ b')).max(2), '(string /* a *\\/ b */)[] // maxItems: 2'],
    [{ prefixItems: [{ type: 'string' }], items: { type: 'number' } }, '[string, ...number[]]'],
    [{ type: 'array', items: [{ const: 1 }, true], additionalItems: false }, '[1, any]'],
    [{ type: 'object', additionalProperties: { type: 'number' } }, lines('{', '  [key: string]: number', '}')],
    [
      z.strictObject({ 'a b': z.string().describe('One.\nTwo.').default('x') }),
      lines('{', '  // One.', '  // Two.; default: "x"', '  "a b"?: string', '  // no other keys', '}'),
    ],
    [
      { allOf: [{ type: ['string', 'null'] }, { not: { const: '' } }] },
      '(string | null) & (any /* not: {"const":""} */)',
    ],
    [{ type: 'string', 'x-unit': 'kg', examples: ['1'] }, 'string // x-unit: "kg"; examples: ["1"]'],
    [{ type: 'array', items: { $ref: '#' } }, lines('type Root = Root[]', 'Root')],
    [
      {
        $ref: '#/$defs/a~1b',
        $defs: { 'a/b': { properties: { next: { $ref: '#/$defs/a~1b' } } }, a_b: { type: 'null' } },
      },
      lines('type a_b = {', '  next?: a_b', '}', 'type a_b_ = null', 'a_b'),
    ],
  ])('prints a schema (%#)', (schema, type) => expect(typeOf(schema)).toBe(type));

  test('reaches each tool, and leaves the definitions as they were', async () => {
    const tools = { a: { parameters: ticket } };
    const written = (as) => (
      <Tools as={as} tools={tools}>
        <Tool name="b" parameters={ticket} />
        <Tool name="c" parameters={ticket} as="json" />
      </Tools>
    );
    const result = await renderWithMeta(written('type'));
    expect(result.text.match(/```\w+/g)).toEqual(['```ts', '```ts', '```json']);
    expect(result.tools).toEqual((await renderWithMeta(written())).tools);
    for (const words of ['', 'Use few.\n']) {
      const prompt = await compilePrompt(
        `<Tools as="type">\n${words}<Tool name="b" parameters={data.ticket} />\n<Tool name="c">Plain.</Tool>\n</Tools>`,
      );
      expect(await prompt.render({ ticket })).toMatch(/urgency: number.*\n {2}<tool name="c">Plain\.<\/tool>/s);
    }
  });
});

describe('OutputFormat', () => {
  const rendered = (props) =>
    renderWithMeta(
      <User>
        Sort it.
        <OutputFormat title="" schema={ticket} as="type" {...props} />
      </User>,
    );

  test.each([
    [{}, true, true],
    [{ print: false }, false, true],
    [{ native: false }, true, false],
    [{ tag: 'answer' }, true, false],
    [{ tag: 'answer', native: true }, true, true],
  ])('%j prints the schema: %s; turns on JSON mode: %s', async (props, prints, isNative) => {
    const result = await rendered(props);
    expect(result.text.includes(TICKET)).toBe(prints);
    expect(result.text.includes('in <answer></answer> tags')).toBe('tag' in props);
    expect('response_format' in toOpenAIChat(result)).toBe(isNative);
    const json = '{"queue": "Delivery", "urgency": "2"}';
    const reply = props.tag && !isNative ? `Not {"queue": "warranty", "urgency": 1}. <answer>${json}</answer>` : json;
    for (const given of [result, JSON.parse(JSON.stringify(result)), structuredClone(result)])
      expect(parseReply(reply, given)).toEqual({ queue: 'delivery', urgency: 2 });
  });

  test('the result validates with the schema as it was given', async () => {
    const result = await rendered({ schema: z.string().transform((text) => text.length), native: false });
    expect(parseReply('four', { ...result })).toBe(4);
    expect(parseReply('four', JSON.parse(JSON.stringify(result)))).toBe('four');
  });

  test('a string is JSON only in JSON mode, and a tag needs no schema', async () => {
    expect(parseReply('"a\\nb"', await rendered({ schema: z.string() }))).toBe('a\nb');
    expect(parseReply('So <a>"b"</a>', await rendered({ schema: undefined, tag: 'a' }))).toBe('"b"');
  });

  test('a schema that is left out of the prompt is not in the result', async () => {
    const result = await rendered({ when: false, tag: 'a' });
    expect(() => parseReply('{}', result)).toThrow('no schema');
  });

  test.each([
    [{ as: 'types' }, 'as="type"'],
    [{ tag: '<a>' }, 'tag="answer"'],
    [{ native: 'false' }, 'native={false}'],
    [{ schema: { $ref: 'other.json' } }, 'which is not in it'],
  ])('refuses %j', (props, message) => expect(rendered(props)).rejects.toThrow(message));
});

test('a definition is not named by a word that TypeScript keeps', () => {
  const value = { $ref: '#/$defs/default', $defs: { default: { type: 'string' } } };
  expect(renderSync(<Schema value={value} as="type" />)).toContain('type _default = string');
});
