import type { JsonSchema } from '../../model/messages/messages.js';
import type { Conform, Conformed, Issue } from './conformed.js';
import { folded } from './named-value.js';
import { MAX_ISSUES } from './refusal.js';
import { canonicalJson, type Written } from './written.js';

/** Leaving a member out counts as this many changes, so that an alternative which keeps it is preferred. */
const OMISSION = 1000;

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
): Conformed {
  const isOldTuple = Array.isArray(schema.items);
  const first = ((isOldTuple ? schema.items : schema.prefixItems) ?? []) as unknown[];
  const rest = isOldTuple ? schema.additionalItems : schema.items;
  const items: Written[] = [];
  const issues: Issue[] = [];
  let changes = 0;
  for (const [index, item] of written.items.entries()) {
    const result = conform(item, first[index] ?? rest);
    if (partial && result.issues.length)
      return { value: { kind: 'array', items }, changes: changes + OMISSION, issues, hasGaps: true };
    items.push(result.value);
    changes += result.changes;
    addIssues(issues, index, result.issues);
  }
  return { value: changes === 0 ? written : { kind: 'array', items }, changes, issues };
}

/** The one absent field that a key can mean, or else the key. */
function respelt(key: string, absent: string[]): string {
  const wanted = absent.length ? folded(key) : '';
  const names = absent.filter((name) => folded(name) === wanted);
  return names.length === 1 ? names[0]! : key;
}

function schemasOfField({ properties, patternProperties, additionalProperties }: JsonSchema, name: string): unknown[] {
  const schemas = Object.entries(patternProperties ?? {}).flatMap(([pattern, schema]) =>
    new RegExp(pattern, 'u').test(name) ? [schema] : [],
  );
  if (Object.hasOwn(properties ?? {}, name)) schemas.unshift((properties as JsonSchema)[name]);
  return schemas.length ? schemas : [additionalProperties];
}

function addIssues(issues: Issue[], key: string | number, inner: readonly Issue[]): void {
  for (const issue of inner) {
    if (issues.length > MAX_ISSUES) return;
    issues.push({ ...issue, path: [key, ...issue.path] });
  }
}
