// The JavaScript that gives another value at each call.
import type { CallExpression, NewExpression } from 'acorn';
import { nodeOf, resolve, type Scope, valueIn } from './scope.js';

/** What makes a value change between renders. */
export type Volatility = 'clock' | 'random';

/** Calls by their full name. An imported name starts with its package, as in `uuid.v4`. */
const CLOCK =
  /^(?:Date\.now|luxon\.DateTime\.now|(?:perf_hooks\.)?performance\.now|process\.(?:uptime|hrtime(?:\.bigint)?)|Temporal\.Now\.(?:instant|\w*TimeISO))$/;
/** These read the clock only when they are given no date. */
const CLOCK_IF_EMPTY = /^(?:Date|dayjs|moment)$/;
const RANDOM =
  /^(?:Math\.random|crypto\.(?:webcrypto\.)?(?:random(?:UUID|Bytes|Int)|getRandomValues)|uuid\.v[1467]|nanoid\.nanoid|ulid\.ulid)$/;

/** The options of `Intl.DateTimeFormat` that print a part of the time, and those that print a part of the date. */
const TIME_OPTIONS = /^(?:timeStyle|dayPeriod|hour|minute|second|fractionalSecondDigits)$/;
const DATE_OPTIONS = /^(?:dateStyle|weekday|year|month|day)$/;

/** Whether a call reads the clock or makes a random value. `name` is the full name of what it calls. */
export function volatilityOf(name: string, call: CallExpression | NewExpression): Volatility | undefined {
  if (CLOCK.test(name) || (CLOCK_IF_EMPTY.test(name) && call.arguments.length === 0)) return 'clock';
  return RANDOM.test(name) ? 'random' : undefined;
}

/** Whether a method keeps no more of a time than its day. A day outlasts any cache, so that costs one miss a day. */
export function keepsOnlyDay(method: string, call: CallExpression, scope: Scope): boolean {
  const given = call.arguments;
  if (method === 'toLocaleDateString') return !optionsOf(call, scope)?.some((name) => TIME_OPTIONS.test(name));
  if (method === 'toLocaleString') {
    const names = optionsOf(call, scope) ?? [];
    return names.some((name) => DATE_OPTIONS.test(name)) && !names.some((name) => TIME_OPTIONS.test(name));
  }
  const [first, second] = given.map((argument) => (argument.type === 'Literal' ? argument.value : undefined));
  if (/^(?:slice|substring|substr)$/.test(method)) return first === 0 && typeof second === 'number' && second <= 10;
  if (method === 'split') return first === 'T';
  if (method === 'format') return typeof first === 'string' && !/[HhkmsSxXT]/.test(first);
  return /^(?:toDateString|toISODate|get(?:UTC)?(?:FullYear|Month|Date|Day)|getTimezoneOffset)$/.test(method);
}

/** What a call prints if it formats with an `Intl.DateTimeFormat`. With no argument, such a call reads the clock. */
export function intlFormatOf({ callee }: CallExpression | NewExpression, scope: Scope): 'day' | 'time' | undefined {
  if (callee.type !== 'MemberExpression' || !('name' in callee.property)) return undefined;
  if (!/^format(?:ToParts)?$/.test(callee.property.name)) return undefined;
  const formatter = resolve(valueIn(scope, callee.object));
  const made = nodeOf(formatter);
  if (made?.type !== 'NewExpression' && made?.type !== 'CallExpression') return undefined;
  const outer = formatter.code!.scope;
  if (resolve(valueIn(outer, made.callee)).name !== 'Intl.DateTimeFormat') return undefined;
  return optionsOf(made, outer)?.every((name) => !TIME_OPTIONS.test(name)) ? 'day' : 'time';
}

/** The names of the options that follow the locale in a call. Returns nothing if the file does not show them all. */
function optionsOf({ arguments: [, options] }: CallExpression | NewExpression, scope: Scope): string[] | undefined {
  if (!options) return [];
  const node = nodeOf(resolve(valueIn(scope, options)));
  if (node?.type !== 'ObjectExpression') return undefined;
  const names: string[] = [];
  for (const property of node.properties) {
    if (property.type !== 'Property' || property.computed) return undefined;
    names.push(String('name' in property.key ? property.key.name : 'value' in property.key && property.key.value));
  }
  return names;
}
