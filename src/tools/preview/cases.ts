import { basename, dirname, join } from 'node:path';
import { toYaml } from '#yaml';
import type { PromptTemplate } from '../../engine/prompt/create-prompt.js';
import { shapeOf } from '../../engine/schema/shape.js';
import { MAX_DATA_SIZE, parseData } from '../../node/files/read-data.js';
import { readText } from '../../node/files/read-text.js';
import { isFile } from '../../node/files/stamp.js';
import type { TestFile } from '../ptest/read-ptest.js';
import { dataOf } from '../ptest/rows.js';
import { skeletonOf } from './skeleton.js';

type Data = Record<string, unknown>;

/** One set of data for a prompt. */
export interface Case {
  /** The data as the editor shows it. */
  text(): string;
  /** The data. `warn` is given each warning about its YAML. */
  data(warn?: (warning: string) => void): Promise<Data>;
}

/** The data files beside a prompt: `NAME.data.yaml`, `.yml` or `.json`. */
export function dataFilesOf(path: string): string[] {
  const name = basename(path).replace(/(\.prompt)?\.\w+$/, '');
  return ['yaml', 'yml', 'json'].map((ending) => join(dirname(path), `${name}.data.${ending}`)).filter(isFile);
}

/** A prompt's cases by name: its data files, then those of its tests. With neither, one made from its schema. */
export function casesOf(
  prompt: PromptTemplate | undefined,
  dataFiles: readonly string[],
  tests: readonly Pick<TestFile, 'path' | 'cases'>[],
): Map<string, Case> {
  const cases = new Map(dataFiles.map((path) => [basename(path), fileCase(path)]));
  for (const { path, cases: given } of tests) {
    for (const one of given)
      cases.set(
        cases.has(one.name) ? `${one.name} (${basename(path)})` : one.name,
        valueCase(dataOf(one, prompt?.schema)),
      );
  }
  if (cases.size === 0) cases.set('defaults', valueCase(skeletonOf(shapeOf(prompt?.schema))));
  return cases;
}

function valueCase(data: Data): Case {
  return { text: () => (Object.keys(data).length ? `${toYaml(data)}\n` : ''), data: async () => data };
}

/** The text is read now, so that the case can still be rendered as it was once the file has been saved again. */
function fileCase(path: string): Case {
  let text: string;
  try {
    text = readText(path, MAX_DATA_SIZE);
  } catch (error) {
    return { text: () => '', data: () => Promise.reject(error) };
  }
  return textCase(path, text);
}

/** A case whose data is parsed from JSON or YAML, once. Errors call the text `name`. */
export function textCase(name: string, text: string): Case {
  const warnings: string[] = [];
  let parsed: Promise<Data> | undefined;
  return {
    text: () => text,
    async data(warn) {
      parsed ??= parseData(name, text, (warning) => warnings.push(warning));
      const data = await parsed;
      for (const warning of warnings) warn?.(warning);
      return data;
    },
  };
}
