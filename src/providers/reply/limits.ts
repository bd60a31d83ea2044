// The validator is given one value's own limits at a time. Given the whole schema, it takes exponential time over a
// recursive union and quadratic time over `uniqueItems`, so it gets that only for keywords that need it.
import { jsonSchemaChecker } from '../../libraries/json-schema.js';
import type { JsonSchema } from '../../model/messages/messages.js';
import type { SchemaIssue } from '../../model/schema/standard-schema.js';
import type { Issue } from './conformed.js';
import { canonicalJson, type Written } from './written.js';

const OWN_LIMIT = /^(?:(?:min|max)(?:imum|Length|Items|Properties)|exclusiveM..imum|multipleOf|pattern|format)$/;
const NEEDS_WHOLE = /"(?:not|if|contains|propertyNames|depend\w+|unevaluated\w+|\$(?:recursive|dynamic)Ref)":/;

type Check = (value: unknown) => SchemaIssue[];

const checks = new WeakMap<JsonSchema, Check | undefined>();

/** The ways in which a value breaks a schema's limits on its length, range, pattern and format. */
export function limitIssues(written: Written, schema: JsonSchema): Issue[] {
  if (!checks.has(schema)) {
    const limits = Object.entries(schema).filter(([keyword]) => OWN_LIMIT.test(keyword));
    // Draft 4 makes a bound exclusive with a boolean beside it.
    const isDraft4 = limits.some(([, limit]) => typeof limit === 'boolean');
    const own = { ...Object.fromEntries(limits), ...(isDraft4 && { $schema: 'draft-04' }) };
    checks.set(schema, limits.length ? jsonSchemaChecker(own) : undefined);
  }
  const messages = (checks.get(schema)?.(outerValue(written)) ?? []).map(({ message }) => message);
  if (schema.uniqueItems && written.kind === 'array')
    if (new Set(written.items.map(canonicalJson)).size < written.items.length) messages.push('has an item twice');
  return messages.map((message) => ({ path: [], message }));
}

/** A check against the whole schema, if it has keywords that relate one part of a value to another. */
export function wholeSchemaCheck(schema: JsonSchema): Check | undefined {
  if (!NEEDS_WHOLE.test(JSON.stringify(schema))) return undefined;
  const check = jsonSchemaChecker(schema);
  return (value) => {
    try {
      return check(value);
    } catch (error) {
      // The validator throws for half a surrogate pair in a key, and for more faults than a call takes arguments.
      if (error instanceof URIError || error instanceof RangeError) return [{ message: 'does not match the schema' }];
      throw error;
    }
  };
}

/** A value with its members blanked, since only their number matters here. */
function outerValue(written: Written): unknown {
  if (written.kind === 'array') return written.items.map(() => null);
  return written.kind === 'object' ? Object.fromEntries(written.entries.map(([key]) => [key, null])) : written.value;
}
