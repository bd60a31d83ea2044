import {
  type AnySchema,
  defineComponent,
  isOn,
  isPlainObject,
  joined,
  requestForms,
  type SectionShape,
  section,
  toJsonSchema,
  withDefaultProps,
} from 'promptree/primitives';
import type { ReactElement } from 'react';
import { Schema, type SchemaStyle } from '../data/schema.js';
import { invalidProp, itemsOf } from '../items-of.js';
import type { RawHtmlProps, SectionProps, TitledProps } from '../props.js';
import { contentOf } from './instructions.js';
import { titled } from './plain-sections.js';

const PARAMETERS: SectionShape = { name: 'parameters' };

/** The fields of a definition that a request builder sends to the providers that have them. */
const SENT_FIELDS = [
  'strict',
  'cache_control',
  'defer_loading',
  'input_examples',
  'allowed_callers',
  'eager_input_streaming',
  'output_schema',
  'behavior',
  'response',
  'responseJsonSchema',
  'providerOptions',
];

/** A tool as this library, the AI SDK, MCP, LangChain, Anthropic, OpenAI or Gemini defines it. */
export interface ToolEntry {
  type?: string | null | undefined;
  name?: string | undefined;
  description?: string | null | undefined;
  parameters?: AnySchema | null | undefined;
  inputSchema?: AnySchema | undefined;
  input_schema?: AnySchema | undefined;
  schema?: AnySchema | undefined;
  parametersJsonSchema?: unknown;
  function?: ToolEntry | undefined;
  custom?: ToolEntry | undefined;
}

/** The props of `Tools`. */
export interface ToolsProps extends TitledProps, SchemaStyle {
  /** Each becomes a `Tool`, before the children: a list of definitions, or an object of them by name. */
  tools?: Iterable<ToolEntry> | Readonly<Record<string, ToolEntry>> | null | undefined;
  /** With `false` nothing prints, and the tools only go into `renderWithMeta`'s `tools`, for the provider's request. */
  print?: boolean | undefined;
}

/** The props of `Tool`. */
export interface ToolProps extends SectionProps, RawHtmlProps, SchemaStyle {
  /** With a name, the tool is listed in `renderWithMeta`'s `tools`. */
  name?: string | undefined;
  /** Printed before the children. By default the definition takes the children, if they are a string. */
  description?: string | null | undefined;
  /** Printed as JSON Schema, or as a type. */
  parameters?: AnySchema | null | undefined;
}

/** The tools that the model may call. */
export const Tools = /* @__PURE__ */ defineComponent(
  { name: 'Tools', props: { title: 'text', tools: 'any', print: 'any', as: 'text' }, sections: ['tools', 'tool'] },
  (props: ToolsProps): ReactElement => {
    const shape = titled('tools', props, 'You are provided with the following tools:');
    if (props.print === false) shape.silent = true;
    const { tools, as } = props;
    const children = as ? withDefaultProps(props.children, Tool, { as }) : props.children;
    if (!tools || !isOn(props)) return section(props, shape, children);
    const entries = isPlainObject(tools)
      ? Object.entries(tools).map(([name, entry]) => ({ name, ...entry }))
      : itemsOf(tools, 'tools');
    return section(props, shape, joined('\n', [...entries.map((entry, index) => toTool(entry, index, as)), children]));
  },
);

/** One tool. */
export const Tool = /* @__PURE__ */ defineComponent(
  {
    name: 'Tool',
    props: { name: 'text', description: 'text', parameters: 'any', as: 'text', dangerouslySetInnerHTML: 'any' },
    sections: ['tool'],
  },
  (props: ToolProps): ReactElement => toolSection(props),
);

function toolSection(props: ToolProps, fields?: Record<string, unknown>): ReactElement {
  const { name, children } = props;
  const shape: SectionShape = { id: 'tool', name: 'tool', attributes: { name } };
  if (!isOn(props)) return section(props, shape, children);
  const parameters = props.parameters == null ? undefined : toJsonSchema(props.parameters);
  if (name) {
    const description =
      props.description ?? (typeof children === 'string' || children instanceof String ? String(children) : undefined);
    shape.declares = {
      forms: requestForms,
      tool: { name, ...(description && { description }), ...(parameters && { parameters }), ...(fields && { fields }) },
    };
    shape.keepEmpty = true;
  }
  if (!props.description && !parameters) return section(props, shape, contentOf(props));
  const schema = parameters && section({}, PARAMETERS, Schema({ value: parameters, as: props.as }));
  return section(props, shape, joined('\n', [props.description, contentOf(props), schema]));
}

function toTool(entry: ToolEntry, index: number, as: SchemaStyle['as']): ReactElement {
  const definition = entry?.function ?? (entry?.type === 'custom' ? entry.custom : undefined) ?? entry ?? {};
  const { name, description, parameters, inputSchema, input_schema, schema } = definition;
  if (!/^(function|custom|dynamic)$/.test(definition.type ?? 'function')) {
    const fix = "Add a provider's own tools to the request's `tools` yourself.";
    throw invalidProp(`tools[${index}]`, `has the type \`${definition.type}\`, and is no function`, fix);
  }
  if (Object.hasOwn(definition, 'params'))
    throw invalidProp(`tools[${index}].params`, 'would not be printed', 'Give a schema as `parameters`.');
  if (typeof name !== 'string' || name === '')
    throw invalidProp(`tools[${index}]`, 'has no `name`', 'Write each as { name, description, parameters }.');
  const all: Record<string, unknown> = { ...entry, ...definition };
  const given =
    parameters ?? inputSchema ?? input_schema ?? schema ?? all.parametersJsonSchema ?? all.parameters_json_schema;
  // Anthropic calls every tool with a schema custom.
  const fields = fieldsOf(all, entry.type === 'custom' && !given);
  return toolSection({ name, description, as, parameters: given as AnySchema | undefined }, fields);
}

function fieldsOf(definition: Record<string, unknown>, isCustom: boolean): Record<string, unknown> | undefined {
  const fields: Record<string, unknown> = {};
  for (const name of SENT_FIELDS) if (definition[name] != null) fields[name] = definition[name];
  // Gemini's `response` is a schema. Any other value is the application's own, such as a canned answer.
  if (typeof Object(fields.response).type !== 'string') delete fields.response;
  // The AI SDK wraps each example.
  if (Array.isArray(definition.inputExamples))
    fields.input_examples = definition.inputExamples.map((one) => one?.input);
  if (isCustom) {
    // Chat Completions nests a grammar, and the Responses API does not.
    const { grammar, ...format } = Object(definition.format ?? { type: 'text' });
    fields.format = { ...format, ...grammar };
  }
  return Object.keys(fields).length > 0 ? fields : undefined;
}
