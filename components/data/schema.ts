import {
  type AnySchema,
  defineComponent,
  type SectionControls,
  schemaAsType,
  toJson,
  toJsonSchema,
} from 'promptree/primitives';
import type { ReactElement } from 'react';
import { controlled, refuseChildren } from '../controlled.js';
import { invalidProp } from '../items-of.js';
import { fenced } from '../markdown/blocks.js';

/** The prop of each component that prints a schema. */
export interface SchemaStyle {
  /** `json` (the default) prints JSON Schema. `type` prints a TypeScript-like type, which takes fewer tokens. */
  as?: 'json' | 'type' | undefined;
}

/** A JSON Schema or a Standard Schema, printed in a fence as JSON Schema or as a type. */
export const Schema = /* @__PURE__ */ defineComponent(
  { name: 'Schema', props: { value: 'any', as: 'text' } },
  (props: SectionControls & SchemaStyle & { value: AnySchema }): ReactElement => {
    refuseChildren(props, 'Pass them as `value`');
    return controlled(props, () => {
      const schema = toJsonSchema(props.value);
      const style = props.as ?? 'json';
      if (style === 'json') return fenced('json', toJson(schema));
      if (style === 'type') return fenced('ts', schemaAsType(schema));
      throw invalidProp('as', `cannot be ${JSON.stringify(style)}`, 'Write as="json" or as="type".');
    });
  },
);
