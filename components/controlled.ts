import { isOn, type SectionControls, section } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { invalidProp } from './items-of.js';
import type { Content } from './props.js';

const GROUP = {};

/** Lets a component that is no section take `when`, `priority` and the rest. `build` runs only if `when` holds. */
export function controlled(props: SectionControls, build: () => ReactElement): ReactElement {
  if (!isOn(props)) return section(props, GROUP, null);
  const { id, tags, priority, fallback, cache, maxTokens, isolate, share } = props;
  const isControlled = (id ?? tags ?? priority ?? fallback ?? cache ?? maxTokens ?? isolate ?? share) !== undefined;
  return isControlled ? section(props, GROUP, build()) : build();
}

/** Refuses children that a component would not print. */
export function refuseChildren(props: object, instead: string): void {
  if ((props as { children?: Content }).children == null) return;
  throw invalidProp('children', 'would not be printed', `${instead}, and close the tag with />.`);
}
