import type { JsonSchema, ToolDefinition } from '../../model/messages/messages.js';
import type { Tokenizer } from '../../model/options/options.js';
import { toClosedSchema } from '../../model/schema/closed-schema.js';
import { parametersOf, portableSchema, withFlatRoot } from '../../model/schema/portable-schema.js';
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
      const tokens = count(jsonOf(given));
      counted.set(given, Math.max(tokens, ...formsOf(given).map((form) => count(toJson(form, 0)))));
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
  return [...new Set([parameters, withFlatRoot(parameters)])].map((form) => ({ ...tool, parameters: form }));
}

function outputForms(schema: JsonSchema): JsonSchema[] {
  const forms = [portableSchema(schema)];
  try {
    forms.push(toStrictSchema(forms[0]!).schema);
    forms.push(toClosedSchema(forms[0]!, (problem) => new Error(problem)));
  } catch {
    // The request builder refuses such a schema, so that form is never sent.
  }
  return forms;
}
