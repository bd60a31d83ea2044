import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { nameFromPath } from '../../compile/compile.js';
import type { PromptTemplate } from '../../engine/prompt/create-prompt.js';
import type { PromptOptions } from '../../model/options/options.js';
import { pathFrom } from '../../node/files/paths.js';
import { isFile } from '../../node/files/stamp.js';
import { promptOf } from '../../node/load/prompt-of.js';
import type { Found } from '../../node/project/find-files.js';
import type { Project } from '../../node/project/project.js';
import { readTestFile, type TestFile } from '../ptest/read-ptest.js';
import { messageOf } from '../terminal/report.js';
import { type Case, casesOf, dataFilesOf } from './cases.js';
import { faultOf } from './fault.js';
import type { FormatName, Listed, Listing } from './protocol.js';

/** A prompt with all that a render of it needs, as it was between two saves. */
export interface Edition {
  listed: Listed;
  /** Absent if it failed to load. */
  loaded: { prompt: PromptTemplate; options: PromptOptions } | undefined;
  cases: Map<string, Case>;
  /** The prompt's file and those that it imports. */
  sources: string[];
}

/** A file whose loading stopped an earlier worker. It is left alone until one of its `sources` is saved. */
export interface Stuck {
  message: string;
  sources: string[];
  since: number;
}

/** How many editions of a prompt are kept, so that a few broken saves do not lose the last render that worked. */
const MAX_EDITIONS = 8;

/** The prompts of a project, kept up to date. */
export class Library {
  /** By each prompt's path as the page knows it, newest first. */
  editions = new Map<string, Edition[]>();
  private readonly stuck: ReadonlyMap<string, Stuck>;
  private readonly beforeLoading: (path: string, sources: string[]) => void;
  private readonly tests = new Map<string, { hash: string; file: TestFile }>();
  private hashes = new Map<string, string>();

  constructor(stuck: ReadonlyMap<string, Stuck>, beforeLoading: (path: string, sources: string[]) => void) {
    this.stuck = stuck;
    this.beforeLoading = beforeLoading;
  }

  /** Loads what has changed. `watch` is told of the files that it reads besides the prompts and their imports. */
  async update(project: Project, found: Found, watch: (path: string) => void): Promise<Listing> {
    this.hashes = new Map();
    const { config, graph } = project;
    const sourcesOf = (path: string): string[] => [...new Set([path, ...graph.stamps([path]).map((one) => one.path)])];
    const load = async <Loaded>(path: string | undefined, work: () => Promise<Loaded>): Promise<Loaded> => {
      const stuck = path === undefined ? undefined : this.stuck.get(path);
      stuck?.sources.forEach(watch);
      if (stuck?.sources.every((one) => isFile(one) && statSync(one).ctimeMs <= stuck.since))
        throw new Error(stuck.message);
      if (path !== undefined) this.beforeLoading(path, sourcesOf(path));
      return work();
    };
    const problems: string[] = [];
    const tests = found.tests.flatMap((path) => this.readTests(path, problems));
    const options = load(config.components, () => project.options());
    await options.catch(() => {});
    const editions = new Map<string, Edition[]>();
    for (const path of found.prompts) {
      let loaded: Edition['loaded'];
      let fault: Listed['fault'];
      try {
        loaded = { prompt: promptOf(await load(path, () => graph.file(path).ready), path), options: await options };
      } catch (error) {
        fault = faultOf(error);
      }
      const file = pathFrom(process.cwd(), path);
      const earlier = this.editions.get(file) ?? [];
      const name = loaded?.prompt.name ?? earlier[0]?.listed.name ?? nameFromPath(path);
      const dataFiles = dataFilesOf(path);
      dataFiles.forEach(watch);
      const own = tests
        .map((test) => ({ ...test, cases: test.cases.filter(({ template }) => template.name === name) }))
        .filter((test) => test.cases.length > 0);
      const sources = [path, config.components ?? []].flat().flatMap(sourcesOf);
      const inputs = [...sources, ...dataFiles, ...own.map((test) => test.path)].map((one) => this.hashOf(one));
      const version = hash(JSON.stringify([inputs, config.defaults, fault]));
      if (earlier[0]?.listed.version === version) {
        editions.set(file, earlier);
        continue;
      }
      // While a prompt is broken, its schema is not known, and the page should keep the data that it shows.
      const cases = loaded || !earlier[0] ? casesOf(loaded?.prompt, dataFiles, own) : earlier[0].cases;
      const description = String(loaded?.prompt.meta.description ?? '');
      const listed = { file, name, description, cases: [...cases.keys()], version, fault };
      const kept = earlier.filter((one) => one.loaded).slice(0, MAX_EDITIONS - 1);
      editions.set(file, [{ listed, loaded, cases, sources }, ...kept]);
    }
    this.editions = editions;
    const { format = 'xml', maxTokens } = config.defaults;
    const prompts = [...editions.values()].map(([latest]) => latest!.listed);
    return { prompts, format: format as FormatName, maxTokens, problems };
  }

  private readTests(path: string, problems: string[]): TestFile[] {
    try {
      if (this.tests.get(path)?.hash !== this.hashOf(path))
        this.tests.set(path, { hash: this.hashOf(path), file: readTestFile(path) });
      return [this.tests.get(path)!.file];
    } catch (error) {
      problems.push(messageOf(error));
      return [];
    }
  }

  /** Versions go by content, so that a save that changes nothing does not replace the render to compare with. */
  private hashOf(path: string): string {
    if (!this.hashes.has(path)) {
      try {
        this.hashes.set(path, hash(readFileSync(path)));
      } catch {
        // Loading it says what is wrong.
        this.hashes.set(path, '');
      }
    }
    return this.hashes.get(path)!;
  }
}

function hash(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('base64url');
}
