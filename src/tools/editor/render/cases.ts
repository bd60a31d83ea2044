import { dirname } from 'node:path';
import { casesOf, dataFilesOf } from '../../preview/cases.js';
import { readTestFile, type TestFile } from '../../ptest/read-ptest.js';
import { nameOf } from '../workspace/check-name.js';
import type { Analysis, Workspace } from '../workspace/workspace.js';

/** Where a prompt's cases come from. */
export interface CaseFiles {
  dataFiles: string[];
  /** Each test file with only this prompt's cases. It is sent to another process, so it holds plain data alone. */
  tests: Pick<TestFile, 'path' | 'cases'>[];
}

/** The files that give a prompt its cases: the same as in the preview. */
export function caseFilesOf({ path, document, settings }: Analysis, workspace: Workspace): CaseFiles {
  const name = nameOf(path, document.frontMatter.meta);
  const { prompts } = settings.config;
  const folders = prompts.some((folder) => path.startsWith(folder)) ? prompts : [dirname(path), ...prompts];
  const tests = workspace.find(folders).tests.flatMap((test) => {
    const file = workspace.remember(`test ${test}`, () => {
      workspace.files.watch(test);
      try {
        return readTestFile(test);
      } catch {
        // It is reported when it is opened.
        return undefined;
      }
    });
    const cases = file?.cases.filter(({ template }) => template.name === name) ?? [];
    return cases.length > 0 ? { path: test, cases } : [];
  });
  return { dataFiles: dataFilesOf(path), tests };
}

/** The names of a prompt's cases. There is always one. */
export function caseNames({ dataFiles, tests }: CaseFiles): string[] {
  return [...casesOf(undefined, dataFiles, tests).keys()];
}
