import { isPlainObject } from '../values/value-text.js';
import { outlinesOf, type SchemaOutline } from './outline.js';

/** All that a schema says of one value in the data. It is empty for a value that the schema only lets through. */
export type Place = Set<SchemaOutline>;

/** Stands for the schema of what lies inside a value that a transform has reshaped. */
const RESHAPED: SchemaOutline = { fields: undefined, rest: [], same: [], transforms: true };
/** Stands for the schema of what lies inside an opaque one. */
const OPAQUE: SchemaOutline = { fields: undefined, rest: [], same: [], isOpaque: true };

/** A function can make a new schema for every level of a recursion, so a search of all levels needs an end. */
const MAX_OUTLINES = 10_000;

/** Whether the schema names this field at this place. */
export function declaresField(place: Place, key: string): boolean {
  return [...place].some(({ fields }) => fields && Object.hasOwn(fields, key));
}

/** Whether a value at this place may be under a schema that cannot be read (`isOpaque`), or be reshaped (`transforms`). */
export function isUncertain(place: Place, value: unknown, cause: 'isOpaque' | 'transforms'): boolean {
  const outlines = [...place];
  if (!outlines.some((outline) => outline[cause]) || value instanceof Date || Object(value) !== value) return false;
  // A value that looks just as the readable parts describe it is taken to be theirs.
  if (!isPlainObject(value)) return !outlines.some((outline) => outlinesOf(outline.rest, outline.document).size);
  const keys = Object.keys(value);
  return !outlines.some(({ fields }) => fields) || keys.some((key) => key !== 'children' && !declaresField(place, key));
}

/** The place of a value's field or item. */
export function placeWithin(place: Place, value: unknown, key: string): Place {
  const inner: Place = new Set();
  for (const { fields, rest, document } of place)
    outlinesOf(fields && Object.hasOwn(fields, key) ? [fields[key]] : rest, document, inner);
  if (!inner.size && isUncertain(place, value, 'isOpaque')) inner.add(OPAQUE);
  // A transform reaches every depth of its value.
  if ([...place].some(({ transforms }) => transforms)) inner.add(RESHAPED);
  return inner;
}

/** The place of each value in some data. A value that the data holds twice has what is said of both. */
export function placesIn(schema: unknown, data: unknown): Map<unknown, Place> {
  const places = new Map<unknown, Place>();
  const queue: [unknown, Place][] = [[data, outlinesOf([schema])]];
  for (const [value, place] of queue) {
    const known = places.get(value);
    if (known && [...place].every((outline) => known.has(outline))) continue;
    places.set(value, new Set([...(known ?? []), ...place]));
    // An instance that the schema does not describe may lead to the whole program.
    const isDescribed = typeof value === 'object' && value && [...place].some(({ fields }) => fields);
    const isCollection = value instanceof Map || value instanceof Set;
    if (!(isCollection || isDescribed || Array.isArray(value) || isPlainObject(value))) continue;
    for (const [key, item] of Object.entries(isCollection ? [...value.values()] : (value as object)))
      queue.push([item, placeWithin(place, value, key)]);
  }
  return places;
}

/** Whether a field of this name could belong to the schema, at any depth. */
export function mayDeclareField(schema: unknown, key: string): boolean {
  const all = outlinesOf([schema]);
  for (const { fields, rest, document } of all)
    if (all.size < MAX_OUTLINES) outlinesOf([...Object.values(fields ?? {}), ...rest], document, all);
  return declaresField(all, key);
}
