import {
  type AnySchema,
  defineComponent,
  isOn,
  joined,
  raw,
  requestForms,
  section,
  toJsonSchema,
} from 'promptree/primitives';
import type { ReactElement } from 'react';
import { Schema, type SchemaStyle } from '../data/schema.js';
import { invalidProp } from '../items-of.js';
import type { Content, TitledProps } from '../props.js';
import { titled } from './plain-sections.js';

/** The props of `OutputFormat`. */
export interface OutputFormatProps extends TitledProps, SchemaStyle {
  /** A short statement of the format, printed after the children. */
  format?: Content;
  /** What the reply must satisfy. It prints last, and `parseReply` finds it in the result of `renderWithMeta`. */
  schema?: AnySchema | undefined;
  /** With `false`, neither the schema nor the sentence about the `tag` prints. Your own words still do. */
  print?: boolean | undefined;
  /** Whether the schema becomes `outputSchema`, and so turns on the provider's JSON mode. By default it does, unless there is a `tag`. */
  native?: boolean | undefined;
  /** The name of the tag that the model is asked to put its answer in, and that `parseReply` reads. */
  tag?: string | undefined;
}

/** How the reply should look. */
export const OutputFormat = /* @__PURE__ */ defineComponent(
  {
    name: 'OutputFormat',
    props: { title: 'text', format: 'any', schema: 'any', as: 'text', print: 'any', native: 'any', tag: 'text' },
    sections: ['output-format'],
  },
  (props: OutputFormatProps): ReactElement => {
    const shape = titled('output-format', props, 'Your response should be formatted as:');
    const words = props.format ? joined(' ', [props.children, props.format]) : props.children;
    if ((props.schema ?? props.tag) == null || !isOn(props)) return section(props, shape, words);
    checkProps(props);
    const tag = props.tag ?? undefined;
    const original = props.schema ?? undefined;
    const schema = original === undefined ? undefined : toJsonSchema(original);
    // In JSON mode a provider can write no tag.
    const outputSchema = (props.native ?? tag === undefined) ? schema : undefined;
    shape.declares = { outputSchema, forms: requestForms, reply: { schema, original, tag } };
    if (props.print === false) return section(props, shape, words);
    const request =
      tag && raw(`Put your answer${schema && schema.type !== 'string' ? ', as JSON,' : ''} in <${tag}></${tag}> tags.`);
    const printed = schema && Schema({ value: schema, as: props.as });
    return section(props, shape, [request ? joined('\n', [words, request]) : words, printed]);
  },
);

function checkProps(props: OutputFormatProps): void {
  for (const name of ['print', 'native'] as const)
    if (typeof (props[name] ?? true) !== 'boolean')
      throw invalidProp(name, 'is not true or false', `Write ${name}={false}, with braces.`);
  if (props.tag != null && !/^[\p{L}_][\p{L}\p{N}_.:-]{0,99}$/u.test(props.tag))
    throw invalidProp('tag', 'is not the name of a tag', 'Give the name alone, as in tag="answer".');
}
