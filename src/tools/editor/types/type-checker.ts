import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { CompletionItem } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Emitted } from '../../../compile/code.js';
import { importPath } from '../../../node/files/paths.js';
import { isUsersFile } from '../../../node/load/script-imports.js';
import { compilerOptions, typeFinding } from '../../check/check-types.js';
import {
  type CopiedSpan,
  copiedSpans,
  generatedOffset,
  originalEnd,
  originalOffset,
} from '../../check/copied-spans.js';
import type { Finding } from '../../check/finding.js';
import { RUNTIME_TYPES } from '../../check/typed-module.js';
import { moduleOf } from '../workspace/module-of.js';
import { positionsOf } from '../workspace/positions.js';
import type { Analysis, Workspace } from '../workspace/workspace.js';
import { startNative } from './native-service.js';
import { startTsserver } from './tsserver-service.js';
import type { Declared, TypeService } from './type-service.js';

/** The module that TypeScript has for a prompt. */
interface Module extends Emitted {
  path: string;
  analysis: Analysis;
  spans: CopiedSpan[];
}

const PROMPT = /\.mdx?$/i;

/**
 * A project's own TypeScript, kept running over the same modules that `promptree check` writes. They stay in memory.
 * Only their tsconfig.json and empty files are on the disk, in a folder from which the project's packages can be imported.
 */
export class TypeChecker {
  readonly service: TypeService;
  private readonly workspace: Workspace;
  private readonly folder: string;
  /** The prompts that have had a module. Each is named for its index. */
  private readonly prompts: string[] = [];
  private readonly modules = new Map<string, Module>();
  private readonly written = new Map<string, string>();
  private turn: Promise<unknown> = Promise.resolve();

  private constructor(workspace: Workspace, folder: string, service: TypeService) {
    this.workspace = workspace;
    this.folder = folder;
    this.service = service;
  }

  /** Starts the TypeScript that is installed in a folder. */
  static async start(workspace: Workspace, root: string, typescript: string): Promise<TypeChecker> {
    const folder = join(root, 'node_modules/.cache/promptree');
    mkdirSync(folder, { recursive: true });
    const tsconfig = JSON.stringify({ compilerOptions: compilerOptions(root), files: ['index.d.ts'] });
    ensureFile(join(folder, 'tsconfig.json'), tsconfig);
    ensureFile(join(folder, 'index.d.ts'), '');
    ensureFile(join(folder, 'runtime.d.ts'), RUNTIME_TYPES);
    const start = existsSync(join(typescript, 'lib/tsserver.js')) ? startTsserver : startNative;
    return new TypeChecker(workspace, folder, await start(typescript, root));
  }

  /** The type errors in a prompt. While it is busy, edits pile up, so one that `isStale` by its turn is passed over. */
  async findings(analysis: Analysis, isStale: () => boolean): Promise<Finding[]> {
    await this.turn;
    if (isStale()) return [];
    const found = await this.withModule(analysis, async (module) =>
      (await this.service.faults(module.path)).flatMap((fault) => {
        const [start, end] = [originalOffset(module, fault.start), originalEnd(module.spans, fault)];
        return typeFinding(analysis.file!, end > start ? { start, end } : start, fault.code, fault.message);
      }),
    );
    return found ?? [];
  }

  /** The type and doc comment of the name at an offset, as markdown. */
  describe(analysis: Analysis, offset: number): Promise<string | undefined> {
    return this.at(analysis, offset, (path, place) => this.service.describe(path, place));
  }

  /** What the name at an offset could be instead. */
  async members(analysis: Analysis, offset: number): Promise<CompletionItem[]> {
    return (await this.at(analysis, offset, (path, place) => this.service.members(path, place))) ?? [];
  }

  /** Where the name at an offset is declared. */
  async definitions(analysis: Analysis, offset: number): Promise<Declared[]> {
    const found = await this.at(analysis, offset, async (path, place) =>
      (await this.service.definitions(path, place)).flatMap((one) => this.outsideModules(one)),
    );
    return found ?? [];
  }

