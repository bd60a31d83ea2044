import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { parse, type Token } from 'acorn';
import { Fragment } from 'react';
import { Source } from '../../compile/source.js';
import { makeElement, type Props } from '../../engine/react/react-internals.js';
import { locate } from '../../model/errors/prompt-error.js';
import type { Exports, Importer, Module } from './module-graph.js';
import { templatePlacer, textTemplateAt } from './place-templates.js';
import { transformScript, unreadableScript } from './transform-script.js';

const JSX_RUNTIME = 'react/jsx-dev-runtime';

/** Runs a TypeScript or JSX module, which Node cannot. Its types are dropped, and its lines keep their numbers. */
export async function runScript(module: Module, text: string, load: Importer): Promise<void> {
  const { path } = module;
  const source = new Source(path, text);
  const { code, required } = toCommonJs(source);
  const siteAt = (line: number, column = 1): ReturnType<Source['site']> => ({ file: source.file, line, column });
  const loaded = new Map<string, () => unknown>([[JSX_RUNTIME, () => jsxRuntime(source)]]);
  // The flag must be there before a module in the same cycle asks for a default export.
  Object.defineProperty(module.exports, '__esModule', { value: true });
  for (const [specifier, line] of required) {
    if (loaded.has(specifier)) continue;
    try {
      const exports = asCommonJs(await load(specifier));
      loaded.set(specifier, () => exports);
    } catch (error) {
      // It may be an `import()` that never runs.
      loaded.set(specifier, () => {
        throw locate(error, siteAt(line));
      });
    }
  }
  const require = (specifier: string): unknown => (loaded.get(specifier) ?? (() => createRequire(path)(specifier)))();
  const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
  try {
    const run = runInThisContext(`(async (exports, _load, _meta, _placed) => {${code}\n})`, { filename: path });
    await run(module.exports, require, meta, templatePlacer(source.file));
  } catch (error) {
    const line = /^:(\d+)/.exec((error as Error)?.stack?.split(path)[1] ?? '')?.[1];
    throw locate(error, siteAt(Number(line ?? 1)));
  }
}

/** The module as CommonJS that calls `_load` and `_placed` and reads `_meta`, with what it requires and on which line. */
function toCommonJs(source: Source): { code: string; required: [specifier: string, line: number][] } {
  const tokens: (Token & { value?: unknown })[] = [];
  const { code } = transformScript(source, { transforms: ['imports'] });
  try {
    parse(code, { ecmaVersion: 'latest', sourceType: 'module', locations: true, onToken: tokens });
  } catch (error) {
    throw unreadableScript(error, source);
  }
  const required: [string, number][] = [];
  let edited = '';
  let at = 0;
  tokens.forEach((token, index) => {
    const [next, last] = [tokens[index + 1], tokens[index + 2]];
    const isRequire =
      token.value === 'require' &&
      token.type.label === 'name' &&
      next?.type.label === '(' &&
      tokens[index - 1]?.type.label !== '.';
    if (isRequire && last?.type.label === 'string') required.push([String(last.value), token.loc!.start.line]);
    const lines = textTemplateAt(tokens, index);
    if (lines) {
      edited += `${code.slice(at, token.start)}_placed([${lines}], ${code.slice(token.start, last!.end)})`;
      at = last!.end;
    }
    const isMeta = token.type.label === 'import' && next?.type.label === '.';
    if (!isRequire && !isMeta) return;
    edited += code.slice(at, token.start) + (isMeta ? '_meta' : '_load');
    at = isMeta ? last!.end : token.end;
  });
  return { code: edited + code.slice(at), required };
}

function asCommonJs(exports: Exports): Exports {
  if (exports.__esModule) return exports;
  // Getters, since a module may assign to a variable that it has exported.
  const live = Object.keys(exports).map((name) => [name, { enumerable: true, get: () => exports[name] }]);
  return Object.defineProperties({ __esModule: true }, Object.fromEntries(live));
}

/** React's JSX runtime, noting where each element stands so that errors and traces can say. */
function jsxRuntime({ file }: Source): Exports {
  const jsxDEV = (type: never, props: Props, key: string, isStatic: boolean, at: { lineNumber: number }): unknown => {
    // As React does. It tells children that were written side by side from a list.
    if (isStatic && Array.isArray(props.children)) Object.freeze(props.children);
    return makeElement(type, props, key, { file, line: at.lineNumber, column: 1 });
  };
  return { __esModule: true, Fragment, jsxDEV };
}
