import type { Components } from '../../../model/options/options.js';
import { typedModule } from '../../check/typed-module.js';
import type { Analysis } from './workspace.js';

/** The module that stands for a prompt that compiles, for a type checker. See `typedModule`. */
export function moduleOf(
  { file, settings }: Analysis,
  types: string | undefined,
  specifierOf: (path: string) => string,
): ReturnType<typeof typedModule> {
  // It asks only which names there are.
  const shared: Components = Object.fromEntries([...settings.shared.keys()].map((name) => [name, () => null]));
  return typedModule(file!, types, { shared, sharedPath: settings.config.components, specifierOf });
}
