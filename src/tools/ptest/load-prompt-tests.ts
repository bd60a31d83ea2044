import type { Host } from '../../node/load/module-graph.js';
import type { PromptTest, PromptTestOptions } from './load-tests.js';

/** Loads the cases under some paths. The compiler and the components load now, so that the matchers need neither. */
export async function loadTestsWith(
  importHost: () => Promise<{ host: Host }>,
  paths: string | readonly string[],
  options: PromptTestOptions,
): Promise<PromptTest[]> {
  const [{ host }, { loadTests }, { Project }] = await Promise.all([
    importHost(),
    import('./load-tests.js'),
    import('../../node/project/project.js'),
  ]);
  const tests = await loadTests(await Project.open(host), [paths].flat(), options);
  return tests.map(({ name, outcome }) => ({
    name,
    async run() {
      const { error } = await outcome();
      if (error !== undefined) throw error;
    },
  }));
}
