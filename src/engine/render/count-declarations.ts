import type { JsonSchema, ToolDefinition } from '../../model/messages/messages.js';
import type { Tokenizer } from '../../model/options/options.js';
import { toClosedSchema } from '../../model/schema/closed-schema.js';
import { parametersOf, portableSchema, toGeminiSchema, withFlatRoot } from '../../model/schema/portable-schema.js';
import { toStrictSchema } from '../../model/schema/strict-schema.js';
import { toJson } from '../../model/values/value-text.js';
import { jsonOf } from '../fit/remember.js';
import type { Declarations } from './declarations.js';

/** Counts tool definitions and an output schema as JSON, each in the largest form that a request builder gives it. */
export function declarationCounter(count: Tokenizer): (declarations: Declarations) => number {
  // Every probe of a budget meets the same objects.
  const counted = new Map<object, number>();
  const largest = <Given extends object>(given: Given, formsOf: (given: Given) => unknown[]): number => {
    if (!counted.has(given)) {
      // Writing the given form first refuses a circular schema, which the conversions would follow without end.
      const texts = new Set([jsonOf(given), ...formsOf(given).map((form) => toJson(form, 0))]);
      counted.set(given, Math.max(...[...texts].map((text) => count(text))));
    }
    return counted.get(given)!;
  };
  return ({ tools, outputSchema }) =>
    tools.reduce(
      (total, tool) => total + largest(tool, toolForms),
      outputSchema ? largest(outputSchema, outputForms) : 0,
    );
}

function toolForms(tool: ToolDefinition): unknown[] {
  const parameters = parametersOf(tool);
  const flat = withFlatRoot(parameters);
  const forms = [...new Set<JsonSchema>([parameters, flat])];
  if (tool.fields?.strict) forms.push(...enforcedForms({ additionalProperties: false, ...flat }));
  return forms.map((form) => ({ ...tool, parameters: form }));
}

function outputForms(schema: JsonSchema): JsonSchema[] {
  const portable = portableSchema(schema);
  return [portable, toGeminiSchema(portable), ...enforcedForms(portable)];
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
