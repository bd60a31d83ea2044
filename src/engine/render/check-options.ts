import { suggest } from '../../model/errors/nearest.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { PromptOptions, TokenCosts } from '../../model/options/options.js';

type Rule = [holds: (value: unknown) => boolean, expected: string];

const isCount = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;
const BOOLEAN: Rule = [(value) => typeof value === 'boolean', 'true or false'];
const FUNCTION: Rule = [(value) => typeof value === 'function', 'a function'];
const OBJECT: Rule = [(value) => typeof value === 'object' && !Array.isArray(value), 'an object'];

const AMOUNT: Rule = [(value) => Number.isFinite(value) && (value as number) >= 0, 'a number of tokens, 0 or more'];

const COST_RULES: Record<keyof TokenCosts, Rule> = {
  message: AMOUNT,
  image: AMOUNT,
  file: AMOUNT,
  page: AMOUNT,
  tools: AMOUNT,
};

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
  checkFields(options, RULES, '');
  if (options.tokenCosts) checkFields(options.tokenCosts, COST_RULES, 'tokenCosts.');
}

function checkFields(fields: object, rules: Record<string, Rule>, prefix: string): void {
  for (const key in fields) {
    const name = prefix + key;
    if (!Object.hasOwn(rules, key)) {
      const fix = suggest(key, Object.keys(rules));
      throw new PromptError('invalid-option', `There is no option \`${name}\`.`, { fix });
    }
    const value = Reflect.get(fields, key);
    const [holds, expected] = rules[key]!;
    if (value != null && !holds(value)) {
      const found = typeof value === 'object' || typeof value === 'function' ? `this ${typeof value}` : `\`${value}\``;
      // Without this, the string '500' would read as a number that is refused.
      const kind = holds === AMOUNT[0] && typeof value === 'string' ? 'the string ' : '';
      throw new PromptError('invalid-option', `The option \`${name}\` cannot be ${kind}${found}.`, {
        fix: `Use ${expected}.`,
      });
    }
  }
}
