import { nearMiss } from '../../model/errors/near-miss.js';
import { mayDeclareField } from '../../model/schema/declares-field.js';
import { currentRun } from '../evaluate/run.js';
import type { ModuleRuntime } from './module-runtime.js';

/**
 * For compiled prompt modules alone, which import it only if they pass a plain path as a prop. It gives the path's value.
 * That may be missing, but there is a warning if the data has a field of nearly that name.
 */
export function promptPath(module: ModuleRuntime, index: number, value: unknown, root: unknown): unknown {
  if (value !== undefined) return value;
  const site = module.sites[index]!;
  const miss = misspeltPath(site.keys, root);
  if (miss && !mayDeclareField(module.schema, miss.key)) {
    const fix = `Did you mean \`${miss.meant}\`? If it may be missing, write it with \`?.\`.`;
    currentRun()?.warn(`\`${site.text}\` is undefined.`, fix, site, 'misspelt-path');
  }
  return value;
}

/** For a path that leads nowhere: the key that is missing, and the path that was probably meant. `keys[0]` names the root. */
export function misspeltPath(keys: readonly string[], root: unknown): { key: string; meant: string } | undefined {
  let holder = root as Record<string, unknown>;
  for (let index = 1; index < keys.length && typeof holder === 'object' && holder !== null; index++) {
    const key = keys[index]!;
    if (key in holder) holder = holder[key] as typeof holder;
    else {
      const near = Array.isArray(holder) ? undefined : nearMiss(key, Object.keys(holder));
      return near === undefined ? undefined : { key, meant: keys.with(index, near).join('.') };
    }
  }
  return undefined;
}
