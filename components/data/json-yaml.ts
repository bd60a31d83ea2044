import {
  type AnySchema,
  defineComponent,
  isStandardSchema,
  listIssues,
  PromptError,
  type SchemaIssue,
  type SectionControls,
  toJson,
  toJsonSchema,
} from 'promptree/primitives';
import { createElement, Fragment, type ReactElement } from 'react';
import { jsonSchemaIssues } from '#json-schema';
import { fromYaml, toYaml } from '#yaml';
import { controlled, refuseChildren } from '../controlled.js';
import { invalidProp } from '../items-of.js';
import { fenced } from '../markdown/blocks.js';

/** The props of `Json` and `Yaml`. */
export interface DataBlockProps extends SectionControls {
  /** A value, or a string that is already written in the language. */
  value: unknown;
  /** What the value must pass. It is checked, and printed as it was given. */
  schema?: AnySchema | undefined;
}

/** A value as JSON, in a fence. */
export const Json = /* @__PURE__ */ defineComponent(
  { name: 'Json', props: { value: 'any', schema: 'any' } },
  (props: DataBlockProps): ReactElement => dataBlock(props, 'json', JSON.parse, toJson),
);

/** A value as YAML, in a fence. */
export const Yaml = /* @__PURE__ */ defineComponent(
  { name: 'Yaml', props: { value: 'any', schema: 'any' } },
  (props: DataBlockProps): ReactElement => {
    // JSON's refusals, of a circular value or an element, hold for YAML too.
    return dataBlock(props, 'yaml', fromYaml, (value) => toJson(value) && toYaml(value));
  },
);

function dataBlock(
  props: DataBlockProps,
  language: string,
  parse: (text: string) => unknown,
  print: (value: unknown) => string,
): ReactElement {
  refuseChildren(props, 'Pass them as `value`');
  return controlled(props, () => {
    const { value, schema } = props;
    const content = fenced(language, typeof value === 'string' ? value : print(value));
    if (schema == null) return content;
    const accept = (issues: readonly SchemaIssue[] | undefined): ReactElement => {
      if (!issues?.length) return content;
      const problem = `The value does not match its schema:\n${listIssues(issues, 'value')}`;
      throw new PromptError('invalid-data', problem, { fix: 'Correct the value, or the schema.' });
    };
    let parsed = value;
    try {
      if (typeof value === 'string') parsed = parse(value);
    } catch (error) {
      const problem = `is not ${language.toUpperCase()}: ${(error as Error).message.split('\n')[0]!.replace(/[.:]$/, '')}`;
      throw invalidProp('value', problem, 'Correct the text, or pass the value itself.');
    }
    if (!isStandardSchema(schema)) {
      if (parsed === undefined) return accept([{ message: 'required' }]);
      return accept(jsonSchemaIssues(toJsonSchema(schema), JSON.parse(toJson(parsed, 0))));
    }
    const result = schema['~standard'].validate(parsed);
    if (!(result instanceof Promise)) return accept(result.issues);
    return createElement(
      Fragment,
      null,
      result.then(({ issues }) => accept(issues)),
    );
  });
}
