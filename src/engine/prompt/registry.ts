import { suggest } from '../../model/errors/nearest.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import { camelCase } from '../../model/tree/names.js';
import type { PromptTemplate } from './create-prompt.js';

/** What every registry has besides its prompts. */
export interface PromptLookup extends Iterable<PromptTemplate> {
  /** The prompt with this `name`. Any other name is an error with the code `unknown-prompt`, and reaches no file. */
  get(name: string): PromptTemplate;
  /** Whether there is a prompt with this `name`. */
  has(name: string): boolean;
}

/** A prompt, a group of them, or both: which, only `promptree generate` can tell the type checker. */
export type RegistryEntry = PromptTemplate & { readonly [key: string]: RegistryEntry };

/** Prompts, nested by group and in camel case, as in `prompts.mail.lateOrder`. It is frozen. */
export type PromptRegistry = PromptLookup & { readonly [key: string]: RegistryEntry };

/** The keys that lead to a prompt in a registry. */
export function keysOf({ name, meta }: Pick<PromptTemplate, 'name' | 'meta'>): string[] {
  return [...(meta.group == null ? [] : String(meta.group).split('/')), name].map(camelCase);
}

/** For generated modules alone: makes the registry of prompts whose names and groups have been checked. */
export function promptRegistry(prompts: readonly PromptTemplate[]): PromptRegistry {
  type Group = Record<string, unknown>;
  const root: Group = Object.create(null);
  const groups = [root];
  for (const prompt of prompts) {
    const keys = keysOf(prompt);
    let group = root;
    for (const key of keys.slice(0, -1)) {
      group[key] ??= Object.create(null);
      group = group[key] as Group;
      groups.push(group);
    }
    group[keys.at(-1)!] = prompt;
  }
  const byName = new Map(prompts.map((prompt) => [prompt.name, prompt]));
  const get = (name: string): PromptTemplate => {
    if (byName.has(name)) return byName.get(name)!;
    const shown = String(name).slice(0, 100);
    const fix = suggest(shown, byName.keys());
    throw new PromptError('unknown-prompt', `There is no prompt named ${JSON.stringify(shown)}.`, { fix });
  };
  Object.defineProperties(root, {
    get: { value: get },
    has: { value: (name: string) => byName.has(name) },
    [Symbol.iterator]: { value: () => byName.values() },
  });
  for (const group of groups) Object.freeze(group);
  return root as PromptRegistry;
}
