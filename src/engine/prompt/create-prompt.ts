import type { ReactElement, ReactNode } from 'react';
import { locate } from '../../model/errors/prompt-error.js';
import type { ModelMessage } from '../../model/messages/messages.js';
import { mergeOptions, type PromptOptions } from '../../model/options/options.js';
import type { StandardSchema } from '../../model/schema/standard-schema.js';
import { validateData } from '../../model/schema/validate-data.js';
import { primitive } from '../elements/primitive-element.js';
import { defineComponent } from '../react/define-component.js';
import type { SectionControls } from '../react/primitive.js';
import { BODY, type PromptBody } from '../react/prompt-body.js';
import { checkOptions } from '../render/check-options.js';
import { render, renderMessages, renderSync, renderWithMeta } from '../render/render.js';
import type { RenderResult } from '../render/result.js';

/** The data of a prompt that has no schema. */
// biome-ignore lint/suspicious/noExplicitAny: values typed by an interface are not assignable to a record of unknown.
export type AnyData = Record<string, any>;

/** The data may be left out when none of its fields is required. */
type Arguments<Data> =
  Record<never, never> extends Data ? [data?: Data, options?: PromptOptions] : [data: Data, options?: PromptOptions];

/**
 * The controls that a prompt takes as a component: those whose names its data does not use. The empty alternative lets a
 * record be spread into the prompt, even if a field of that record has the name of a control and another type.
 */
type Controls<Data> = Omit<SectionControls, keyof Data> | Record<never, never>;

/** A prompt that waits for its data. It is a component too. Its props are its data, and controls such as `when`. */
export interface PromptTemplate<Data = AnyData, ReplySchema = object | undefined> {
  (props: Data & Controls<Data> & { children?: ReactNode }): ReactElement;
  /** The `name` from the front matter or the definition; by default the file's, in kebab case. */
  readonly name: string;
  /** The front matter, or the rest of the definition. */
  readonly meta: Readonly<Record<string, unknown>>;
  /** The schema that its data must pass. */
  readonly schema: StandardSchema | undefined;
  /** The schema of the model's reply, for `parseReply`: what its file exports, or its definition gives, as `replySchema`. */
  readonly replySchema: ReplySchema;
  /** Renders it to a string. */
  render(...args: Arguments<Data>): Promise<string>;
  /** Renders it to a string without waiting. Throws if a component is async. */
  renderSync(...args: Arguments<Data>): string;
  /** Renders it to the AI SDK's model messages. */
  renderMessages(...args: Arguments<Data>): Promise<ModelMessage[]>;
  /** Renders it to text and messages at once, with its sections, tools and token count. */
  renderWithMeta(...args: Arguments<Data>): Promise<RenderResult<ReplySchema>>;
  /** Returns the data with defaults applied, or throws one error that lists every bad path. Await it if the schema is async. */
  validate(data: unknown): Data;
  /** An independent variant that renders with these options. The original does not change. */
  with(options: PromptOptions): PromptTemplate<Data, ReplySchema>;
}

/** Gives a body the methods of a prompt. `fixed` holds the options that earlier `with` calls gave. */
export function createPrompt<Data = AnyData>(body: PromptBody, fixed?: PromptOptions): PromptTemplate<Data> {
  // Its own components yield to those of a nested prompt, while those given to a render call override both.
  const { components, ...others } = fixed ?? {};
  const own = components && { components };
  const defaults = Object.keys(others).length ? others : undefined;
  const method =
    <Result>(run: (node: ReactElement, options?: PromptOptions) => Result) =>
    (data: unknown = {}, options?: PromptOptions): Result =>
      run(
        primitive({ kind: 'prompt', body, options: own, data }),
        defaults ? mergeOptions(defaults, options) : options,
      );
  const component = (data: unknown): ReactElement => primitive({ kind: 'prompt', body, options: fixed, data });
  // Its own guard or formatters would take the prose that it is given as children for a value.
  if (fixed?.escape ?? fixed?.formatters) defineComponent({ name: body.name }, component);
  return Object.assign(Object.defineProperty(component, 'name', { value: body.name }), {
    [BODY]: body,
    meta: body.meta,
    schema: body.schema,
    replySchema: body.replySchema,
    render: method(render),
    renderSync: method(renderSync),
    renderMessages: method(renderMessages),
    renderWithMeta: method(renderWithMeta),
    validate(data: unknown): Data {
      try {
        return (body.schema ? validateData(body.schema, data, body.name) : data) as Data;
      } catch (error) {
        throw locate(error, body.site);
      }
    },
    with(options: PromptOptions): PromptTemplate<Data> {
      checkOptions(options);
      return createPrompt(body, mergeOptions(fixed, { ...options }));
    },
  });
}
