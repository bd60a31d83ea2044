// Counts the tokens of some schemas as JSON Schema and as types, fence included, with o200k_base.
import { renderSync, Schema } from 'promptree';
import { o200k_base } from 'promptree/tokenizers';
import { z } from 'zod';
import { printTable } from './measure.mjs';

const section = z.object({
  heading: z.string(),
  get sections() {
    return z.array(section);
  },
});

const SCHEMAS = {
  'A ticket, 3 fields': z.object({
    queue: z.enum(['delivery', 'warranty']),
    urgency: z.int().min(1).max(5).describe('1 is lowest'),
    note: z.string().optional(),
  }),
  'An invoice, nested': z.object({
    number: z.string().describe('As printed, with its prefix'),
    seller: z.object({ name: z.string(), taxId: z.string().nullable() }),
    lines: z.array(z.object({ item: z.string(), quantity: z.number().positive(), unitPrice: z.number() })).min(1),
    currency: z.enum(['EUR', 'GBP', 'USD']),
  }),
  'An action, one of 3': z.discriminatedUnion('action', [
    z.object({ action: z.literal('search'), query: z.string() }),
    z.object({ action: z.literal('open'), id: z.string().describe('From an earlier search') }),
    z.object({ action: z.literal('answer'), text: z.string(), sources: z.array(z.string()) }),
  ]),
  'An outline, recursive': section,
};

const rows = Object.entries(SCHEMAS).map(([name, value]) => {
  const [json, type] = ['json', 'type'].map((as) => renderSync(Schema({ value, as })));
  const oneLine = json.replace(/\{.*\}/s, (text) => JSON.stringify(JSON.parse(text)));
  const counts = [json, oneLine, type].map((text) => o200k_base(text));
  return [name, ...counts, `${Math.round(100 - (100 * counts[2]) / counts[0])}%`];
});
printTable('Tokens', ['Schema', '`as="json"`', 'The same on one line', '`as="type"`', 'Saved'], rows);
