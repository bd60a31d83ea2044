import { suggest } from '../../model/errors/nearest.js';
import { declaresField } from '../../model/schema/declares-field.js';
import type { Node } from '../../model/tree/node.js';
import type { Primitive } from '../react/primitive.js';
import { evaluate } from './evaluate.js';
import { atSite, errorAt, type Scope } from './scope.js';

type Path = Extract<Primitive, { kind: 'path' }>;

/** A plain path whose value React would not print: a boolean, which prints, or `undefined`, which fails. */
export function evaluatePath({ content, site, root, schema }: Path, outer: Scope): Node {
  const scope = atSite(outer, site);
  if (content !== undefined) return evaluate(content, scope) ?? String(content);
  const { options, run } = scope.state;
  const { keys, text } = site;
  let holder = root as Record<string, unknown> | null | undefined;
  let reached = 1;
  while (reached < keys.length && holder?.[keys[reached]!] != null) holder = holder[keys[reached++]!] as typeof holder;
  const key = keys[reached];
  if (key !== undefined && declaresField(schema, key, reached === 1 && /^(data|props)$/.test(keys[0]!))) return null;
  if (options.strict === false) {
    run.warnings.push(`${site.file.path}:${site.line}:${site.column}: \`${text}\` is missing and prints nothing.`);
    return null;
  }
  const others = typeof holder === 'object' && holder ? Object.keys(holder).filter((other) => other !== key) : [];
  const offer = key === undefined ? '' : suggest(key, others, (other) => [...keys.slice(0, reached), other].join('.'));
  const fix = `${offer} Pass the value, or write {${text} ?? ''} if it may be missing.`.trim();
  throw errorAt(scope, 'missing-value', `\`${text}\` is undefined.`, fix);
}
