import { PromptError } from '../../model/errors/prompt-error.js';
import { isStandardSchema, type StandardSchema } from '../../model/schema/standard-schema.js';
import { makeElement } from '../react/react-internals.js';
import type { Renderable } from '../render/render.js';
import { type AnyData, createPrompt, type PromptTemplate } from './create-prompt.js';

/** What front matter would say about a prompt that is written in code. Other keys are kept in `meta`. */
export interface PromptDefinition {
  /** In kebab case. */
  name: string;
  /** Its place in a registry, as in `mail/orders`. */
  group?: string;
  version?: string | number;
  description?: string;
  [key: string]: unknown;
}

/** What a definition's `replySchema` makes of the prompt's. */
type WithReply<ReplySchema> = { replySchema?: ReplySchema };

/** Makes a prompt from a function of its data. With a `schema`, the data is checked and its type inferred. */
export function definePrompt<Input, Output, ReplySchema = object | undefined>(
  definition: PromptDefinition & WithReply<ReplySchema> & { schema: StandardSchema<Input, Output> },
  content: (data: Output) => Renderable,
): PromptTemplate<Input, ReplySchema>;
export function definePrompt<Data = AnyData, ReplySchema = object | undefined>(
  definition: PromptDefinition & WithReply<ReplySchema> & { schema?: undefined },
  content: (data: Data) => Renderable,
): PromptTemplate<Data, ReplySchema>;
export function definePrompt(
  { schema, ...meta }: PromptDefinition,
  content: (data: never) => Renderable,
): PromptTemplate {
  if (schema !== undefined && !isStandardSchema(schema)) {
    const fix = 'Pass a schema of Zod, Valibot or another library that implements Standard Schema.';
    throw new PromptError('invalid-option', `The schema of \`${meta.name}\` is not a Standard Schema.`, { fix });
  }
  // The function runs as a component, so that it can use hooks. Its data is one prop, as React keeps `key` for itself.
  const Content = ({ data }: { data: never }): Renderable => content(data);
  Content.displayName = meta.name;
  const toElement = (data: unknown): unknown => makeElement(Content, { data });
  return createPrompt({
    name: meta.name,
    meta,
    schema,
    replySchema: meta.replySchema as object | undefined,
    site: undefined,
    ids: [],
    components: () => [content],
    bind: () => toElement,
  });
}
