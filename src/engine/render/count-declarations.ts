import type { RequestForms } from '../../model/messages/messages.js';
import type { Tokenizer } from '../../model/options/options.js';
import { toJson } from '../../model/values/value-text.js';
import { jsonOf } from '../fit/remember.js';
import type { Declarations } from './declarations.js';

/** Counts tool definitions and an output schema as JSON, each in the largest form that a request builder gives it. */
export function declarationCounter(
  count: Tokenizer,
): (declarations: Declarations, forms: RequestForms | undefined) => number {
  // Every probe of a budget meets the same objects.
  const counted = new Map<object, number>();
  const largest = <Given extends object>(given: Given, formsOf?: (given: Given) => unknown[]): number => {
    if (!counted.has(given)) {
      // Writing the given form first refuses a circular schema, which the conversions would follow without end.
      const texts = new Set([jsonOf(given), ...(formsOf?.(given) ?? []).map((form) => toJson(form, 0))]);
      counted.set(given, Math.max(...[...texts].map((text) => count(text))));
    }
    return counted.get(given)!;
  };
  return ({ tools, outputSchema }, forms) =>
    tools.reduce(
      (total, tool) => total + largest(tool, forms?.ofTool),
      outputSchema ? largest(outputSchema, forms?.ofOutputSchema) : 0,
    );
}
