import { describeValue, isPlainObject, toJson, valueText } from 'promptree/primitives';
import { isValidElement } from 'react';
import type { Content } from '../props.js';

/** Whether a value is an object literal that has no way of its own to print. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return isPlainObject(value) && !isValidElement(value) && typeof value.then !== 'function' && !hasOwnText(value);
}

function hasOwnText(value: object): boolean {
  return Object.hasOwn(value, 'toString') && typeof value.toString === 'function';
}

/** A title, a key or a name as text. An object is JSON on one line, and never `[object Object]`. */
export function label(value: unknown): string {
  const text = isRecord(value) ? undefined : String(value);
  if (text !== undefined && (typeof value !== 'object' || !text.includes('[object '))) return text;
  return isRecord(value) || Array.isArray(value) ? toJson(value, 0) : valueText(value);
}

/** A prop that is declared as text. The renderer reports any other value, and goes on under `strict: false`. */
export function propText(value: unknown): string {
  try {
    return label(value);
  } catch {
    return describeValue(value);
  }
}

/** A prop that is one value. React would run an array's items together and hide a boolean, so those print as JSON. */
export function whole(value: unknown): Content {
  return isRecord(value) ? value : datum(value);
}

/** A value as a cell shows it: a boolean and NaN print, and an array or an object is JSON on one line. */
export function datum(value: unknown): Content {
  if (typeof value === 'boolean' || Number.isNaN(value)) return String(value);
  if (Array.isArray(value)) return value.some(isValidElement) ? value : toJson(value, 0);
  // The copy keeps its fields, so that a formatter for its type still comes first.
  if (isRecord(value)) return Object.defineProperty({ ...value }, 'toString', { value: () => toJson(value, 0) });
  return value as Content;
}
