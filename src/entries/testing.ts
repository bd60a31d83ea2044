import { loadTestsWith } from '../tools/ptest/load-prompt-tests.js';
import type { PromptTest, PromptTestOptions } from '../tools/ptest/load-tests.js';
import type { PromptMatchers } from '../tools/testing/matchers.js';

export type { PromptTest, PromptTestOptions } from '../tools/ptest/load-tests.js';
export { matchers, type PromptMatchers } from '../tools/testing/matchers.js';
export { renderSection } from '../tools/testing/render-section.js';

/**
 * The cases of the `.ptest` files under some paths, or under the config's folders, for your own test runner.
 * @example for (const { name, run } of await loadPromptTests()) test(name, run);
 */
export function loadPromptTests(
  paths: string | readonly string[] = [],
  options: PromptTestOptions = {},
): Promise<PromptTest[]> {
  return loadTestsWith(() => import('./host.js'), paths, options);
}

declare module 'vitest' {
  // biome-ignore lint/suspicious/noExplicitAny: the parameter must be declared as Vitest declares it.
  interface Matchers<T = any> extends PromptMatchers<T> {}
}
