import { nameFromPath } from '../../compile/compile.js';
import type { PromptTemplate } from '../../engine/prompt/create-prompt.js';
import { definePrompt } from '../../engine/prompt/define-prompt.js';
import { bodyOf } from '../../engine/react/prompt-body.js';
import { isElement, makeElement } from '../../engine/react/react-internals.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { Exports } from './module-graph.js';

/** The prompt that a module's default export is. A script may export a prompt, a component or an element. */
export function promptOf({ default: exported }: Exports, path: string): PromptTemplate {
  if (bodyOf(exported)) return exported as PromptTemplate;
  const name = nameFromPath(path);
  if (isElement(exported)) return definePrompt({ name }, () => exported as never);
  if (typeof exported === 'function' || (exported as { $$typeof?: symbol } | undefined)?.$$typeof) {
    return definePrompt({ name }, (data) => makeElement(exported, data));
  }
  throw new PromptError('import', 'The file has no default export that is a prompt.', {
    fix: 'Export `definePrompt(…)`, a component or an element as its default.',
    site: { file: { path }, line: 1, column: 1 },
  });
}
