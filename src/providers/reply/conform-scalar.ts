import type { JsonSchema } from '../../model/messages/messages.js';
import { choicesNamed, choicesSpelt, withoutMarkup } from './named-value.js';
import { readNumber } from './read-scalar.js';
import { shorten } from './refusal.js';
import { canonicalJson, type Written, writtenFrom } from './written.js';

/** The choices of a boolean. */
export const BOOLEANS: readonly unknown[] = [true, false];

/** The values that a schema lists, if it does. */
export function choicesOf(schema: JsonSchema): readonly unknown[] | undefined {
  return 'const' in schema ? [schema.const] : (schema.enum as unknown[] | undefined);
}

/** The types that a schema names. None means any. */
export function typesNamed({ type, nullable }: JsonSchema): string[] {
  // OpenAPI and Gemini have `nullable`, and Gemini writes types in capitals.
  const types = (Array.isArray(type) ? type : type ? [type] : []).map((name: string) => name.toLowerCase());
  return type && nullable === true ? [...types, 'null'] : types;
}

/** Whether a value is of a JSON Schema type. */
export function isOfType(written: Written, type: string): boolean {
  return type === 'integer' ? written.kind === 'number' && Number.isInteger(written.value) : written.kind === type;
}

/** The choice that a value is, or else the only one that it can mean. */
export function asChoice(written: Written, choices: readonly unknown[]): Written | undefined {
  if (written.kind === 'object' || written.kind === 'array') {
    const others = choices.filter((choice) => choice && typeof choice === 'object');
    return others.some((choice) => canonicalJson(writtenFrom(choice)) === canonicalJson(written)) ? written : undefined;
  }
  if (written.kind === 'string' && written.isCut) return undefined;
  if (choices.includes(written.value)) return written;
  if (written.kind === 'null') return undefined;
  const text = written.kind === 'number' ? written.digits : String(written.value);
  let meant = choicesSpelt(text, choices);
  if (meant.length === 0) meant = choicesSpelt(withoutMarkup(text), choices);
  // Two words, as in "very high" or "false alarm", are another choice and not a sentence.
  if (meant.length === 0 && /\S\s+\S+\s+\S/.test(text.slice(0, 200))) {
    const { named, isDenied } = choicesNamed(text, choices);
    if (!isDenied) meant = named;
  }
  return meant.length === 1 ? writtenFrom(meant[0]) : undefined;
}

/** A value as one of some types that it is not, if that loses nothing. */
export function asScalar(written: Written, types: readonly string[]): Written | undefined {
  if (written.kind === 'number' && types.includes('string')) return { kind: 'string', value: written.digits };
  if (written.kind !== 'string' || written.isCut) return undefined;
  const number = readNumber(written.value.trim());
  if (number && types.some((type) => isOfType(number, type))) return number;
  return types.includes('boolean') ? asChoice(written, BOOLEANS) : undefined;
}

/** A value, briefly, for a message. */
export function describe(written: Written): string {
  if (written.kind === 'object' || written.kind === 'array') return `an ${written.kind}`;
  // Quoting a string that is still arriving would read all of it again for each chunk.
  if (written.kind === 'string' && written.isCut) return 'an unfinished string';
  return shorten(written.kind === 'number' ? written.digits : JSON.stringify(written.value));
}

/** What a schema's choices or types allow, for a message. */
export function describeAllowed(schema: JsonSchema): string[] {
  return choicesOf(schema)?.map((choice) => JSON.stringify(choice)) ?? typesNamed(schema);
}
