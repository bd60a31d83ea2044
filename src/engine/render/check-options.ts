import { suggest } from '../../model/errors/nearest.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { PromptOptions } from '../../model/options/options.js';

type Rule = [holds: (value: unknown) => boolean, expected: string];

const isCount = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;
const BOOLEAN: Rule = [(value) => typeof value === 'boolean', 'true or false'];
const FUNCTION: Rule = [(value) => typeof value === 'function', 'a function'];
const OBJECT: Rule = [(value) => typeof value === 'object' && !Array.isArray(value), 'an object'];

const RULES: Record<keyof PromptOptions, Rule> = {
  format: [
    (value) =>
      typeof value === 'string'
        ? /^(xml|markdown|text|banner)$/.test(value)
        : typeof (value as { section?: unknown }).section === 'function',
    'xml, markdown, text, banner, or an object with a `section` function',
  ],
  indent: [
    (value) => (typeof value === 'string' ? /^[ \t]*$/.test(value) : isCount(value)),
    'a number of spaces, or spaces and tabs',
  ],
  escape: [(value) => value === 'boundary' || value === 'all' || value === 'none', 'boundary, all or none'],
  strict: BOOLEAN,
  components: OBJECT,
  formatters: [(value) => Array.isArray(value) && value.every(Array.isArray), 'an array of [guard, format] pairs'],
  without: [Array.isArray, 'an array of section ids'],
  replace: OBJECT,
  append: [() => true, ''],
  filter: FUNCTION,
  maxTokens: [(value) => typeof value === 'number' && value >= 0, 'a number, 0 or more'],
  tokenizer: FUNCTION,
  tokenCosts: OBJECT,
  signal: OBJECT,
  trace: BOOLEAN,
  onWarning: FUNCTION,
};

/** Refuses a misspelt option or a wrong value, which would otherwise change the prompt without a word. */
export function checkOptions(options: PromptOptions): void {
  for (const name in options) {
    if (!Object.hasOwn(RULES, name)) {
      const fix = suggest(name, Object.keys(RULES));
      throw new PromptError('invalid-option', `There is no option \`${name}\`.`, { fix });
    }
    const value = options[name as keyof PromptOptions];
    const [holds, expected] = RULES[name as keyof PromptOptions];
    if (value != null && !holds(value)) {
      const found = typeof value === 'object' || typeof value === 'function' ? `this ${typeof value}` : `\`${value}\``;
      throw new PromptError('invalid-option', `The option \`${name}\` cannot be ${found}.`, {
        fix: `Use ${expected}.`,
      });
    }
  }
}
