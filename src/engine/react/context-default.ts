// React keeps no record of a context's default value. It starts two fields at the default, and its renderers write
// each provider's value over them: streaming renderers over `_currentValue`, and `renderToString` over `_currentValue2`.
// On a server, both kinds leave the last page's value there after a `Suspense` or an error. So neither field can be
// read as the default until we know that no renderer has left a value in it.
import type { Context } from './react-internals.js';

/** The hooks of a React renderer, through which a component reads a context. */
export interface Renderer {
  readContext(context: Context): unknown;
}

type LoadedModules = Record<string, { exports: { renderToStaticMarkup?(node: unknown): string } } | undefined>;

/** Holds the default on a context that promptree's own `createContext` made. */
export const DEFAULT: unique symbol = Symbol.for('promptree.default');

const defaults = /* @__PURE__ */ new WeakMap<Context, { value: unknown }>();

/**
 * The value that was given to `createContext`, or nothing if it cannot be told from a page's value.
 * `running` is the renderer of the page whose component started this render, if there is one.
 */
export function defaultOf(context: Context, running: Renderer | undefined): { value: unknown } | undefined {
  const known = (context as { [DEFAULT]?: { value: unknown } })[DEFAULT] ?? defaults.get(context);
  if (known) return known;
  const isInsideToString = running !== undefined && writesSecondField(running);
  if (isInsideToString) return { value: context._currentValue };
  const isKnown = resetSecondField() || Object.is(context._currentValue, context._currentValue2);
  const found = { value: context._currentValue2 };
  if (isKnown) defaults.set(context, found);
  return isKnown || running ? found : undefined;
}

function writesSecondField(renderer: Renderer): boolean {
  try {
    return renderer.readContext({ _currentValue: false, _currentValue2: true } as Context) === true;
  } catch {
    // The renderer of server components has no contexts, and the browser's refuses to read one between renders.
    return false;
  }
}

/**
 * Makes each loaded copy of `renderToString` render nothing, which takes its last page's values out of every context.
 * Returns false if Node has loaded no server renderer as a module, so that a renderer may be hidden in a bundle.
 */
function resetSecondField(): boolean {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  const modules = process?.getBuiltinModule?.('module') as
    | { createRequire(path: string): { cache?: LoadedModules } }
    | undefined;
  const loaded = modules?.createRequire('/').cache ?? {};
  const renderers = Object.keys(loaded).filter((path) => /[\\/]react-dom-server[^\\/]*$/.test(path));
  for (const path of renderers) loaded[path]!.exports.renderToStaticMarkup?.(null);
  return renderers.length > 0;
}
