import type { ReactNode } from 'react';
import { locate } from '../../model/errors/prompt-error.js';
import { writeWarningOnce } from '../../model/errors/warning.js';
import type { ModelMessage } from '../../model/messages/messages.js';
import type { PromptOptions } from '../../model/options/options.js';
import type { Node } from '../../model/tree/node.js';
import { copyOf } from '../../model/values/copy.js';
import { type Evaluated, evaluateRoot } from '../evaluate/evaluate-root.js';
import type { Mode } from '../evaluate/run.js';
import { printMessages } from '../print/messages.js';
import { printRoot } from '../print/print.js';
import { createPrinter } from '../print/printer.js';
import { primitiveOf } from '../react/primitive.js';
import { bodyOf } from '../react/prompt-body.js';
import { withinBudgets } from './budget.js';
import { checkOptions } from './check-options.js';
import { measureMessages, measureText } from './measure.js';
import { type RenderResult, toResult } from './result.js';

/** What can be rendered: anything that React can, and promises of it. */
export type Renderable = ReactNode | Promise<ReactNode>;

type Finish<Result> = (evaluated: Evaluated, options: PromptOptions) => Result;

const DEFAULTS: PromptOptions = {};

/** Renders a prompt to a string. */
export async function render(node: Renderable, options: PromptOptions = DEFAULTS): Promise<string> {
  return run(node, options, 'async', toText);
}

/** Renders a prompt to a string without waiting. Throws, naming the component, if one is async. */
export function renderSync(node: ReactNode, options: PromptOptions = DEFAULTS): string {
  return run(node, options, 'sync', toText) as string;
}

/** Renders a prompt to the AI SDK's model messages. A message's content is a string when it is only text. */
export async function renderMessages(node: Renderable, options: PromptOptions = DEFAULTS): Promise<ModelMessage[]> {
  return run(node, options, 'async', toMessages);
}

/** Renders a prompt to text and messages at once, with its sections, tools and token count. */
export async function renderWithMeta(node: Renderable, options: PromptOptions = DEFAULTS): Promise<RenderResult> {
  const root = primitiveOf(node);
  const body = root?.kind === 'prompt' ? root.body : bodyOf((node as { type?: unknown } | null | undefined)?.type);
  return run(node, options, 'async', (evaluated) => toResult(evaluated, options, body));
}

/** Runs the stages in turn. The result is a promise only if something in the prompt had to be awaited. */
export function run<Result>(
  node: unknown,
  options: PromptOptions,
  mode: Mode,
  finish: Finish<Result>,
): Result | Promise<Result> {
  if (options !== DEFAULTS) checkOptions(options);
  try {
    const evaluated = evaluateRoot(node, options, mode);
    if (!(evaluated instanceof Promise)) return finishAndWarn(evaluated, options, finish);
    return evaluated
      .then((done) => finishAndWarn(done, options, finish))
      .catch((error: unknown) => Promise.reject(atTopOfFile(error, node, options)));
  } catch (error) {
    throw atTopOfFile(error, node, options);
  }
}

function finishAndWarn<Result>(evaluated: Evaluated, options: PromptOptions, finish: Finish<Result>): Result {
  const result = finish(evaluated, options);
  if (evaluated.warnings.length === 0) return result;
  // A result that holds the warnings is enough, unless they are asked for.
  const onWarning = options.onWarning ?? (Object(result).warnings ? undefined : writeWarningOnce);
  for (const warning of evaluated.warnings) onWarning?.(warning);
  return result;
}

/** An error about the prompt as a whole points at the top of its file. */
function atTopOfFile(error: unknown, node: unknown, { signal }: PromptOptions): unknown {
  const root = primitiveOf(node);
  return error === signal?.reason ? error : locate(error, root?.kind === 'prompt' ? root.body.site : undefined);
}

function toText(evaluated: Evaluated, options: PromptOptions): string {
  return printRoot(fitted(evaluated, options, 'text'), createPrinter(options));
}

function toMessages(evaluated: Evaluated, options: PromptOptions): ModelMessage[] {
  return copyOf(printMessages(fitted(evaluated, options, 'messages'), options).messages);
}

/** The tree within its budget, and each scope in it within its own. */
export function fitted(evaluated: Evaluated, options: PromptOptions, form: 'text' | 'messages'): Node {
  if (options.maxTokens == null && evaluated.run.scopes.length === 0) return evaluated.tree;
  const measure = form === 'text' ? measureText(options) : measureMessages(options, evaluated.run);
  return withinBudgets(evaluated, options, measure)?.tree ?? evaluated.tree;
}
