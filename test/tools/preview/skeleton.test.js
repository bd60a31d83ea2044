import { expect, test } from 'vitest';
import { z } from 'zod';
import { shapeOf } from '../../../src/engine/schema/shape.js';
import { skeletonOf } from '../../../src/tools/preview/skeleton.js';

test('a skeleton has the defaults and the required fields, and passes its schema', () => {
  const schema = z.object({
    who: z.string(),
    tone: z.enum(['warm', 'dry']),
    words: z.number().default(50),
    age: z.int().min(18),
    count: z.int(),
    note: z.string().optional(),
    items: z.array(z.object({ done: z.boolean(), by: z.string().nullable() })),
  });
  const data = skeletonOf(shapeOf(schema));
  expect(data).toEqual({
    who: '(who)',
    tone: 'warm',
    words: 50,
    age: 18,
    count: 1,
    items: [{ done: false, by: '(by)' }],
  });
  expect(schema.safeParse(data).success).toBe(true);
});

test('a schema that refers to itself has a skeleton that ends', () => {
  const tree = z.object({
    get children() {
      return z.array(tree);
    },
  });
  const data = skeletonOf(shapeOf(tree));
  expect(data.children[0].children).toBeInstanceOf(Array);
  expect(tree.safeParse(data).success).toBe(true);
});
