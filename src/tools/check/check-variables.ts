// Finds the variables of a `.ptest` file that its prompt does not take. A misspelt variable leaves the real field at its
// default, so the case tests something other than what it says.

import { dirname, resolve } from 'node:path';
import { MAX_SOURCE_SIZE } from '../../compile/source.js';
import { gatherNames } from '../../compile/syntax-tree.js';
import { shapeOf } from '../../engine/schema/shape.js';
import { nearest, suggest } from '../../model/errors/nearest.js';
import { readText } from '../../node/files/read-text.js';
import { readPrompt } from '../../node/load/read-prompt.js';
import type { Entry } from '../../node/project/catalog.js';
import type { Project } from '../../node/project/project.js';
import { promptFinder } from '../ptest/find-prompt.js';
import type { TestFile } from '../ptest/read-ptest.js';
import { allFields } from './check-fields.js';
import { codeThatReadsData } from './prose-view.js';

const FIELD = /\s*\??\.\s*([\p{ID_Continue}$]+)/uy;

/** Adds a warning to a test file's `source` for each unknown variable. `checked` is the prompts that `check` was given. */
export async function checkVariables(
  project: Project,
  tests: readonly TestFile[],
  checked: readonly string[],
): Promise<void> {
  const findPrompt = promptFinder(project, checked);
  for (const test of tests) {
    const templates = new Map(test.cases.map(({ template }) => [template.name, template]));
    const fields: (string[] | undefined)[] = [];
    for (const template of templates.values()) {
      // `promptree test` reports a prompt that is missing, and the other checks report one that is broken.
      const entry = await findPrompt(test, template).catch(() => undefined);
      fields.push(entry && (await fieldsOf(entry, project)));
    }
    // Cases may share variables through a YAML anchor, so a variable passes if any prompt of the file takes it.
    if (fields.every((one) => one !== undefined)) warnOfUnknown(test, fields.flat());
  }
}

function warnOfUnknown({ path, source, yaml: { value, offsetOf }, cases }: TestFile, fields: readonly string[]): void {
  const warn = (at: (string | number)[], problem: string, fix: string): void => {
    const start = offsetOf(['test_cases', ...at]);
    source.warn({ code: 'unknown-variable', start, end: start + String(at.at(-1)).length, problem, fix });
  };
  const given = (value as { test_cases: { variables?: object; cases?: string }[] }).test_cases;
  given.forEach(({ variables, cases: table }, index) => {
    for (const name of Object.keys(variables ?? {})) {
      if (fields.includes(name)) continue;
      const fix = suggest(name, fields) || 'Remove the variable, or use it in the prompt.';
      warn([index, 'variables', name], `The prompt has no field \`${name}\`.`, fix);
    }
    if (!table) return;
    const rows = cases.flatMap(({ row }) => (row?.site.file.path === resolve(dirname(path), table) ? row : []));
    const columns = new Set(rows.flatMap(({ values }) => Object.keys(values)));
    const asserted = new Set(rows.flatMap((row) => row.asserted));
    const missing = fields.filter((field) => !columns.has(field));
    // A table may have columns for its readers, such as an id, so only a near miss of a field counts.
    for (const column of columns)
      if (!fields.includes(column) && !asserted.has(column) && nearest(column, missing))
        warn([index, 'cases'], `The prompt has no field for the column \`${column}\`.`, suggest(column, missing));
  });
}

/** The fields that a prompt declares or reads. Undefined if it may take others, as when it hands its data on. */
async function fieldsOf({ path, prompt }: Entry, project: Project): Promise<string[] | undefined> {
  const declared = prompt.schema ? allFields(shapeOf(prompt.schema)) : [];
  if (!/\.mdx?$/i.test(path)) return prompt.schema && declared;
  const mdx = await project.graph.mdxOptions();
  const { document } = await readPrompt(path, readText(path, MAX_SOURCE_SIZE), { mdx });
  const body = codeThatReadsData(document);
  // In standard MDX, a wrapper is given all the data.
  if (!declared || !body || (mdx && (await project.components())?.wrapper)) return undefined;
  const read = body
    .flatMap((node) => gatherNames(node).references)
    .filter(({ name }) => name === 'data' || name === 'props')
    .map(({ end }) => document.source.match(FIELD, end)?.[1]);
  return read.every((name) => name !== undefined) ? [...declared, ...read] : undefined;
}
