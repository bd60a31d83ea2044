import type { Slip } from '../errors/slip.js';
import { describeValue } from './describe-value.js';
import { isPlainObject } from './value-text.js';

/** The slip in a value that has a text, but none that anyone means: NaN, or a Buffer that holds no text. */
export function senselessValue(value: unknown, what = 'The value'): Slip | undefined {
  const slip = (kind: string, fix: string): Slip => ({
    isCertain: true,
    code: 'unprintable-value',
    problem: `${what} is ${kind}.`,
    fix,
  });
  if (Number.isNaN(value)) return slip('NaN', 'Look for a missing field, or text, in the calculation that made it.');
  if (!ArrayBuffer.isView(value) || isText(value as Uint8Array)) return undefined;
  return slip('bytes that are not UTF-8 text', 'Decode them, or send them with <Attachment> or <Image>.');
}

function isText(bytes: Uint8Array): boolean {
  try {
    return !new TextDecoder('utf-8', { fatal: true }).decode(bytes).includes('\0');
  } catch {
    return false;
  }
}

/** Whether JavaScript would write a value as `[object Object]` or the like. It runs none of the value's code. */
export function lacksText(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null || Symbol.toPrimitive in value) return false;
  if (Array.isArray(value)) return depth < 5 && value.some((item) => lacksText(item, depth + 1));
  return value.toString === Object.prototype.toString || (isPlainObject(value) && !Object.hasOwn(value, 'toString'));
}

/** The slip in a value that is to be used as text, such as a title. */
export function notText(value: unknown, what: string): Slip | undefined {
  if (typeof value !== 'function' && !lacksText(value)) return senselessValue(value, what);
  const problem = `${what} is ${describeValue(value)}, where text is wanted.`;
  return { isCertain: true, code: 'invalid-prop', problem, fix: 'Pass a string, such as one of its fields.' };
}
