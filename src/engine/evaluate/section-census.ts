// Checks the ids in `without` and `replace`. An id that this render did not meet may still be right, as other data may
// switch its section on. So the census also gathers the ids that the prompt's source and its components declare.
import { suggest } from '../../model/errors/nearest.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { Components, PromptOptions } from '../../model/options/options.js';
import { idFromTitle } from '../../model/tree/names.js';
import type { Site } from '../../model/tree/site.js';
import { definitionOf } from '../react/define-component.js';
import { primitiveOf } from '../react/primitive.js';
import { bodyOf, type PromptBody } from '../react/prompt-body.js';
import { isElement, type Props } from '../react/react-internals.js';
import type { Run } from './run.js';

type Sets = readonly (Components | undefined)[];

/** What one render learns about the sections that the prompt has, or could have with other data. */
export interface SectionCensus {
  /** The ids that variants name. */
  named: Set<string>;
  /** One that ends in `*` stands for all that start so, as in id={`doc-${n}`}. */
  ids: Set<string>;
  components: Set<unknown>;
  bodies: Set<PromptBody>;
  /** Content that was switched off or replaced. */
  unevaluated: unknown[];
}

/** Starts the census, if the options name any section. */
export function startCensus(run: Run, { without, replace }: PromptOptions): void {
  if (!without && !replace) return;
  run.census ??= { named: new Set(), ids: new Set(), components: new Set(), bodies: new Set(), unevaluated: [] };
  for (const id of [...(without ?? []), ...Object.keys(replace ?? {})]) run.census.named.add(id);
}

/** Adds a prompt, and the components that it may render. */
export function noteBody(census: SectionCensus, body: PromptBody, sets: Sets): void {
  if (census.bodies.has(body)) return;
  census.bodies.add(body);
  for (const id of body.ids) census.ids.add(id);
  for (const component of body.components(sets)) {
    const inner = bodyOf(component);
    if (inner) noteBody(census, inner, sets);
    else census.components.add(component);
  }
}

/** The section id that an element's props spell out. */
export function idAmong({ id, title }: Props): string | undefined {
  if (typeof id === 'string') return id;
  return typeof title === 'string' ? idFromTitle(title) : undefined;
}

/** Refuses an id that the prompt cannot have, whatever its data. Where code of the user's might make it, warns. */
export function checkNamedSections(census: SectionCensus, run: Run): void {
  if ([...census.named].every((id) => census.ids.has(id))) return;
  const isComplete = addDeclaredIds(census);
  const ids = [...census.ids];
  const known = ids.filter((id) => !id.endsWith('*'));
  const site: Site | undefined = census.bodies.keys().next().value?.site;
  for (const id of census.named) {
    if (ids.some((other) => (other.endsWith('*') ? id.startsWith(other.slice(0, -1)) : other === id))) continue;
    const fix = `${suggest(id, known)} A section that is only sometimes there should use \`when\`.`.trim();
    if (isComplete)
      throw new PromptError('unknown-section', `The prompt has no section with the id \`${id}\`.`, { fix });
    run.warn(`This render has no section with the id \`${id}\`.`, fix, site, 'unknown-section');
  }
}

/** Adds the ids of what was not evaluated, and says whether the prompt can have no others. */
function addDeclaredIds(census: SectionCensus): boolean {
  const { ids, components, bodies } = census;
  const values = new Set(census.unevaluated);
  for (const value of values) {
    if (Array.isArray(value)) for (const item of value) values.add(item);
    if (!isElement(value)) continue;
    const node = primitiveOf(value);
    const props = (
      node && 'shape' in node && 'controls' in node ? { id: node.controls.id ?? node.shape.id } : (node ?? value.props)
    ) as Props;
    const id = idAmong(props);
    if (id !== undefined) ids.add(id);
    values.add(
      node?.kind === 'elastic' ? node.makeContent() : node && 'content' in node ? node.content : props.children,
    );
    if (node?.kind === 'prompt') noteBody(census, node.body, []);
    else if (!node && typeof value.type !== 'string' && typeof value.type !== 'symbol') components.add(value.type);
  }
  let isComplete = ![...values].some((value) => typeof value === 'function' || value instanceof Promise);
  for (const component of components) {
    const [body, definition] = [bodyOf(component), definitionOf(component)];
    if (body) noteBody(census, body, []);
    for (const id of definition?.sections ?? []) ids.add(id);
    if (!body && !definition) isComplete = false;
  }
  return isComplete && ![...bodies].some((body) => body.runsOtherCode);
}
