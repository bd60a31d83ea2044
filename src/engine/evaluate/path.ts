import { nearest, suggest } from '../../model/errors/nearest.js';
import {
  declaresField,
  isUncertain,
  mayDeclareField,
  type Place,
  placesIn,
  placeWithin,
} from '../../model/schema/declares-field.js';
import { outlinesOf } from '../../model/schema/outline.js';
import type { Node } from '../../model/tree/node.js';
import type { Primitive } from '../react/primitive.js';
import { evaluate } from './evaluate.js';
import { atSite, reportSlip, type Scope, type Validated, warnAt } from './scope.js';

type Path = Extract<Primitive, { kind: 'path' }>;

/** Made at most once for each time that a prompt is evaluated, since its data may change between renders. */
const placesByPrompt = /* @__PURE__ */ new WeakMap<Validated, Map<unknown, Place>>();

/** A plain path whose value React would not print: a boolean, which prints, or `undefined`, which fails unless it is optional. */
export function evaluatePath({ content, site, root, schema }: Path, outer: Scope): Node {
  const scope = atSite(outer, site);
  if (content !== undefined) return evaluate(content, scope) ?? String(content);
  const { keys, text } = site;
  let holder = root as Record<string, unknown> | null | undefined;
  let place = placeOf(holder, schema, scope);
  let reached = 1;
  for (; reached < keys.length && holder?.[keys[reached]!] != null; reached++) {
    const inner = holder[keys[reached]!];
    // The root may be a component's props or a copy, which holds a part of the data.
    place = place ? placeWithin(place, holder, keys[reached]!) : placeOf(inner, schema, scope);
    holder = inner as typeof holder;
  }
  const key = keys[reached];
  if (key !== undefined && place && declaresField(place, key)) return null;
  const mayBeOptional =
    key !== undefined &&
    ((place && isUncertain(place, holder, 'isOpaque')) ||
      ((!place || isUncertain(place, holder, 'transforms')) && mayDeclareField(schema, key)));
  if (mayBeOptional) {
    const problem = `\`${text}\` is missing and prints nothing. The schema does not show whether it is optional.`;
    warnAt(scope, problem, `If it is, write {${text} ?? ''}.`, 'missing-value');
    return null;
  }
  const others = typeof holder === 'object' && holder ? Object.keys(holder).filter((other) => other !== key) : [];
  // A list of the fields would differ from item to item, and so repeat a warning.
  const isLoose = scope.state.options.strict === false;
  const offer =
    key === undefined || (isLoose && !nearest(key, others))
      ? ''
      : suggest(key, others, (other) => [...keys.slice(0, reached), other].join('.'));
  const fix = `${offer} Pass the value, or write {${text} ?? ''} if it may be missing.`.trim();
  reportSlip(scope, { isCertain: true, code: 'missing-value', problem: `\`${text}\` is undefined.`, fix });
  return null;
}

/** Where a value lies in the data that passed this schema. Nothing if it is no part of that data. */
function placeOf(value: unknown, schema: unknown, scope: Scope): Place | undefined {
  for (let prompt = scope.state.validated; prompt; prompt = prompt.outer) {
    if (prompt.schema !== schema) continue;
    if (value === prompt.data) return outlinesOf([schema]);
    const places = placesByPrompt.get(prompt) ?? placesIn(schema, prompt.data);
    placesByPrompt.set(prompt, places);
    if (value !== undefined && places.has(value)) return places.get(value);
  }
  return undefined;
}
