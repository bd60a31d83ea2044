import {
  type AnySchema,
  defineComponent,
  isOn,
  isPlainObject,
  joined,
  PromptError,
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

/** The fields that hold the schema of a tool's parameters. The first that has a value is read. */
const SCHEMA_FIELDS = [
  'parameters',
  'inputSchema',
  'input_schema',
  'schema',
  'parametersJsonSchema',
  'parameters_json_schema',
  'args_schema',
  'argsSchema',
];

/** The fields in which other libraries list parameters in a form of their own, such as Cohere's `parameter_definitions`. */
const OTHER_PARAMETERS = /^(args|arguments|inputs?|properties|param(s|eters?)(_?(definitions|schema))?)$/i;

/** A tool as this library, the AI SDK, MCP, LangChain, Anthropic, OpenAI, Gemini or Bedrock defines it. */
export interface ToolEntry {
  type?: string | null | undefined;
  name?: string | undefined;
  description?: string | null | undefined;
  parameters?: AnySchema | null | undefined;
  inputSchema?: AnySchema | undefined;
  input_schema?: AnySchema | undefined;
  schema?: AnySchema | undefined;
  parametersJsonSchema?: unknown;
  args_schema?: AnySchema | undefined;
  toolSpec?: ToolEntry | undefined;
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
  const parameters = props.parameters == null ? undefined : convertParameters(props.parameters, name);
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

/** A prompt may have many tools, so the error for a schema names its tool. */
function convertParameters(schema: AnySchema, name: string | undefined): ReturnType<typeof toJsonSchema> {
  try {
    return toJsonSchema(schema);
  } catch (error) {
    if (!name || !(error instanceof PromptError)) throw error;
    // LangChain gives a tool that has no schema a transform of Zod 3.
    const isDefault = Object(schema)._def?.typeName === 'ZodEffects';
    const fix = `${error.fix}${isDefault ? " If the tool is LangChain's and has no `schema`, give it one." : ''}`;
    throw new PromptError(error.code, `The parameters of the tool \`${name}\` cannot be read. ${error.problem}`, {
      fix,
    });
  }
}

function toTool(entry: ToolEntry, index: number, as: SchemaStyle['as']): ReactElement {
  const definition =
    entry?.function ?? entry?.toolSpec ?? (entry?.type === 'custom' ? entry.custom : undefined) ?? entry ?? {};
  const { name, description } = definition;
  if (!/^(function|custom|dynamic)$/.test(definition.type ?? 'function')) {
    const fix = "Add a provider's own tools to the request's `tools` yourself.";
    throw invalidProp(`tools[${index}]`, `has the type \`${definition.type}\`, and is no function`, fix);
  }
  if (Object.hasOwn(definition, 'params'))
    throw invalidProp(`tools[${index}].params`, 'would not be printed', 'Give a schema as `parameters`.');
  if (typeof name !== 'string' || name === '')
    throw invalidProp(`tools[${index}]`, 'has no `name`', 'Write each as { name, description, parameters }.');
  const all: Record<string, unknown> = { ...entry, ...definition };
  // An instance of a class may have its schema in a getter, which spreading does not copy.
  const given = schemaOf(definition as Record<string, unknown>) ?? schemaOf(all);
  const unread = given == null && Object.keys(all).find((field) => holdsParameters(field, all[field]));
  if (unread) {
    const fix = 'Give a schema as `parameters`, such as { type: "object", properties }.';
    throw invalidProp(`tools[${index}].${unread}`, `would not be sent, so \`${name}\` would have no parameters`, fix);
  }
  // Anthropic calls every tool with a schema custom.
  const fields = fieldsOf(all, entry.type === 'custom' && !given);
  return toolSection({ name, description, as, parameters: given as AnySchema | undefined }, fields);
}

function schemaOf(definition: Record<string, unknown>): unknown {
  const schema = SCHEMA_FIELDS.map((field) => definition[field]).find((value) => value != null);
  // Bedrock wraps a schema as { json }.
  return isPlainObject(schema) && Object.keys(schema).join() === 'json' ? schema.json : schema;
}

/** Whether a field that is not read holds parameters, by its name or because it is the schema of an object. */
function holdsParameters(field: string, value: unknown): boolean {
  if (typeof value !== 'object' || value === null || /output|response|result|return/i.test(field)) return false;
  if (OTHER_PARAMETERS.test(field)) return Object.keys(value).length > 0;
  return isPlainObject(value) && value.type === 'object' && isPlainObject(value.properties);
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
