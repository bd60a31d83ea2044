import type { JsonSchema } from '../../model/messages/messages.js';
import type { Conform, Conformed, Issue } from './conformed.js';
import { folded } from './named-value.js';
import { MAX_ISSUES } from './refusal.js';
import { canonicalJson, type Written } from './written.js';

/** Leaving a member out counts as this many changes, so that an alternative which keeps it is preferred. */
const OMISSION = 1000;

/** For each list that is still arriving, and each schema: its finished items, conformed, and the changes that took. */
export type ListProgress = WeakMap<readonly Written[], Map<JsonSchema, { items: Written[]; changes: number }>>;

/** Conforms an object's fields, and gives each key the spelling that the schema has. */
export function conformObject(
  written: Written & { kind: 'object' },
  schema: JsonSchema,
  conform: Conform,
  partial: boolean,
): Conformed {
  const properties = (schema.properties ?? {}) as Record<string, JsonSchema>;
  const required = (Array.isArray(schema.required) ? schema.required : []) as string[];
  const keys = new Set(written.entries.map(([key]) => key));
  const absent = Object.keys(properties).filter((name) => !keys.has(name));
  const fields = new Map<string, Written>();
  const issues: Issue[] = [];
  let [changes, wrongConstants] = [0, 0];

  for (const [key, given] of written.entries) {
    const name = Object.hasOwn(properties, key) ? key : respelt(key, absent);
    let value = given;
    let faults: readonly Issue[] = [];
    if (name !== key) changes++;
    for (const part of schemasOfField(schema, name)) {
      const result = conform(value, part);
      [value, faults] = [result.value, [...faults, ...result.issues]];
      changes += result.changes;
      if (result.expected?.length === 1 && /^"/.test(result.expected[0]!)) wrongConstants++;
    }
    // Models write null for an optional field that they have nothing for.
    const isLeftOut = given.kind === 'null' && Object.hasOwn(properties, name) && !required.includes(name);
    if (faults.length && (partial || isLeftOut)) {
      changes += OMISSION;
      continue;
    }
    const earlier = fields.get(name);
    if (earlier && !partial && canonicalJson(earlier) !== canonicalJson(value))
      faults = [{ path: [], message: 'is given twice, with different values', isLoss: true }];
    addIssues(issues, name, faults);
    fields.set(name, value);
  }
  for (const name of partial ? [] : required) if (!fields.has(name)) issues.push({ path: [name], message: 'required' });
  const isSame = changes === 0 && fields.size === written.entries.length;
  return { value: isSame ? written : { kind: 'object', entries: [...fields] }, changes, issues, wrongConstants };
}

/** Conforms a list's items. A partial list stops before an item that is wrong, so that the others keep their places. */
export function conformArray(
  written: Written & { kind: 'array' },
  schema: JsonSchema,
  conform: Conform,
  partial: boolean,
  progress: ListProgress,
): Conformed {
  const isOldTuple = Array.isArray(schema.items);
  const first = ((isOldTuple ? schema.items : schema.prefixItems) ?? []) as unknown[];
  const rest = isOldTuple ? schema.additionalItems : schema.items;
  const { settled } = written;
  const done = (settled && progress.get(settled)?.get(schema)) ?? { items: [], changes: 0 };
  if (settled) progress.set(settled, (progress.get(settled) ?? new Map()).set(schema, done));
  const issues: Issue[] = [];
  const unfinished: Written[] = [];
  let { changes } = done;
  const list = (): Written =>
    settled
      ? { kind: 'array', items: done.items.concat(unfinished), settled: done.items }
      : { kind: 'array', items: done.items };
  for (let index = done.items.length; index < written.items.length; index++) {
    const result = conform(written.items[index]!, first[index] ?? rest);
    if (partial && result.issues.length) return { value: list(), changes: changes + OMISSION, issues, hasGaps: true };
    changes += result.changes;
    addIssues(issues, index, result.issues);
    if (settled && index >= settled.length) unfinished.push(result.value);
    else {
      done.items.push(result.value);
      done.changes = changes;
    }
  }
  return { value: changes === 0 ? written : list(), changes, issues };
}

/** The one absent field that a key can mean, or else the key. */
function respelt(key: string, absent: string[]): string {
  const wanted = absent.length ? folded(key) : '';
  const names = absent.filter((name) => folded(name) === wanted);
  return names.length === 1 ? names[0]! : key;
}

function schemasOfField({ properties, patternProperties, additionalProperties }: JsonSchema, name: string): unknown[] {
  const schemas: unknown[] = [];
  for (const [pattern, schema] of patternProperties ? Object.entries(patternProperties) : [])
    if (new RegExp(pattern, 'u').test(name)) schemas.push(schema);
  if (Object.hasOwn(properties ?? {}, name)) schemas.unshift((properties as JsonSchema)[name]);
  return schemas.length ? schemas : [additionalProperties];
}

function addIssues(issues: Issue[], key: string | number, inner: readonly Issue[]): void {
  for (const issue of inner) {
    if (issues.length > MAX_ISSUES) return;
    issues.push({ ...issue, path: [key, ...issue.path] });
  }
}
