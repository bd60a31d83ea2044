import { locate, PromptError, type PromptErrorCode } from '../../model/errors/prompt-error.js';
import type { Slip } from '../../model/errors/slip.js';
import type { Role } from '../../model/messages/messages.js';
import type { Components, PromptOptions } from '../../model/options/options.js';
import type { Site } from '../../model/tree/site.js';
import { defaultOf } from '../react/context-default.js';
import type { Context, Props } from '../react/react-internals.js';
import type { Run } from './run.js';

/** Counts the promises that a part of the tree still waits for. */
export interface Task {
  pending: number;
  done(): void;
}

/** The value of a React context, and the providers around its own. */
export interface Provided {
  context: Context;
  value: unknown;
  outer: Provided | undefined;
}

/** The data that passed an enclosing prompt's schema. */
export interface Validated {
  schema: unknown;
  data: unknown;
  outer: Validated | undefined;
}

/** What holds for a whole branch and seldom changes. It is copied on change, never edited. */
export interface RenderState {
  run: Run;
  task: Task;
  options: PromptOptions;
  /** How many budgets of sections and variants enclose the branch. The nearest is `options.maxTokens`. */
  budgetDepth: number;
  provided: Provided | undefined;
  /** The innermost prompt that has a schema, with its data. */
  validated: Validated | undefined;
  /** The components that enclosing prompts were loaded with, innermost first. */
  inherited: readonly (Components | undefined)[];
  /** The role of the enclosing message, and the `tags` of the enclosing sections. */
  role: Role | undefined;
  tags: readonly string[];
  /** A value that a formatter is printing, and must not be given again. */
  formatted: unknown;
}

/** One link for each component that encloses a value. */
export interface Caller {
  component: unknown;
  props: Props;
  site: Site | undefined;
  outer: Caller | undefined;
  depth: number;
}

/** Where in a prompt a value stands. */
export interface Scope {
  state: RenderState;
  caller: Caller | undefined;
  /** The nearest place in a file that is known. */
  site: Site | undefined;
  /** How many tags and sections enclose the value. */
  nesting: number;
}

/** The same scope with some of its state changed. */
export function withState({ state, caller, site, nesting }: Scope, changes: Partial<RenderState>): Scope {
  return { state: { ...state, ...changes }, caller, site, nesting };
}

/** The same scope at another place in a file. */
export function atSite({ state, caller, nesting }: Scope, site: Site | undefined): Scope {
  return { state, caller, site, nesting };
}

/** The name to show for a component. */
export function nameOf(component: unknown): string {
  const { displayName, name } = component as { displayName?: string; name?: string };
  return displayName || name || 'Anonymous';
}

function componentPath(scope: Scope): string[] {
  const names: string[] = [];
  for (let link = scope.caller; link; link = link.outer) names.push(nameOf(link.component));
  return names.reverse();
}

/** An error at this place in the prompt. */
export function errorAt(scope: Scope, code: PromptErrorCode, problem: string, fix: string, cause?: unknown): Error {
  return new PromptError(code, problem, { fix, site: scope.site, components: componentPath(scope), cause });
}

/** Adds a warning about this place in the prompt. Where no file is known, the components around it say where. */
export function warnAt(scope: Scope, problem: string, fix: string, code?: string): void {
  const { site, caller, state } = scope;
  state.run.warn(site || !caller ? problem : `In ${componentPath(scope).join(' > ')}: ${problem}`, fix, site, code);
}

/** Throws a slip that is certain, unless `strict` is false, and warns of any other. */
export function reportSlip(scope: Scope, slip: Slip | undefined): void {
  if (!slip) return;
  if (slip.isCertain && scope.state.options.strict !== false) throw errorAt(scope, slip.code, slip.problem, slip.fix);
  warnAt(scope, slip.problem, slip.fix, slip.code);
}

/** What users' code threw, with its place in the prompt. */
export function withLocation(error: unknown, scope: Scope): unknown {
  return locate(error, scope.site, componentPath(scope));
}

/** The value that a context has in a scope. */
export function readContext(scope: Scope, type: Context): unknown {
  const { provided, run } = scope.state;
  const context = type._context ?? type;
  for (let link = provided; link; link = link.outer) if (link.context === context) return link.value;
  if (run.mode === 'inside-react' && run.page) return run.page.readContext(context);
  const found = defaultOf(context, run.page);
  if (found) return found.value;
  const name = context.displayName ? `the context ${context.displayName}` : 'a context';
  const problem = `The prompt has no provider for ${name}, and a page in this process has overwritten its default.`;
  throw errorAt(
    scope,
    'unsupported',
    problem,
    "Put the context's provider around the prompt, or make the context with promptree's `createContext`.",
  );
}
