import { resolveRef } from '../../engine/schema/resolve-ref.js';
import type { JsonSchema } from '../../model/messages/messages.js';
import { conformArray, conformObject } from './conform-members.js';
import { asChoice, asScalar, choicesOf, describe, describeAllowed, isOfType, typesNamed } from './conform-scalar.js';
import { type Conform, type Conformed, failed, unchanged } from './conformed.js';
import { limitIssues } from './limits.js';
import { readWhole } from './read-value.js';
import { canonicalJson, losesDigits, type Written } from './written.js';

const ANY: JsonSchema = {};
const SHAPING = 'type enum const properties required additionalProperties patternProperties items prefixItems'.split(
  ' ',
);

/**
 * Makes the function that brings a value to the form that a schema calls for, and lists what is still wrong with it.
 * With `partial`, nothing is missing or too short yet, and a member that is wrong is left out.
 */
export function conformerFor(document: JsonSchema, partial: boolean): (written: Written) => Conformed {
  // Without this, a recursive union would try every path through its alternatives: twice as many for each level.
  const remembered = new Map<unknown, WeakMap<Written, Conformed>>();
  let isInsideString = false;

  const conform: Conform = (written, given) => {
    if (given === false) return failed(written, 'is not allowed');
    const schema = (typeof given === 'object' && given !== null ? given : ANY) as JsonSchema;
    const onlyCombines = combinesOnly(schema);
    let result = onlyCombines ? unchanged(written) : conformOwn(written, schema);
    const also = (next: Conformed): void => {
      const isFirst = result.changes + result.issues.length === 0;
      const issues = [...result.issues, ...next.issues];
      result = isFirst ? next : { ...next, changes: result.changes + next.changes, issues };
    };
    if (result.expected) return result;
    if (typeof schema.$ref === 'string') also(conformOnce(result.value, resolveRef(document, schema.$ref)));
    for (const part of (schema.allOf ?? []) as unknown[]) also(conform(result.value, part));
    if (Array.isArray(schema.anyOf)) also(conformUnion(result.value, schema.anyOf, false));
    if (Array.isArray(schema.oneOf)) also(conformUnion(result.value, schema.oneOf, !partial));
    const limits = onlyCombines && !partial ? limitIssues(result.value, schema) : [];
    return limits.length ? { ...result, issues: [...result.issues, ...limits] } : result;
  };

  const conformOnce: Conform = (written, schema) => {
    const results = remembered.get(schema) ?? new WeakMap();
    remembered.set(schema, results);
    if (!results.has(written)) {
      // This is what the same question gets while it is being answered, as when a list is wrapped in itself.
      results.set(written, { ...failed(written, 'does not match the schema'), expected: [] });
      results.set(written, conform(written, schema));
    }
    return results.get(written)!;
  };

  const conformOwn = (written: Written, schema: JsonSchema): Conformed => {
    const choices = choicesOf(schema);
    const types = typesNamed(schema);
    const isRightType = types.length === 0 || types.some((type) => isOfType(written, type));
    let value = choices ? asChoice(written, choices) : isRightType ? written : asScalar(written, types);
    if (!value && !choices) {
      const inner = types.includes('array') || types.includes('object') ? fromString(written, schema) : undefined;
      if (inner) return inner;
      if (types.includes('array') && isItem(written)) value = { kind: 'array', items: [written] };
    }
    if (!value) return wrongKind(written, describeAllowed(schema));
    if (value.kind === 'number' && losesDigits(value)) {
      const message = `${describe(value)} has more digits than a number can hold`;
      return { ...unchanged(value), issues: [{ path: [], message, isLoss: true }] };
    }
    const result =
      value.kind === 'object'
        ? conformObject(value, schema, conform, partial)
        : value.kind === 'array'
          ? conformArray(value, schema, conform, partial)
          : unchanged(value);
    const isWrapped = value.kind === 'array' && value !== written;
    // An item that is not even of the right kind is better told that a list was wanted.
    if (isWrapped && (partial ? result.hasGaps : result.issues.some(({ path }) => path.length === 1)))
      return wrongKind(written, types);
    const issues = partial ? result.issues : [...result.issues, ...limitIssues(result.value, schema)];
    return { ...result, changes: result.changes + (value === written ? 0 : 1), issues };
  };

  /** Models sometimes write an object or a list as a string of JSON. */
  const fromString = (written: Written, schema: JsonSchema): Conformed | undefined => {
    if (written.kind !== 'string' || isInsideString || !/^\s*[[{]/.test(written.value)) return undefined;
    const reading = readWhole(written.value);
    if (!reading || reading.hasBareWords) return undefined;
    isInsideString = true;
    const result = conformOwn(reading.value!, schema);
    isInsideString = false;
    return { ...result, changes: result.changes + 1 };
  };

  /** The alternative that needs the fewest changes. Two that need as few must agree. */
  const conformUnion = (written: Written, alternatives: unknown[], isExclusive: boolean): Conformed => {
    const results = alternatives.map((alternative) => conform(written, alternative));
    const fitting = results.filter(({ issues }) => issues.length === 0).sort((a, b) => a.changes - b.changes);
    const [best] = fitting;
    if (!best) return nearestMiss(written, results);
    const rivals = fitting.slice(1).filter(({ changes }) => changes === best.changes);
    const differs = ({ value }: Conformed): boolean => canonicalJson(value) !== canonicalJson(best.value);
    const isUnclear = !partial && rivals.some((rival) => isExclusive || (best.changes > 0 && differs(rival)));
    return isUnclear ? failed(written, 'fits more than one of the alternatives') : best;
  };

  return (written) => conformOnce(written, document);
}

/** Whether a schema leaves the shape of a value to other schemas, so that it need not walk the value itself. */
function combinesOnly(schema: JsonSchema): boolean {
  const others = schema.$ref ?? schema.anyOf ?? schema.oneOf ?? schema.allOf;
  return others !== undefined && !SHAPING.some((keyword) => keyword in schema);
}

/** Null and an empty string say that there is nothing, so they are not the only item of a list. */
function isItem(written: Written): boolean {
  return written.kind !== 'null' && !(written.kind === 'string' && written.value === '');
}

function wrongKind(written: Written, expected: string[]): Conformed {
  return { ...failed(written, `expected ${expected.join(' or ')}, got ${describe(written)}`), expected };
}

/** The faults against the alternative that was most likely meant: one whose constant fields match, and has the fewest. */
function nearestMiss(written: Written, results: Conformed[]): Conformed {
  const distance = ({ issues, wrongConstants = 0 }: Conformed): number => wrongConstants * 1000 + issues.length;
  const [nearest] = results.filter(({ expected }) => !expected).sort((a, b) => distance(a) - distance(b));
  return nearest ?? wrongKind(written, [...new Set(results.flatMap(({ expected }) => expected ?? []))]);
}
