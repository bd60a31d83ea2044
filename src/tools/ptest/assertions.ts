import { isDeepStrictEqual } from 'node:util';
import { largestSections } from '../../engine/render/budget.js';
import type { RenderResult } from '../../engine/render/result.js';
import { suggest } from '../../model/errors/nearest.js';
import type { Tokenizer } from '../../model/options/options.js';
import { estimateTokens } from '../../model/text/estimate-tokens.js';
import { whyAbsent } from '../testing/matchers.js';
import { type Assertion, patternOf } from './read-assertion.js';

/** What assertions are held against. */
export interface Subject {
  result: RenderResult;
  /** The model's reply. Without one, assertions about text apply to the prompt. */
  reply: string | undefined;
  /** The reply's value, as JSON holds it, if it was parsed. */
  parsed: unknown;
  tokenizer: Tokenizer | undefined;
  compareSnapshot(): string | undefined;
  /** Why the cached prefix is not that of the other cases, if the case asserts `stable_prefix`. */
  prefixProblem: string | undefined;
}

/** The prompt, the reply or one field of it. */
interface Target {
  noun: string;
  text: string;
  value: unknown;
}

/** What is wrong, if an assertion does not hold. */
export function failureOf({ type, value, field }: Assertion, subject: Subject): string | undefined {
  const { result, reply, parsed, tokenizer } = subject;
  const target =
    field === undefined
      ? { noun: reply === undefined ? 'The prompt' : 'The reply', text: reply ?? result.text, value: parsed }
      : fieldOf(parsed, field);
  if (typeof target === 'string') return target;
  const { noun, text } = target;
  // A list contains its items, and not the letters of its JSON.
  const items = field !== undefined && Array.isArray(target.value) ? target.value : undefined;
  const contains = (): boolean => items?.some((item) => isEqual(item, value)) ?? text.includes(value);
  switch (type) {
    case 'contains':
      return contains() ? undefined : `${noun} does not contain ${JSON.stringify(value)}.`;
    case 'not_contains': {
      if (!contains()) return undefined;
      const line = items ? '' : `, on its line ${text.slice(0, text.indexOf(value)).split('\n').length}`;
      return `${noun} contains ${JSON.stringify(value)}${line}.`;
    }
    case 'equals': {
      const actual = target.value === undefined ? text.trim() : target.value;
      if (isEqual(actual, value) || (field === undefined && text.trim() === value.trim())) return undefined;
      const expected = typeof actual === 'string' ? JSON.stringify(value) : value;
      return `${noun} is ${brief(JSON.stringify(actual))}, not ${brief(expected)}.`;
    }
    case 'matches':
      return patternOf(value).test(text) ? undefined : `${noun} does not match ${patternOf(value)}.`;
    case 'max_tokens': {
      const tokens = reply === undefined ? result.tokens : (tokenizer ?? estimateTokens)(text);
      if (tokens <= Number(value)) return undefined;
      const largest = reply === undefined ? largestSections(result.outline) : '';
      return `${noun} takes ${tokenizer ? '' : 'an estimated '}${tokens} tokens, more than ${value}.${largest}`;
    }
    case 'includes_section':
      return result.included.includes(value)
        ? undefined
        : `Expected the section \`${value}\`, but ${whyAbsent(result, value)}`;
    case 'snapshot':
      return subject.compareSnapshot();
    case 'stable_prefix':
      return subject.prefixProblem;
  }
}

/** The field at a path such as `items[0].name`, or why there is none. */
function fieldOf(parsed: unknown, path: string): Target | string {
  let value = parsed;
  // A key may itself have a dot in it.
  for (const key of Object.hasOwn(Object(parsed), path) ? [path] : (path.match(/[^.[\]]+/g) ?? [])) {
    const holder = Object(value);
    if (!Object.hasOwn(holder, key))
      return `The reply has no field \`${path}\`. ${typeof value === 'object' ? suggest(key, Object.keys(holder)) : ''}`.trim();
    value = holder[key];
  }
  return { noun: `The reply's \`${path}\``, text: typeof value === 'string' ? value : JSON.stringify(value), value };
}

/** Whether a value is what a test file or a cell spells. The value's own type says how that is read. */
function isEqual(actual: unknown, expected: string): boolean {
  if (typeof actual === 'string') return actual === expected;
  if (typeof actual === 'number') return expected.trim() !== '' && actual === Number(expected);
  if (typeof actual === 'boolean' || actual === null) return String(actual) === expected.toLowerCase();
  try {
    return isDeepStrictEqual(actual, JSON.parse(expected));
  } catch {
    return false;
  }
}

function brief(text: string): string {
  return text.length > 200 ? `${text.slice(0, 200)}…` : text;
}
