/** A value as the model wrote it. It keeps what `JSON.parse` loses: a number's digits, a repeated key, a cut. */
export type Written =
  | { kind: 'object'; entries: [key: string, value: Written][] }
  // A list that is still arriving has `settled`: its finished items, in one array that only grows from chunk to chunk.
  | { kind: 'array'; items: Written[]; settled?: readonly Written[] }
  | { kind: 'string'; value: string; isCut?: boolean }
  | { kind: 'number'; value: number; digits: string }
  | { kind: 'boolean'; value: boolean }
  | { kind: 'null'; value: null };

/** The plain value. `__proto__` becomes a key like any other. */
export function plainValue(written: Written): unknown {
  if (written.kind === 'array') return written.items.map(plainValue);
  if (written.kind !== 'object') return written.value;
  return Object.fromEntries(written.entries.map(([key, value]) => [key, plainValue(value)]));
}

/** The written form of a JSON value. */
export function writtenFrom(value: unknown): Written {
  if (Array.isArray(value)) return { kind: 'array', items: value.map(writtenFrom) };
  if (typeof value === 'string') return { kind: 'string', value };
  if (typeof value === 'number') return { kind: 'number', value, digits: String(value) };
  if (typeof value === 'boolean') return { kind: 'boolean', value };
  if (value == null) return { kind: 'null', value: null };
  return { kind: 'object', entries: Object.entries(value).map(([key, field]) => [key, writtenFrom(field)]) };
}

/** JSON with its keys sorted, which is the same for two values just when they are equal. */
export function canonicalJson(written: Written): string {
  if (written.kind === 'array') return `[${written.items.map(canonicalJson).join()}]`;
  if (written.kind !== 'object') return JSON.stringify(written.value);
  const entries = written.entries.map(([key, value]) => `${JSON.stringify(key)}:${canonicalJson(value)}`);
  return `{${entries.sort().join()}}`;
}

/** Whether a number could not keep its digits, as that of a 19-digit id cannot. */
export function losesDigits({ value, digits }: Written & { kind: 'number' }): boolean {
  if (!Number.isFinite(value)) return true;
  if (Number.isSafeInteger(value) || !/^-?\d+$/.test(digits)) return false;
  return String(value) !== digits;
}
