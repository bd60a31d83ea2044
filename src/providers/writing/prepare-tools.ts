import type { Api } from '../../model/messages/carried.js';
import type { JsonSchema, ToolDefinition } from '../../model/messages/messages.js';
import { toClosedSchema } from '../../model/schema/closed-schema.js';
import { parametersOf, withFlatRoot } from '../../model/schema/portable-schema.js';
import { toStrictSchema } from '../../model/schema/strict-schema.js';
import { type ApiRules, type Rendered, refuseFor } from './api-rules.js';
import { leaveOut } from './drop-unsupported.js';
import { type RequestOptions, warn } from './request-options.js';
import { wellFormed } from './well-formed.js';

/** A tool with only what one API takes. */
export interface PreparedTool {
  named: { name: string; description?: string };
  /** Absent only for Gemini, if the tool has no parameters. */
  parameters: JsonSchema & { type: 'object' };
  /** `strict` and the API's own fields, by their names in a request. `format` marks a custom tool of OpenAI's. */
  fields: Record<string, unknown>;
}

/** The further fields of a tool in each SDK's types. The AI SDK's packages for Anthropic and OpenAI send theirs. */
const ANTHROPIC = [
  'strict',
  'cache_control',
  'defer_loading',
  'allowed_callers',
  'input_examples',
  'eager_input_streaming',
];
const TAKEN: Record<Api, readonly string[]> = {
  anthropic: ANTHROPIC,
  'openai-chat': ['strict', 'format'],
  'openai-responses': ['strict', 'format', 'defer_loading', 'allowed_callers', 'output_schema'],
  gemini: ['behavior', 'response', 'responseJsonSchema'],
  'ai-sdk': [...ANTHROPIC, 'providerOptions'],
};

/** The tools of a request. A field that the API lacks is left out with a warning, and a custom tool is refused. */
export function prepareTools({ tools = [] }: Rendered, api: ApiRules, options: RequestOptions): PreparedTool[] {
  const prepared: PreparedTool[] = [];
  for (const tool of wellFormed(tools ?? [])) {
    const { name, description } = tool;
    const fields = fieldsOf(tool, api.id);
    if (fields.format && !TAKEN[api.id].includes('format')) {
      const fix = 'Give the tool `parameters`, or use toOpenAIChat or toOpenAIResponses.';
      leaveOut({}, refuseFor(api, undefined, true)(`\`${name}\` is a custom tool of OpenAI's`, fix), options);
      continue;
    }
    for (const [field, value] of Object.entries(fields)) {
      if (takesField(api, field, value) || (field === 'cache_control' && takesToolMarks(api))) continue;
      delete fields[field];
      if (value === false) continue;
      const problem = `${api.name} has no place for \`${field}\` of the tool \`${name}\`, so it is not sent.`;
      warn(options, problem, 'Remove the field from the tools that go to this provider.');
    }
    const named = { name, ...(description !== undefined && { description }) };
    const given = parametersOf(tool);
    let parameters: JsonSchema | undefined = api.id === 'gemini' ? tool.parameters && given : withFlatRoot(given);
    if (fields.strict === true) {
      const { schema, problem } = strictForm(parameters!, api);
      if (problem) {
        fields.strict = false;
        const fix =
          'Give every part a `type` and every object its `properties`. For OpenAI, use `nullable` in place of `optional`.';
        warn(options, `The tool \`${name}\` is not sent as strict, because ${problem}.`, fix);
      } else parameters = schema;
    }
    prepared.push({ named, parameters: parameters as PreparedTool['parameters'], fields });
  }
  return prepared;
}

/** The cache marks of some tools. They are the request's own copies, which `settleMarks` may change. */
export function toolMarks(tools: readonly PreparedTool[]): { ttl?: string }[] {
  return tools.flatMap(({ fields }) => (fields.cache_control as object | undefined) ?? []);
}

/** Whether the server that `provider` names gets the cache marks of tools. */
export function takesToolMarks({ id, server }: ApiRules): boolean {
  return id === 'openai-chat' && server?.takesToolMarks === true;
}

/** How many of some tools have a cache mark. */
export function countToolMarks(tools: readonly ToolDefinition[]): number {
  return tools.filter((tool) => fieldsOf(tool, 'anthropic').cache_control).length;
}

/** A copy of a tool's fields. What a tool of the AI SDK holds in `providerOptions` gets its name in a request. */
function fieldsOf({ fields: given }: ToolDefinition, api: Api): Record<string, unknown> {
  const { providerOptions, ...fields } = given ?? {};
  const options = { ...(providerOptions as Record<string, object> | undefined) };
  for (const provider of api === 'ai-sdk' ? ['anthropic'] : Object.keys(options)) {
    for (const [name, value] of Object.entries(options[provider] ?? {}))
      fields[name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)] ??= value;
    delete options[provider];
  }
  if (Object.keys(options).length > 0) fields.providerOptions = options;
  if (fields.cache_control) fields.cache_control = { ...fields.cache_control };
  return fields;
}

function takesField({ id, passesTo, server }: ApiRules, field: string, value: unknown): boolean {
  const target = passesTo ?? (server ? 'openai-chat' : id);
  if (!TAKEN[id].includes(field) || !(field === 'providerOptions' || TAKEN[target].includes(field))) return false;
  if (field !== 'allowed_callers' || target === 'ai-sdk') return true;
  // Anthropic and OpenAI both have this field, but name the code that may call a tool differently.
  return !(target === 'anthropic' ? /programmatic/ : /code_execution/).test(String(value));
}

/** A strict tool's parameters follow the rules of an output schema. */
function strictForm(
  schema: JsonSchema,
  { id, passesTo }: ApiRules,
): { schema: JsonSchema; problem?: string | undefined } {
  const target = passesTo ?? id;
  const closed = Object.keys(schema.properties ?? {}).length ? schema : { additionalProperties: false, ...schema };
  if (target !== 'anthropic') {
    const strict = toStrictSchema(closed);
    // Through the AI SDK the provider may be Anthropic, which takes optional properties.
    return target === 'ai-sdk' && strict.problem ? { schema } : strict;
  }
  try {
    return { schema: toClosedSchema(closed, (problem) => new Error(problem)) };
  } catch (error) {
    return { schema, problem: (error as Error).message.replace('the output schema', 'its schema') };
  }
}
