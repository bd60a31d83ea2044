// The JavaScript that gives another value at each call.
import type { CallExpression, NewExpression } from 'acorn';

/** What makes a value change between renders. */
export type Volatility = 'clock' | 'random';

/** Calls by their full name. An imported name starts with its package, as in `uuid.v4`. */
const CLOCK =
  /^(?:Date\.now|luxon\.DateTime\.now|(?:perf_hooks\.)?performance\.now|process\.(?:uptime|hrtime(?:\.bigint)?)|Temporal\.Now\.(?:instant|\w*TimeISO))$/;
/** These read the clock only when they are given no date. */
const CLOCK_IF_EMPTY = /^(?:Date|dayjs|moment)$/;
const RANDOM =
  /^(?:Math\.random|crypto\.(?:webcrypto\.)?(?:random(?:UUID|Bytes|Int)|getRandomValues)|uuid\.v[1467]|nanoid\.nanoid|ulid\.ulid)$/;

/** Whether a call reads the clock or makes a random value. `name` is the full name of what it calls. */
export function volatilityOf(name: string, call: CallExpression | NewExpression): Volatility | undefined {
  if (CLOCK.test(name) || (CLOCK_IF_EMPTY.test(name) && call.arguments.length === 0)) return 'clock';
  return RANDOM.test(name) ? 'random' : undefined;
}

/** Whether a method keeps no more of a time than its day. A day outlasts any cache, so that costs one miss a day. */
export function keepsOnlyDay(method: string, { arguments: given }: CallExpression): boolean {
  const [first, second] = given.map((argument) => (argument.type === 'Literal' ? argument.value : undefined));
  if (/^(?:slice|substring|substr)$/.test(method)) return first === 0 && typeof second === 'number' && second <= 10;
  if (method === 'split') return first === 'T';
  if (method === 'format') return typeof first === 'string' && !/[HhkmsSxXT]/.test(first);
  return /^(?:to(?:Locale)?DateString|toISODate|get(?:UTC)?(?:FullYear|Month|Date|Day)|getTimezoneOffset)$/.test(
    method,
  );
}
