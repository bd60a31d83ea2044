import { createElement, type ReactNode } from 'react';
import { currentRun } from '../../engine/evaluate/run.js';
import type { AnyData, PromptTemplate } from '../../engine/prompt/create-prompt.js';
import { type PromptRegistry, promptRegistry } from '../../engine/prompt/registry.js';
import { defineComponent } from '../../engine/react/define-component.js';
import { suggest } from '../../model/errors/nearest.js';
import { warningText, writeWarningOnce } from '../../model/errors/warning.js';
import { type MdxOptions, misplacedPlugins } from '../../model/mdx/mdx-options.js';
import type { Components } from '../../model/options/options.js';
import type { Loader } from './loader.js';

/** Options of `loadPrompt` and `loadPrompts`. */
export interface LoadOptions {
  /** Components that the file may use without importing them. They override the built-in ones. */
  components?: Components | undefined;
  /** Compiles as standard MDX, with these plug-ins or those that the module at this path exports. `{}` is enough. */
  mdx?: MdxOptions | string | undefined;
}

/** Options of `compilePrompt`. */
export interface CompileOptions extends LoadOptions {
  /** The file that the source stands for: errors name it, and imports start there. One ending in `.md` is all prose. */
  path?: string | URL | undefined;
}

const LOAD_OPTIONS: readonly (keyof LoadOptions)[] = ['components', 'mdx'];

let loaded: Loader | undefined;

/** The compiler and the file system are loaded on first use, so that rendering JSX pays for neither. */
async function importLoader(): Promise<Loader> {
  loaded ??= (await import('#loader')).loader;
  return loaded;
}

/**
 * Loads an `.mdx` or `.md` file, or the default export of a `.tsx` module, by its path or file URL.
 * The file is code, and is trusted as such. It is compiled once, and again when it or one of its imports changes.
 */
export async function loadPrompt<Data = AnyData>(
  path: string | URL,
  options?: LoadOptions,
): Promise<PromptTemplate<Data>> {
  return withOptions(
    await (loaded ?? (await importLoader())).loadFile(path, options?.mdx),
    options,
    checkNames('loadPrompt', options),
  );
}

/**
 * Loads every prompt in a folder into a frozen registry, nested by group and in camel case: `prompts.mail.lateOrder`.
 * `prompts.get(name)` looks only among them, so the name may come from a request.
 */
export async function loadPrompts(folder: string | URL, options?: LoadOptions): Promise<PromptRegistry> {
  const prompts = await (await importLoader()).loadFolder(folder, options?.mdx);
  const unknown = checkNames('loadPrompts', options);
  return promptRegistry(prompts.map((prompt) => withOptions(prompt, options, unknown)));
}

/** Compiles a prompt from MDX text. The text is code: never build it from data that you do not trust. */
export async function compilePrompt<Data = AnyData>(
  source: string,
  options?: CompileOptions,
): Promise<PromptTemplate<Data>> {
  const prompt = await (await importLoader()).loadSource(source, options?.path, options?.mdx);
  return withOptions(prompt, options, checkNames('compilePrompt', options));
}

/** Warns of the options that a function does not have. It returns content that warns of them again in each render. */
function checkNames(caller: 'loadPrompt' | 'loadPrompts' | 'compilePrompt', options: object | undefined): ReactNode {
  const known = [...LOAD_OPTIONS, ...(caller === 'compilePrompt' ? ['path'] : [])];
  const unknown = Object.keys(options ?? {}).filter((name) => !known.includes(name));
  if (unknown.length === 0) return undefined;
  const [problem, fix] = misplacedPlugins(caller, options) ?? [
    `\`${caller}\` has no option ${unknown.map((name) => `\`${name}\``).join(' or ')}.`,
    `${suggest(unknown[0]!, known)} Give the options of a render to \`render\`, or to \`with\`.`,
  ];
  writeWarningOnce(warningText(problem, fix));
  return createElement(defineComponent({ name: caller }, () => void currentRun()?.warn(problem, fix, undefined)));
}

function withOptions<Data>(
  prompt: PromptTemplate,
  options: LoadOptions | undefined,
  append: ReactNode,
): PromptTemplate<Data> {
  const components = options?.components;
  const own = { ...(components && { components }), ...(append !== undefined && { append }) };
  return (components || append ? prompt.with(own) : prompt) as PromptTemplate<Data>;
}
