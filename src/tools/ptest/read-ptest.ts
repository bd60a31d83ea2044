import { dirname, resolve } from 'node:path';
import { nameFromPath } from '../../compile/compile.js';
import { parseYaml } from '../../compile/parse-yaml.js';
import { Source } from '../../compile/source.js';
import { checkOptions } from '../../engine/render/check-options.js';
import { locate } from '../../model/errors/prompt-error.js';
import type { PromptOptions } from '../../model/options/options.js';
import type { Site } from '../../model/tree/site.js';
import { MAX_YAML_SIZE } from '../../node/files/read-data.js';
import { readText } from '../../node/files/read-text.js';
import { type Path, RecordReader } from '../../node/files/record-reader.js';
import type { Defaults } from '../../node/project/config.js';
import { CASE_KEYS, FILE_KEYS, OPTION_KEYS, PROVIDER_KEYS, RENDER_KEYS } from './keys.js';
import { type Assertion, readAssertion } from './read-assertion.js';
import { type CaseRow, rowsOfCase } from './rows.js';

/** Which model is asked, and how. */
export interface ModelOptions {
  model?: string | undefined;
  temperature?: number | undefined;
  max_tokens?: number | undefined;
}

/** A model to ask. The name `mock` asks none. */
export interface Provider extends ModelOptions {
  name: string;
  base_url?: string | undefined;
  site?: Site | undefined;
}

/** How often a model is asked, and what share of its replies must pass. */
export interface Repeats {
  repeat?: number | undefined;
  threshold?: number | undefined;
}

/** The render options of a case. */
export type CaseRenderOptions = Defaults & Pick<PromptOptions, 'without' | 'replace' | 'append'>;

/** One set of data, and what must hold with it. */
export interface TestCase extends Repeats {
  name: string;
  /** The prompt's name: the case's own `template`, the file's, or else the test file's name. */
  template: { name: string; site: Site };
  /** The data is these and the row together: see `dataOf`. */
  variables: Record<string, unknown>;
  /** Present if the case is one row of a table. */
  row?: CaseRow;
  /** Laid over the config's. */
  render: CaseRenderOptions;
  /** Laid over each provider's. */
  options: ModelOptions;
  assertions: Assertion[];
  site: Site;
}

/** A `.ptest` file. */
export interface TestFile {
  path: string;
  providers: Provider[];
  cases: TestCase[];
  /** The file's text, with a warning for each value that a `#` may have cut short. */
  source: Source;
  /** The file as plain data, with the place of each value in `source`. */
  yaml: ReturnType<typeof parseYaml>;
}

interface Shared extends Repeats {
  template?: string;
  render?: object;
}

interface GivenCase extends Shared {
  name: unknown;
  cases?: string;
  variables?: Record<string, unknown>;
  options?: object;
  assertions?: unknown[];
}

/** Reads a `.ptest` file. A key that it does not know is an error, since a misspelt assertion would always pass. */
export function readTestFile(path: string, text = readText(path, MAX_YAML_SIZE)): TestFile {
  const source = new Source(path, text);
  const yaml = parseYaml(source, 'invalid-test');
  for (const warning of yaml.warnings) source.warn(warning);
  const reader = new RecordReader(source, 'invalid-test', yaml.offsetOf);
  type GivenFile = Shared & { providers?: unknown[]; test_cases: unknown[] };
  const file = reader.read<GivenFile>(yaml.value, [], FILE_KEYS, ['test_cases']);
  if (file.test_cases.length === 0) throw reader.error(['test_cases'], 'There are no test cases.', 'Add one.');
  const fileRender = readRender(reader, file.render, ['render']);
  checkRepeats(reader, file, []);

  const cases = file.test_cases.flatMap((given, index): TestCase[] => {
    const at = ['test_cases', index];
    const own = reader.read<GivenCase>(given, at, CASE_KEYS, ['name']);
    checkRepeats(reader, own, at);
    const assertions = (own.assertions ?? []).flatMap((one, place) =>
      readAssertion(reader, yaml.textOf, one, [...at, 'assertions', place]),
    );
    const testCase: Omit<TestCase, 'assertions'> = {
      name: String(own.name),
      template: {
        name: own.template ?? file.template ?? nameFromPath(path),
        site: reader.site(own.template ? [...at, 'template'] : ['template']),
      },
      variables: own.variables ?? {},
      render: { ...fileRender, ...readRender(reader, own.render, [...at, 'render']) },
      options: reader.read(own.options ?? {}, [...at, 'options'], OPTION_KEYS),
      repeat: own.repeat ?? file.repeat,
      threshold: own.threshold ?? file.threshold,
      site: reader.site(at),
    };
    const table = own.cases === undefined ? undefined : resolve(dirname(path), own.cases);
    return rowsOfCase(table, assertions, reader.site([...at, 'cases'])).map((part) => ({
      ...testCase,
      ...(part.row && { name: `${testCase.name}, line ${part.row.site.line}`, site: part.row.site }),
      ...part,
    }));
  });
  const providers = (file.providers ?? []).map((given, index): Provider => {
    const at = ['providers', index];
    const provider = reader.read<Provider>(typeof given === 'string' ? { name: given } : given, at, PROVIDER_KEYS, [
      'name',
    ]);
    return { ...provider, site: reader.site(at) };
  });
  const numbered = numberRepeats(cases.map(({ name }) => name));
  return { path, source, yaml, providers, cases: cases.map((one, index) => ({ ...one, name: numbered[index]! })) };
}

/** Names in which the second of a kind ends in `(2)`. */
export function numberRepeats(names: readonly string[]): string[] {
  const counts = new Map<string, number>();
  return names.map((name) => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count > 1 ? `${name} (${count})` : name;
  });
}

function readRender(reader: RecordReader, given: object | undefined, at: Path): CaseRenderOptions {
  const render = reader.read<CaseRenderOptions>(given ?? {}, at, RENDER_KEYS);
  for (const [name, value] of Object.entries(render)) {
    try {
      if (name !== 'tokenizer') checkOptions({ [name]: value });
    } catch (error) {
      throw locate(error, reader.site([...at, name]));
    }
  }
  return render;
}

function checkRepeats(reader: RecordReader, { repeat = 1, threshold = 1 }: Repeats, at: Path): void {
  if (repeat < 1) throw reader.error([...at, 'repeat'], '`repeat` is less than 1.', 'Write it as in repeat: 5.');
  if (threshold > 0 && threshold <= 1) return;
  const fix = 'Give the share of the replies that must pass, as in threshold: 0.8.';
  throw reader.error([...at, 'threshold'], '`threshold` must be above 0 and at most 1.', fix);
}
