import { defineComponent, firstOf } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { controlled } from '../controlled.js';
import type { SectionProps } from '../props.js';

/** Prints the first of its children that prints something. */
export const OneOf = /* @__PURE__ */ defineComponent(
  { name: 'OneOf', props: {} },
  (props: SectionProps): ReactElement => controlled(props, () => firstOf(props.children)),
);
