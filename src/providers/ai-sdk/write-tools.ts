import type { PreparedTool } from '../writing/prepare-tools.js';
import { type InputSchema, inputSchema } from './write-schema.js';

/** A tool with no `execute`. Its further fields, such as `strict`, are not listed. */
export interface SdkTool {
  description?: string;
  inputSchema: InputSchema;
}

/** A tool as the AI SDK defines it. Its packages for Anthropic and OpenAI read their fields in `providerOptions`. */
export function toSdkTool({ named: { description }, parameters, fields }: PreparedTool): SdkTool {
  const { strict, input_examples: examples, providerOptions: given, ...others } = fields;
  const providerOptions: Record<string, object> = { ...(given as Record<string, object> | undefined) };
  for (const [field, value] of Object.entries(others)) {
    const name = field.replace(/_(\w)/g, (_, letter: string) => letter.toUpperCase());
    const isShared = name === 'deferLoading' || name === 'allowedCallers';
    for (const provider of isShared ? ['anthropic', 'openai'] : ['anthropic'])
      providerOptions[provider] = { [name]: value, ...providerOptions[provider] };
  }
  return {
    ...(description && { description }),
    inputSchema: inputSchema(parameters),
    ...(strict !== undefined && { strict }),
    ...(Array.isArray(examples) && { inputExamples: examples.map((input) => ({ input })) }),
    ...(Object.keys(providerOptions).length > 0 && { providerOptions }),
  };
}
