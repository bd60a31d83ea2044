import { type AnySchema, defineComponent, isOn, joined, section, toJsonSchema } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { Schema } from '../data/schema.js';
import type { Content, TitledProps } from '../props.js';
import { titled } from './plain-sections.js';

/** The props of `OutputFormat`. */
export interface OutputFormatProps extends TitledProps {
  /** A short statement of the format, printed after the children. */
  format?: Content;
  /** Printed last, as JSON Schema. `renderWithMeta` reports it as `outputSchema`. */
  schema?: AnySchema | undefined;
}

/** How the reply should look. */
export const OutputFormat = /* @__PURE__ */ defineComponent(
  { name: 'OutputFormat', props: { title: 'text', format: 'any', schema: 'any' }, sections: ['output-format'] },
  (props: OutputFormatProps): ReactElement => {
    const shape = titled('output-format', props, 'Your response should be formatted as:');
    const words = props.format ? joined(' ', [props.children, props.format]) : props.children;
    if (props.schema == null || !isOn(props)) return section(props, shape, words);
    const outputSchema = toJsonSchema(props.schema);
    return section(props, { ...shape, declares: { outputSchema } }, [words, Schema({ value: outputSchema })]);
  },
);
