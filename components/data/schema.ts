import { type AnySchema, defineComponent, type SectionControls, toJson, toJsonSchema } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { controlled, refuseChildren } from '../controlled.js';
import { fenced } from '../markdown/blocks.js';

/** A JSON Schema or a Standard Schema, printed as JSON Schema in a fence. */
export const Schema = /* @__PURE__ */ defineComponent(
  { name: 'Schema', props: { value: 'any' } },
  (props: SectionControls & { value: AnySchema }): ReactElement => {
    refuseChildren(props, 'Pass them as `value`');
    return controlled(props, () => fenced('json', toJson(toJsonSchema(props.value))));
  },
);
