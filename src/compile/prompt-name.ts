import { kebabCase } from '../model/tree/names.js';

/** What a prompt's name, and each step of its group, must look like. */
export const KEBAB_CASE = /^[\p{Ll}\p{Lo}\p{N}][\p{Ll}\p{Lo}\p{Lm}\p{M}\p{N}]*(?:-[\p{Ll}\p{Lo}\p{Lm}\p{M}\p{N}]+)*$/u;

/** The name that front matter's `name` gives a prompt, if it gives one: `C# Expert` gives `c-sharp-expert`. */
export function nameFromTitle(title: unknown): string | undefined {
  if (typeof title !== 'string') return undefined;
  if (KEBAB_CASE.test(title)) return title;
  // Without their marks, C, C# and C++ would share a name.
  const name = kebabCase(title.replace(/(?<=\p{L})#/gu, ' sharp ').replace(/(?<=\p{L})\+\+/gu, ' plus plus '));
  return KEBAB_CASE.test(name) ? name : undefined;
}
