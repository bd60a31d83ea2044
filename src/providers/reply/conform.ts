import { resolveRef } from '../../engine/schema/resolve-ref.js';
import type { JsonSchema } from '../../model/messages/messages.js';
import { conformArray, conformObject, type ListProgress } from './conform-members.js';
import { asChoice, asScalar, choicesOf, describe, describeAllowed, isOfType, typesNamed } from './conform-scalar.js';
import { type Conform, type Conformed, failed, unchanged } from './conformed.js';
import { limitIssues } from './limits.js';
import { readWhole } from './read-value.js';
import { canonicalJson, losesDigits, type Written } from './written.js';

/** The result for each value, by the schema that the value was conformed to. */
type Results = Map<unknown, Map<Written, Conformed>>;

const ANY: JsonSchema = {};
/** A string that says that there is nothing, or is itself a list that could not be read. */
const NOT_AN_ITEM =
  /^[(<]?(?:none|null|nil|undefined|nothing|empty|n\/a|not applicable|[-–—]*)[)>.]?$|^\[(?:\s*["'{]|.*\]$)/is;
const CIRCULAR = [{ path: [], message: 'does not match the schema' }];
const SHAPING = 'type enum const properties required additionalProperties patternProperties items prefixItems'.split(
  ' ',
);

/**
 * Makes the function that brings a value to the form that a schema calls for, and lists what is still wrong with it.
 * With `partial`, nothing is missing or too short yet, and a member that is wrong is left out.
 */
export function conformerFor(document: JsonSchema, partial: boolean): (written: Written) => Conformed {
  // Without this, a recursive union would try every path through its alternatives: twice as many for each level.
  let remembered: Results = new Map();
  // A stream asks about the same finished members after every chunk. A WeakMap of all results would be slow to collect.
  let fromLastCall: Results = new Map();
  const progress: ListProgress = new WeakMap();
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
    let results = remembered.get(schema);
    if (!results) {
      results = new Map();
      remembered.set(schema, results);
    }
    let result = results.get(written) ?? fromLastCall.get(schema)?.get(written);
    if (!result) {
      // This is what the same question gets while it is being answered, as when a list is wrapped in itself.
      results.set(written, { value: written, changes: 0, issues: CIRCULAR, expected: [] });
      result = conform(written, schema);
    }
    results.set(written, result);
    return result;
  };

  const conformMember = partial ? conformOnce : conform;

  const conformOwn = (written: Written, schema: JsonSchema): Conformed => {
    const choices = choicesOf(schema);
    const types = typesNamed(schema);
    const isRightType = types.length === 0 || types.some((type) => isOfType(written, type));
    let value = choices ? asChoice(written, choices) : isRightType ? written : asScalar(written, types);
    if (!value && !choices) {
      const inner = types.includes('array') || types.includes('object') ? fromString(written, schema) : undefined;
      if (inner) return inner;
      if (types.includes('array') && isItem(written, schema)) value = { kind: 'array', items: [written] };
    }
    if (!value) return wrongKind(written, describeAllowed(schema));
    if (value.kind === 'number' && losesDigits(value)) {
      const message = `${describe(value)} has more digits than a number can hold`;
      return { ...unchanged(value), issues: [{ path: [], message, isLoss: true }] };
    }
    const result =
      value.kind === 'object'
        ? conformObject(value, schema, conformMember, partial)
        : value.kind === 'array'
          ? conformArray(value, schema, conformMember, partial, progress)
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
    if (written.kind !== 'string' || written.isCut || isInsideString || !/^\s*[[{]/.test(written.value))
      return undefined;
    const reading = readWhole(written.value);
    if (!reading || reading.hasBareWords) return undefined;
    isInsideString = true;
    const result = conformOwn(reading.value!, schema);
    isInsideString = false;
    return { ...result, changes: result.changes + 1 };
  };

  /** Whether a value can be the only item of a list. Null and "None" say that there are no items. */
  const isItem = (written: Written, list: JsonSchema): boolean => {
    if (written.kind !== 'string') return written.kind !== 'null';
    if (written.isCut || written.value === '') return false;
    // "none" may be one of the items' choices. A cut string fits no choice, so it fails only where the items are not free text.
    return (
      !NOT_AN_ITEM.test(written.value.trim()) || conform({ ...written, isCut: true }, list.items).expected !== undefined
    );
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

  return (written) => {
    [fromLastCall, remembered] = [remembered, new Map()];
    return conformOnce(written, document);
  };
}

/** Whether a schema leaves the shape of a value to other schemas, so that it need not walk the value itself. */
function combinesOnly(schema: JsonSchema): boolean {
  const others = schema.$ref ?? schema.anyOf ?? schema.oneOf ?? schema.allOf;
  return others !== undefined && !SHAPING.some((keyword) => keyword in schema);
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
