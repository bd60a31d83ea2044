import { definitionOf } from '../react/define-component.js';
import { bodyOf } from '../react/prompt-body.js';
import { IS_DEVELOPMENT } from '../react/react-internals.js';
import { type Scope, warnAt } from './scope.js';

/** Warns of a list of strings or numbers that prints with nothing between them, as in `redblue`. */
export function checkRunTogether(items: readonly unknown[], scope: Scope, isInSentence: boolean): void {
  const kind = typeof items[0];
  if (items.length < 2 || (kind !== 'string' && kind !== 'number')) return;
  for (let index = 1; index < items.length; index++) {
    if (typeof items[index] !== kind) return;
    // Two code units hold any character.
    const [end, start] = [String(items[index - 1]).slice(-2), String(items[index]).slice(0, 2)];
    if (!/[\p{L}\p{M}\p{N}.!?)+#]$/u.test(end) || !/^[\p{L}\p{N}]/u.test(start)) return;
  }
  // Children that were written side by side, as in `<b>v{version}</b>`, are frozen. Only React's production build omits that.
  if (Object.isFrozen(items) || !(IS_DEVELOPMENT || isInSentence || isInCompiledPrompt(scope))) return;
  const fix = "Join them, as in list.join(', '), or give each a line with <List> or <Each>.";
  warnAt(scope, 'The items of this list print with nothing between them.', fix, 'run-together');
}

function isInCompiledPrompt({ site, caller }: Scope): boolean {
  for (let link = caller; link; link = link.outer)
    if (!definitionOf(link.component) && !bodyOf(link.component)) return false;
  return site !== undefined;
}
