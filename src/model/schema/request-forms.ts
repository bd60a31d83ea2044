import type { JsonSchema, RequestForms, ToolDefinition } from '../messages/messages.js';
import { toClosedSchema } from './closed-schema.js';
import { parametersOf, portableSchema, toGeminiSchema, withFlatRoot } from './portable-schema.js';
import { toStrictSchema } from './strict-schema.js';

/**
 * The forms in which the request builders send a tool or an output schema. Put this in a section's `declares.forms`,
 * and a budget counts the largest of those forms. Without it, the tool or the schema counts as it is written.
 */
export const requestForms: RequestForms = { ofTool: toolForms, ofOutputSchema: outputForms };

function toolForms(tool: ToolDefinition): unknown[] {
  const parameters = parametersOf(tool);
  const flat = withFlatRoot(parameters);
  const forms = [...new Set<JsonSchema>([parameters, flat])];
  if (tool.fields?.strict) forms.push(...enforcedForms({ additionalProperties: false, ...flat }));
  // Chat Completions has the largest wrapper, and the Responses API adds `strict` to every tool.
  return forms.map((form) => ({ type: 'function', function: { ...tool, parameters: form, strict: false } }));
}

function outputForms(schema: JsonSchema): unknown[] {
  const portable = portableSchema(schema);
  const forms = [portable, toGeminiSchema(portable), ...enforcedForms(portable)];
  return forms.map((form) => ({ type: 'json_schema', json_schema: { name: 'response', strict: false, schema: form } }));
}

/** The forms in which OpenAI and Anthropic enforce a schema. */
function enforcedForms(schema: JsonSchema): JsonSchema[] {
  const forms: JsonSchema[] = [];
  try {
    forms.push(toStrictSchema(schema).schema);
    forms.push(toClosedSchema(schema, (problem) => new Error(problem)));
  } catch {
    // The request builder refuses such a schema, so that form is never sent.
  }
  return forms;
}
