import { describeValue, isPlainObject } from 'promptree/primitives';
import { invalidProp } from '../items-of.js';
import { datum } from './datum.js';

/** The fields to print, or the attributes to print with the field of each. A dot leads into an object. */
export type MetadataChoice = readonly string[] | Readonly<Record<string, string>>;

/** The function that gives a document's chosen fields as attributes. A field that it lacks is left out. */
export function metadataReader(
  choice: MetadataChoice | null | undefined,
): (entry: { metadata?: unknown }) => object | undefined {
  if (!choice) return () => undefined;
  const wrong = (what: string): Error =>
    invalidProp('metadata', what, "Name the fields to print: metadata={['page']}, or {{ page: 'loc.pageNumber' }}.");
  if (!Array.isArray(choice) && !isPlainObject(choice)) throw wrong(`is ${describeValue(choice)}`);
  const chosen = Array.isArray(choice) ? choice.map((field) => [field, field]) : Object.entries(choice);
  for (const [, field] of chosen) if (typeof field !== 'string') throw wrong(`holds ${describeValue(field)}`);
  return (entry) =>
    Object.fromEntries(
      chosen.flatMap(([name, field]) => {
        const value = fieldOf(entry.metadata, field) ?? fieldOf(entry, field);
        return value == null ? [] : [[name, datum(value)]];
      }),
    );
}

/** Vector stores flatten their keys, so a key with the dot in it comes first. */
function fieldOf(record: unknown, path: string): unknown {
  return ownField(record, path) ?? path.split('.').reduce(ownField, record);
}

function ownField(record: unknown, key: string): unknown {
  return Object.hasOwn(Object(record), key) ? (record as Record<string, unknown>)[key] : undefined;
}
