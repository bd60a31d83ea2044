import { suggest } from '../../model/errors/nearest.js';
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
import { atSite, errorAt, type Scope, type Validated } from './scope.js';

type Path = Extract<Primitive, { kind: 'path' }>;

/** Made at most once for each time that a prompt is evaluated, since its data may change between renders. */
const placesByPrompt = /* @__PURE__ */ new WeakMap<Validated, Map<unknown, Place>>();

/** A plain path whose value React would not print: a boolean, which prints, or `undefined`, which fails unless it is optional. */
export function evaluatePath({ content, site, root, schema }: Path, outer: Scope): Node {
  const scope = atSite(outer, site);
  if (content !== undefined) return evaluate(content, scope) ?? String(content);
  const { options, run } = scope.state;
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
  if (mayBeOptional || options.strict === false) {
    const doubt = mayBeOptional
      ? ` The schema does not show whether it is optional. If it is, write {${text} ?? ''}.`
      : '';
    run.warnings.push(
      `${site.file.path}:${site.line}:${site.column}: \`${text}\` is missing and prints nothing.${doubt}`,
    );
    return null;
  }
  const others = typeof holder === 'object' && holder ? Object.keys(holder).filter((other) => other !== key) : [];
  const offer = key === undefined ? '' : suggest(key, others, (other) => [...keys.slice(0, reached), other].join('.'));
  const fix = `${offer} Pass the value, or write {${text} ?? ''} if it may be missing.`.trim();
  throw errorAt(scope, 'missing-value', `\`${text}\` is undefined.`, fix);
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
