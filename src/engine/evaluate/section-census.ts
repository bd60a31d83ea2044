import { suggest } from '../../model/errors/nearest.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { PromptOptions } from '../../model/options/options.js';
import { idFromTitle, kebabCase } from '../../model/tree/names.js';
import type { PromptBody } from '../react/prompt-body.js';
import { isElement, type Props } from '../react/react-internals.js';
import type { Run } from './run.js';

/** What one render learns about the sections that the prompt has, or could have with other data. */
export interface SectionCensus {
  /** The ids that variants name. */
  named: Set<string>;
  ids: Set<string>;
  components: Set<unknown>;
  bodies: Set<PromptBody>;
  /** Content that was switched off or replaced. */
  unevaluated: unknown[];
}

/** Starts the census, if the options name any section. */
export function countSections(run: Run, { without, replace }: PromptOptions): void {
  if (!without && !replace) return;
  run.census ??= { named: new Set(), ids: new Set(), components: new Set(), bodies: new Set(), unevaluated: [] };
  for (const id of [...(without ?? []), ...Object.keys(replace ?? {})]) run.census.named.add(id);
}

/** The section id that an element's props spell out. */
export function idAmong({ id, title }: Props): string | undefined {
  if (typeof id === 'string') return id;
  return typeof title === 'string' ? idFromTitle(title) : undefined;
}

/** Refuses a variant that names a section which the prompt cannot have, whatever its data. */
export function checkNamedSections(census: SectionCensus): void {
  const absent = [...census.named].filter((id) => !census.ids.has(id));
  if (absent.length === 0) return;
  const sources = surveyUnevaluated(census);
  // `*` stands for the computed part of an id, as in id={`doc-${n}`}.
  const matches = (pattern: string, id: string): boolean =>
    pattern.endsWith('*') ? id.startsWith(pattern.slice(0, -1)) : pattern === id;
  // Code such as `cond && <Section id="x">` leaves no trace in the tree, but it does in the function's text.
  const mentions = (source: string, id: string): boolean =>
    (source.match(/(["'`])[^"'`\n]{1,80}\1|\b[A-Z]\w+/g) ?? []).some(
      (word) => word.slice(1, -1) === id || kebabCase(word) === id,
    );
  for (const id of absent) {
    if ([...census.ids].some((known) => matches(known, id)) || sources.some((source) => mentions(source, id))) continue;
    const known = [...census.ids].filter((other) => !other.endsWith('*'));
    throw new PromptError('unknown-section', `The prompt has no section with the id \`${id}\`.`, {
      fix: `${suggest(id, known)} A section that is only sometimes there should use \`when\`.`.trim(),
    });
  }
}

/** Adds the ids in content that was not evaluated, and returns the text of every component in reach. */
function surveyUnevaluated({ ids, components, bodies, unevaluated }: SectionCensus): string[] {
  const seen = new Set(unevaluated);
  for (const value of seen) {
    if (Array.isArray(value)) for (const item of value) seen.add(item);
    else if (isElement(value)) {
      const { props, type } = value;
      const id = idAmong(props) ?? idAmong((props.controls ?? {}) as Props) ?? idAmong((props.shape ?? {}) as Props);
      if (id !== undefined) ids.add(id);
      seen.add(props.children).add(props.content);
      if (typeof type !== 'string') components.add(type);
    }
  }
  const addBody = (body: PromptBody): void => {
    for (const id of body.ids) ids.add(id);
    for (const component of body.components()) components.add(component);
  };
  bodies.forEach(addBody);
  const sources: string[] = [];
  for (const component of components) {
    const { body, type, render } = (component ?? {}) as { body?: PromptBody; type?: unknown; render?: unknown };
    if (body) addBody(body);
    else if (typeof component === 'function') sources.push(`${component.name} ${component}`);
    else if (type ?? render) components.add(type ?? render);
  }
  return sources;
}
