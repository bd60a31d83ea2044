import type { ReactNode } from 'react';
import { locate } from '../../model/errors/prompt-error.js';
import type { ModelMessage } from '../../model/messages/messages.js';
import { checkOptions } from '../../model/options/check-options.js';
import type { PromptOptions } from '../../model/options/options.js';
import { type Evaluated, evaluateRoot } from '../evaluate/evaluate-root.js';
import { printMessages } from '../print/messages.js';
import { printRoot } from '../print/print.js';
import { createPrinter } from '../print/printer.js';
import { primitiveOf } from '../react/primitive.js';
import { measureMessages, measureText, withinBudget } from './budget.js';
import { type RenderResult, toResult } from './result.js';

/** What can be rendered: anything that React can, and promises of it. */
export type Renderable = ReactNode | Promise<ReactNode>;

type Finish<Result> = (evaluated: Evaluated, options: PromptOptions) => Result;

const DEFAULTS: PromptOptions = {};

/** Renders a prompt to a string. */
export async function render(node: Renderable, options: PromptOptions = DEFAULTS): Promise<string> {
  return run(node, options, false, toText);
}

/** Renders a prompt to a string without waiting. Throws, naming the component, if one is async. */
export function renderSync(node: ReactNode, options: PromptOptions = DEFAULTS): string {
  return run(node, options, true, toText) as string;
}

/** Renders a prompt to the AI SDK's model messages. A message's content is a string when it is only text. */
export async function renderMessages(node: Renderable, options: PromptOptions = DEFAULTS): Promise<ModelMessage[]> {
  return run(node, options, false, toMessages);
}

/** Renders a prompt to text and messages at once, with its sections, tools and token count. */
export async function renderWithMeta(node: Renderable, options: PromptOptions = DEFAULTS): Promise<RenderResult> {
  return run(node, options, false, toResult);
}

function run<Result>(
  node: unknown,
  options: PromptOptions,
  sync: boolean,
  finish: Finish<Result>,
): Result | Promise<Result> {
  if (options !== DEFAULTS) checkOptions(options);
  // An error about the prompt as a whole points at the top of its file.
  const fail = (error: unknown): never => {
    const root = primitiveOf(node);
    throw error === options.signal?.reason
      ? error
      : locate(error, root?.kind === 'prompt' ? root.body.site : undefined);
  };
  try {
    const evaluated = evaluateRoot(node, options, sync);
    return evaluated instanceof Promise
      ? evaluated.then((done) => finish(done, options)).catch(fail)
      : finish(evaluated, options);
  } catch (error) {
    return fail(error);
  }
}

function toText({ tree }: Evaluated, options: PromptOptions): string {
  const { maxTokens } = options;
  const fitted = maxTokens == null ? tree : withinBudget(tree, maxTokens, measureText(options), options).tree;
  return printRoot(fitted, createPrinter(options));
}

function toMessages({ tree }: Evaluated, options: PromptOptions): ModelMessage[] {
  const { maxTokens } = options;
  const fitted = maxTokens == null ? tree : withinBudget(tree, maxTokens, measureMessages(options), options).tree;
  return printMessages(fitted, options).messages;
}
