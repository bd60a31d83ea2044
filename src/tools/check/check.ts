import type { Components } from '../../model/options/options.js';
import { loadCatalog } from '../../node/project/catalog.js';
import type { Project } from '../../node/project/project.js';
import { readTestFile } from '../ptest/read-ptest.js';
import { SHORT_PREFIX } from './check-cache.js';
import { type CheckedFile, checkFile } from './check-file.js';
import { checkPrettier } from './check-prettier.js';
import { checkScripts } from './check-script.js';
import { checkTypes } from './check-types.js';
import { checkVariables } from './check-variables.js';
import { type Finding, fromError, inOrder } from './finding.js';
import { unignoredWarnings } from './ignore.js';

/** What `promptree check` reports. */
export interface CheckResult {
  /** How many files were read. */
  files: number;
  /** False if TypeScript is not installed, or was not wanted. */
  typeChecked: boolean;
  findings: Finding[];
}

/** Checks the prompts and tests under some paths, and the prompts that they import. */
export async function check(project: Project, paths: readonly string[], withTypes: boolean): Promise<CheckResult> {
  const found = project.find(paths);
  const findings: Finding[] = [];
  const attempt = async <Result>(path: string, work: () => Result): Promise<Awaited<Result> | undefined> => {
    try {
      return await work();
    } catch (error) {
      findings.push(fromError(error, path));
      return undefined;
    }
  };
  const shared: Components = (await project.components()) ?? {};
  const queue = new Set([...found.prompts, ...found.partials]);
  const files: CheckedFile[] = [];
  for (const path of queue) {
    const file = /\.mdx?$/i.test(path) && (await attempt(path, () => checkFile(path, project, shared, findings)));
    if (!file) continue;
    files.push(file);
    for (const imported of file.imports.values()) if (/\.mdx?$/i.test(imported)) queue.add(imported);
  }
  const imported = new Set(files.flatMap(({ imports }) => [...imports.values()]));
  const scripts = [...found.prompts, ...imported, project.config.components ?? ''];
  for (const one of [
    ...(await checkScripts(scripts, imported)),
    ...(project.config.mdx ? [] : checkPrettier(project.config.root, [...queue])),
  ])
    findings.push(one);
  for (const { path, error } of (await loadCatalog(project.graph, found.prompts)).failures)
    findings.push(fromError(error, path));
  const tests = [];
  for (const path of found.tests) tests.push((await attempt(path, () => readTestFile(path))) ?? []);
  await checkVariables(project, tests.flat(), found.prompts);
  for (const { source } of tests.flat()) for (const one of unignoredWarnings(source, [])) findings.push(one);
  const ofTypes = withTypes ? checkTypes(files, project.config, shared) : undefined;
  const hasFault = (one: Finding, code: string): boolean =>
    findings.some((other) => other.code === code && other.file === one.file && other.line === one.line);
  // An import that failed is reported already, and so is the file behind one that could not be read.
  const isNews = (one: Finding): boolean =>
    !hasFault(one, 'import') && !(one.code === 'TS2307' && /\.mdx?'/.test(one.message));
  // The prompt that imports a file may put more text or tools before that file's cache mark.
  const isTrue = ({ code, file }: Finding): boolean => code !== SHORT_PREFIX || !imported.has(file);
  return {
    files: queue.size + found.tests.length,
    typeChecked: ofTypes !== undefined,
    findings: inOrder([...findings.filter(isTrue), ...(ofTypes ?? []).filter(isNews)]),
  };
}
