import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Stamp } from '../files/stamp.js';
import { type Host, ModuleGraph } from '../load/module-graph.js';
import { CONFIG_FILE } from './config.js';
import { type Found, findFiles } from './find-files.js';
import { type Overrides, Project } from './project.js';

/** How often files are looked at, in milliseconds. */
const INTERVAL = 50;

/**
 * Runs `work` on the files under some paths. It runs again whenever one of them, something that `work` loaded for them,
 * a folder or the config file changes, until the signal aborts. What it throws goes to `fail`.
 * `work` can name more files to `watch`, before it reads them. With `paths` undefined, no prompts are looked for.
 * It polls, because events are lost when editors save by renaming, and on network and container mounts.
 */
export async function watchProject(
  host: Host,
  overrides: Overrides,
  paths: readonly string[] | undefined,
  work: (project: Project, found: Found, watch: (path: string) => void) => Promise<void>,
  fail: (error: unknown) => void,
  signal?: AbortSignal,
): Promise<void> {
  const graph = new ModuleGraph({ ...host, ownJavaScript: true });
  let root = process.cwd();
  while (!signal?.aborted) {
    const stamps = new Map<string, Stamp>();
    const watch = (path: string, stamp?: Stamp): unknown =>
      stamps.has(path) || stamps.set(path, stamp ?? new Stamp(path));
    const loaded: string[] = [];
    try {
      watch(join(root, CONFIG_FILE));
      const project = await Project.open(host, overrides, graph);
      const { config } = project;
      root = config.root;
      const searched = paths?.length === 0 ? config.prompts : (paths ?? []).map((path) => resolve(path));
      for (const path of [join(root, CONFIG_FILE), ...searched]) watch(path);
      const found = findFiles(searched);
      for (const path of [...found.folders, ...found.prompts, ...found.tests]) watch(path);
      loaded.push(...found.prompts, ...(config.components ? [config.components] : []));
      await work(project, found, (path) => watch(path));
    } catch (error) {
      fail(error);
    }
    for (const stamp of graph.stamps(loaded)) {
      watch(stamp.path, stamp);
      // An import that is missing may yet appear beside the file.
      watch(dirname(stamp.path));
    }
    while (!signal?.aborted && ![...stamps.values()].some((stamp) => stamp.hasChanged())) await sleep(INTERVAL);
  }
}
