// The keys of a .ptest file, and what each may hold.
import type { FieldSchema } from '../../model/schema/fields-schema.js';
import { TOKENIZERS } from '../../node/project/config.js';

type Keys = Record<string, FieldSchema>;

const TEXT: FieldSchema = { type: 'string' };
const LIST: FieldSchema = { type: 'array' };
const MAPPING: FieldSchema = { type: 'object' };

/** The kinds of assertion. */
export const ASSERTIONS = [
  'contains',
  'not_contains',
  'equals',
  'matches',
  'max_tokens',
  'includes_section',
  'snapshot',
  'stable_prefix',
] as const;

/** The keys of an assertion in its long form. The short form has a kind of assertion in place of `type` and `value`. */
export const ASSERTION_KEYS: Keys = { type: TEXT, value: {}, field: {}, column: TEXT, description: {} };

/** The keys that a file may set for all its cases, and a case for itself. */
const SHARED: Keys = {
  template: TEXT,
  description: {},
  render: MAPPING,
  repeat: { type: 'integer' },
  threshold: { type: 'number' },
};

/** The keys at the top of a file. */
export const FILE_KEYS: Keys = { ...SHARED, providers: LIST, test_cases: LIST };

/** The keys of a case. */
export const CASE_KEYS: Keys = {
  name: {},
  ...SHARED,
  cases: TEXT,
  variables: MAPPING,
  options: MAPPING,
  assertions: LIST,
};

/** The keys of a case's `options`, which are the model's. */
export const OPTION_KEYS: Keys = { model: TEXT, temperature: { type: 'number' }, max_tokens: { type: 'integer' } };

/** The keys of a provider. */
export const PROVIDER_KEYS: Keys = { name: TEXT, base_url: TEXT, ...OPTION_KEYS };

/** The keys of `render`: the render options that can be written as data. */
export const RENDER_KEYS: Keys = {
  format: TEXT,
  indent: {},
  escape: TEXT,
  strict: { type: 'boolean' },
  maxTokens: { type: 'number' },
  tokenizer: { type: 'string', enum: [...TOKENIZERS] },
  without: { type: 'array', items: TEXT },
  replace: MAPPING,
  append: TEXT,
};
