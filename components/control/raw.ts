import { defineComponent, isOn, raw } from 'promptree/primitives';
import type { ReactElement } from 'react';
import type { Content } from '../props.js';

/** Prints its values with no guards. Use it only for text that you trust. */
export const Raw = /* @__PURE__ */ defineComponent(
  { name: 'Raw', props: {}, controls: ['when'] },
  (props: { children?: Content; when?: unknown }): ReactElement | null => (isOn(props) ? raw(props.children) : null),
);
