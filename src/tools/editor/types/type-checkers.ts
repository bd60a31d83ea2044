import { basename } from 'node:path';
import { installed } from '../../check/check-types.js';
import type { Analysis, Workspace } from '../workspace/workspace.js';
import { TypeChecker } from './type-checker.js';

/** How often a project's TypeScript is started before it is given up on. */
const MAX_STARTS = 4;

/** A type checker for each project that has TypeScript. Whatever goes wrong with one, the other features go on. */
export class TypeCheckers {
  private readonly workspace: Workspace;
  private readonly log: (error: unknown) => void;
  private readonly running = new Map<string, Promise<TypeChecker>>();
  private readonly starts = new Map<string, number>();

  constructor(workspace: Workspace, log: (error: unknown) => void) {
    this.workspace = workspace;
    this.log = log;
  }

  /** Asks the checker of a prompt's project, if there is one. */
  async ask<Answer>(
    analysis: Analysis,
    question: (checker: TypeChecker) => Promise<Answer>,
  ): Promise<Answer | undefined> {
    try {
      const checker = await this.checkerOf(analysis.settings.config.root);
      return checker && (await question(checker));
    } catch (error) {
      this.log(error);
      return undefined;
    }
  }

  /** Passes on changes on the disk. New settings or packages need a new start. */
  async reread(paths: readonly string[]): Promise<void> {
    if (paths.some((path) => /^(package|tsconfig)\.json$/.test(basename(path)))) this.stop();
    await Promise.allSettled([...this.running.values()].map(async (one) => (await one).service.reread(paths)));
  }

  /** Ends them all. The next question starts one again. */
  stop(): void {
    for (const checker of this.running.values()) checker.then(({ service }) => service.stop()).catch(() => {});
    this.running.clear();
    this.starts.clear();
  }

  private checkerOf(root: string): Promise<TypeChecker> | undefined {
    const { running, starts } = this;
    if (running.has(root)) return running.get(root);
    const typescript = installed('typescript', root);
    const count = (starts.get(root) ?? 0) + 1;
    if (!typescript || count > MAX_STARTS) return undefined;
    const checker = TypeChecker.start(this.workspace, root, typescript);
    const forget = (): unknown => running.get(root) === checker && running.delete(root);
    checker.then(({ service }) => service.ended).then(forget, forget);
    starts.set(root, count);
    running.set(root, checker);
    return checker;
  }
}
