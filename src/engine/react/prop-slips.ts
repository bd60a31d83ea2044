// What can be wrong with a prop. A render and `promptree check` both ask here, so that they agree.
import { nearMiss } from '../../model/errors/near-miss.js';
import { suggest } from '../../model/errors/nearest.js';
import type { Slip } from '../../model/errors/slip.js';
import type { ComponentDefinition } from './define-component.js';

/** The props that every section takes. */
export const CONTROLS = [
  'id',
  'when',
  'tags',
  'priority',
  'fallback',
  'cache',
  'maxTokens',
  'isolate',
  'share',
] as const;

/** The slip in giving a component a prop of this name. `given` names all that it was given. */
export function unknownProp(definition: ComponentDefinition, name: string, given: readonly string[]): Slip | undefined {
  const names = [...Object.keys(definition.props ?? {}), ...(definition.controls ?? CONTROLS)];
  // React and the development builds of JSX add the others.
  if (names.includes(name) || /^(children|key|ref|__self|__source)$/.test(name)) return undefined;
  const problem = `<${definition.name}> has no prop \`${name}\`.`;
  const meant = nearMiss(name, [...names, 'children']);
  if (meant !== undefined && !given.includes(meant))
    return { isCertain: true, code: 'invalid-prop', problem, fix: `Did you mean \`${meant}\`?`, meant };
  const offer = suggest(/^(if|unless|show|hidden|condition)$/.test(name) ? 'when' : name, names);
  return { code: 'unknown-prop', problem, fix: `Remove it, as it does nothing. ${offer}` };
}

/** The slip in `when="…"`, which is text and no condition. */
export function quotedWhen(text: string): Slip {
  const problem = '`when` is text in quotes, and is not evaluated.';
  const fix = `Write the condition in braces: when={${text.replace(/^\{(.*)\}$/s, '$1') || 'false'}}.`;
  // These two do what they seem to.
  return /^(true)?$/.test(text)
    ? { code: 'quoted-when', problem, fix }
    : { isCertain: true, code: 'invalid-prop', problem, fix };
}

/** The slip in giving `when` or `priority` to a lowercase tag. */
export function controlOnTag(name: string): Slip {
  return {
    code: 'tag-control',
    problem: `\`${name}\` does nothing on a lowercase tag, and prints as an attribute.`,
    fix: `Put <Section ${name}={…}> around the tag. If an attribute is meant, give it a string.`,
  };
}