  /** A place in a module is given as the place in its prompt, if it has one. */
  private outsideModules(declared: Declared): Declared[] {
    if (dirname(declared.path) !== this.folder) return [declared];
    const module = [...this.modules.values()].find(({ path }) => path === declared.path);
    if (!module) return [];
    const offset = TextDocument.create('', '', 0, module.code).offsetAt(declared.start);
    if (!module.spans.some(({ generated, length }) => generated <= offset && offset < generated + length)) return [];
    const start = positionsOf(module.analysis).position(originalOffset(module, offset));
    return [{ path: module.analysis.path, start, end: start }];
  }

  private at<Answer>(
    analysis: Analysis,
    offset: number,
    ask: (path: string, offset: number) => Promise<Answer>,
  ): Promise<Answer | undefined> {
    return this.withModule(analysis, async ({ path, spans }) => {
      const place = generatedOffset(spans, offset);
      return place === undefined ? undefined : ask(path, place);
    });
  }

  /** One thing is asked at a time, since completion gives TypeScript a mended text that nothing else should see. */
  private withModule<Answer>(
    analysis: Analysis,
    ask: (module: Module) => Promise<Answer>,
  ): Promise<Answer | undefined> {
    const answer = this.turn.then(async () => {
      if (!analysis.file) return undefined;
      await this.writeWithImports(analysis);
      return ask(this.modules.get(analysis.path)!);
    });
    this.turn = answer.catch(() => {});
    return answer;
  }

  private async writeWithImports(first: Analysis): Promise<void> {
    const { workspace, prompts } = this;
    const reached = new Set([first.path]);
    const scripts = [first.settings.config.components ?? []].flat();
    const texts = new Map<string, string>();
    for (const path of reached) {
      const analysis = path === first.path ? first : await workspace.analyse(path);
      // While an import does not compile, its last module stands for it.
      if (!analysis.file) continue;
      for (const imported of analysis.file.imports.values()) {
        if (PROMPT.test(imported)) reached.add(imported);
        else if (isUsersFile(imported)) scripts.push(imported);
      }
      if (this.modules.get(path)?.analysis === analysis) continue;
      const name = this.nameOf(path);
      const specifierOf = (other: string): string =>
        PROMPT.test(other) ? `./${this.nameOf(other)}.jsx` : importPath(this.folder, other);
      const module = moduleOf(analysis, `./${name}-types.js`, specifierOf);
      const spans = copiedSpans(module, analysis.document.source.text);
      this.modules.set(path, { ...module, path: join(this.folder, `${name}.jsx`), analysis, spans });
      texts.set(`${name}-types.d.ts`, module.declarations).set(`${name}.jsx`, module.code);
    }
    // Reading them is what has them watched.
    await workspace.reachedFrom(scripts);
    const present = prompts.flatMap((path, index) => (this.modules.has(path) ? index : []));
    const index = present.map((name) => `/// <reference path="${name}.jsx" />\n`).join('');
    for (const [name, text] of [['index.d.ts', index] as const, ...texts]) {
      if (this.written.get(name) === text) continue;
      this.written.set(name, text);
      await this.service.write(join(this.folder, name), text);
    }
  }

  private nameOf(path: string): number {
    if (this.prompts.includes(path)) return this.prompts.indexOf(path);
    const name = this.prompts.push(path) - 1;
    // tsserver remembers that an import led nowhere, even once the module is in its memory.
    for (const file of [`${name}.jsx`, `${name}-types.d.ts`]) ensureFile(join(this.folder, file), '');
    return name;
  }
}

/** Leaves a file alone if it is right already, since another editor's server may be reading it. */
function ensureFile(path: string, text: string): void {
  if (!existsSync(path) || readFileSync(path, 'utf8') !== text) writeFileSync(path, text);
}
