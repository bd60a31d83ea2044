import { PromptError } from '../../model/errors/prompt-error.js';
import type { JsonSchema } from '../../model/messages/messages.js';

/** A JSON Schema in a form that the AI SDK takes for a tool's input: a Standard Schema that accepts any value. */
export interface InputSchema {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => { value: unknown };
    readonly jsonSchema: { readonly input: () => JsonSchema; readonly output: () => JsonSchema };
  };
}

/** An implementation of the AI SDK's `Output` interface that asks for JSON and parses it. */
export interface JsonOutput {
  name: string;
  responseFormat: PromiseLike<{ type: 'json'; schema: object }>;
  parseCompleteOutput(reply: { text: string }): Promise<unknown>;
  parsePartialOutput(reply: { text: string }): Promise<{ partial: unknown } | undefined>;
  createElementStreamTransform(): undefined;
}

/** Wraps a tool's parameters for the AI SDK, without importing it. */
export function inputSchema(schema: JsonSchema): InputSchema {
  const copy = (): JsonSchema => structuredClone(schema);
  const standard: InputSchema = {
    '~standard': {
      version: 1,
      vendor: 'promptree',
      validate: (value) => ({ value }),
      jsonSchema: { input: copy, output: copy },
    },
  };
  // The SDK closes every object in a Standard Schema, but sends one that has its own mark unchanged. That mark's
  // type cannot be named from outside, so the Standard Schema is what makes this type-check.
  return Object.assign(standard, { [Symbol.for('vercel.ai.schema')]: true, jsonSchema: copy(), validate: undefined });
}

/** Wraps an output schema for the AI SDK, without importing it. */
export function jsonOutput(schema: JsonSchema): JsonOutput {
  return {
    name: 'object',
    responseFormat: Promise.resolve({ type: 'json', schema }),
    async parseCompleteOutput({ text }) {
      try {
        return JSON.parse(text);
      } catch (cause) {
        const fix = 'Use a model that supports structured output, and allow it enough output tokens.';
        throw new PromptError('invalid-data', "The model's reply is not JSON.", { fix, cause });
      }
    },
    async parsePartialOutput({ text }) {
      try {
        return { partial: JSON.parse(text) };
      } catch {
        return undefined;
      }
    },
    createElementStreamTransform: () => undefined,
  };
}
