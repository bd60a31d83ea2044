import { locate, PromptError, type PromptErrorCode } from '../../model/errors/prompt-error.js';
import type { Role } from '../../model/messages/messages.js';
import type { Components, PromptOptions } from '../../model/options/options.js';
import type { Site } from '../../model/tree/site.js';
import type { Context, ElementSite } from '../react/react-internals.js';
import type { Run } from './run.js';

/** Counts the promises that a part of the tree still waits for. */
export interface Task {
  pending: number;
  done(): void;
}

export interface Provided {
  context: Context;
  value: unknown;
  outer: Provided | undefined;
}

/** What holds for a whole branch and seldom changes. It is copied on change, never edited. */
export interface Setting {
  run: Run;
  task: Task;
  options: PromptOptions;
  /** Whether an option can change what a constant element gives. */
  varies: boolean;
  provided: Provided | undefined;
  /** The components that enclosing prompts were loaded with, innermost first. */
  inherited: readonly (Components | undefined)[];
  role: Role | undefined;
  tags: readonly string[];
  /** A value that a formatter is printing, and must not be given again. */
  formatted: unknown;
}

/** One link for each component that encloses a value. */
export interface Scope {
  setting: Setting;
  parent: Scope | undefined;
  component: unknown;
  depth: number;
  /** The element whose `prose` is the author's, though that string passes through components like a value. */
  prose: ElementSite | undefined;
}

/** The same scope with some of its setting changed. */
export function withSetting(scope: Scope, changes: Partial<Setting>): Scope {
  return { ...scope, setting: { ...scope.setting, ...changes } };
}

/** The name to show for a component. */
export function nameOf(component: unknown): string {
  const { displayName, name } = component as { displayName?: string; name?: string };
  return displayName || name || 'Anonymous';
}

function componentPath(scope: Scope): string[] {
  const names: string[] = [];
  for (let link = scope; link.parent; link = link.parent) names.push(nameOf(link.component));
  return names.reverse();
}

/** An error at this place in the tree. */
export function failure(
  scope: Scope,
  site: Site | undefined,
  code: PromptErrorCode,
  problem: string,
  fix: string,
): Error {
  return new PromptError(code, problem, { fix, site, components: componentPath(scope) });
}

/** What users' code threw, placed in the tree. */
export function placed(error: unknown, scope: Scope, site: Site | undefined): unknown {
  return locate(error, site, componentPath(scope));
}

/** The value that a context has in a scope. */
export function readContext(scope: Scope, type: Context): unknown {
  const context = type._context ?? type;
  for (let link = scope.setting.provided; link; link = link.outer) if (link.context === context) return link.value;
  return context._currentValue;
}
