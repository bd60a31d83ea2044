import { spellingsIn } from '../../compile/yaml-scalars.js';
import { alternativesOf, fieldAt, shapeOf, typesOf } from '../../engine/schema/shape.js';
import type { JsonSchema } from '../../model/messages/messages.js';
import type { StandardSchema } from '../../model/schema/standard-schema.js';
import { isPlainObject } from '../../model/values/value-text.js';

/** A number that prints as it was typed, such as `12.50`. Arithmetic, `toFixed` and JSON get its value. */
class TypedNumber extends Number {
  readonly #typed: string;

  constructor(typed: string) {
    super(typed);
    this.#typed = typed;
  }

  override toString(radix?: number): string {
    return radix === undefined ? this.#typed : super.toString(radix);
  }

  toJSON(): number {
    return this.valueOf();
  }
}

/**
 * Data that was read from YAML, or a copy of it, in which `1.10` and `007` have the type that the prompt's schema asks for: a
 * number, or a string as typed. Where the schema asks for neither, they print as typed.
 */
export function numbersAsTyped<Data>(data: Data, schema: StandardSchema | undefined): Data {
  if (!hasSpellings(data)) return data;
  const shape = shapeOf(schema);
  const copy = (holder: unknown, field: JsonSchema | undefined): unknown => {
    if (!Array.isArray(holder) && !isPlainObject(holder)) return holder;
    const spellings = spellingsIn(holder);
    const member = (key: string, value: unknown): unknown => {
      const typed = spellings?.get(key);
      if (typed === undefined && typeof value !== 'object') return value;
      const own = fieldAt(field, key) ?? valuesOf(field);
      if (typed === undefined) return copy(value, own);
      // A schema that cannot be read, or a part that is only a reference, may ask for a number.
      const isUnclear = schema !== undefined && (!shape || hasReferences);
      return forField(value, typed, typesOf(own), isUnclear);
    };
    if (Array.isArray(holder)) return holder.map((item, index) => member(String(index), item));
    return Object.fromEntries(Object.entries(holder).map(([key, value]) => [key, member(key, value)]));
  };
  const hasReferences = /"(\$ref|allOf|prefixItems)":/.test(JSON.stringify(shape ?? {}));
  return copy(data, shape) as Data;
}

/** This does not recurse, since JSON may nest more deeply than the stack allows. */
function hasSpellings(data: unknown): boolean {
  for (const waiting = [data]; waiting.length > 0; ) {
    const holder = waiting.pop() as object;
    if (spellingsIn(holder)) return true;
    for (const value of Object.values(holder)) if (typeof value === 'object' && value !== null) waiting.push(value);
  }
  return false;
}

/** The schema that a record gives all its values. */
function valuesOf(field: JsonSchema | undefined): JsonSchema | undefined {
  const all = alternativesOf(field).map(({ additionalProperties }) => additionalProperties);
  return all.find((one) => typeof one === 'object') as JsonSchema | undefined;
}

function forField(value: unknown, typed: string, types: readonly string[], isUnclear: boolean): unknown {
  const takesNumber = types.includes('number') || types.includes('integer');
  if (typeof value === 'string')
    return takesNumber && !types.includes('string') && Number.isSafeInteger(Number(typed)) ? Number(typed) : value;
  if (types.includes('string') && !takesNumber) return typed;
  // Every object is true in a condition, so `0.00` must stay a plain zero.
  return types.length > 0 || isUnclear || value === 0 ? value : new TypedNumber(typed);
}
