import { PromptError } from '../../model/errors/prompt-error.js';
import { writeWarningOnce } from '../../model/errors/warning.js';
import { pathFrom } from '../../node/files/paths.js';
import { reportWarnings } from '../../node/files/read-data.js';
import type { Project } from '../../node/project/project.js';
import { promptFinder } from './find-prompt.js';
import { numberRepeats, type Provider, readTestFile, type TestCase, type TestFile } from './read-ptest.js';
import { type Outcome, runCase } from './run-case.js';

/** One case of a `.ptest` file, with one provider. */
export interface PromptTest {
  /** The file, the case and the provider. */
  name: string;
  /** Rejects with a `PromptError` that lists every assertion that failed. */
  run(): Promise<void>;
}

/** The same, with all that the command line reports. */
export interface LoadedTest {
  name: string;
  file: string;
  /** Nothing for a file that cannot be read. */
  case: string | undefined;
  /** The provider and its model. Nothing for `mock`. */
  provider: string | undefined;
  /** Runs it, and never rejects. */
  outcome(onReply?: () => void): Promise<Outcome>;
}

/** How `.ptest` files are run. */
export interface PromptTestOptions {
  /** Stores the prompts as the new snapshots. */
  update?: boolean | undefined;
  /** Asks this provider in place of each file's own. `mock` asks none. */
  provider?: string | undefined;
  model?: string | undefined;
  /** An OpenAI-compatible address for every provider. */
  baseUrl?: string | undefined;
  /** How many seconds a model may take. Default 60. */
  timeout?: number | undefined;
  /** How many times a model is asked for each case, in place of the files' own `repeat`. */
  repeat?: number | undefined;
  /** The share of a case's replies that must pass, in place of the files' own `threshold`. */
  threshold?: number | undefined;
}

/** The tests under some paths. A file that cannot be read gives one test, which fails. */
export async function loadTests(
  project: Project,
  paths: readonly string[],
  options: PromptTestOptions,
): Promise<LoadedTest[]> {
  checkRepeatOptions(options);
  const found = project.find(paths);
  if (found.tests.length === 0) {
    const fix = 'Write one beside a prompt, or run `promptree create NAME`.';
    throw new PromptError('file', 'There are no .ptest files to run.', { fix });
  }
  const findPrompt = promptFinder(project, found.prompts);
  return found.tests.flatMap((path): LoadedTest[] => {
    const shown = pathFrom(process.cwd(), path);
    try {
      const file = readTestFile(path);
      reportWarnings(file.source, writeWarningOnce);
      return file.cases.flatMap((testCase) => {
        const providers = providersOf(file, testCase, options);
        const labels = numberRepeats(
          providers.map((one) => [one?.name ?? 'mock', one?.model].filter(Boolean).join(' ')),
        );
        return providers.map((provider, index) => ({
          name: `${shown} > ${testCase.name}${provider ? ` [${labels[index]}]` : ''}`,
          file: shown,
          case: testCase.name,
          provider: provider && labels[index],
          outcome: (onReply) =>
            findPrompt(file, testCase.template)
              .then(({ prompt }) => runCase(project, prompt, file, testCase, provider, { ...options, onReply }))
              .catch(failedWith),
        }));
      });
    } catch (error) {
      return [
        { name: shown, file: shown, case: undefined, provider: undefined, outcome: async () => failedWith(error) },
      ];
    }
  });
}

function checkRepeatOptions({ repeat = 1, threshold = 1 }: PromptTestOptions): void {
  if (Number.isInteger(repeat) && repeat >= 1 && threshold > 0 && threshold <= 1) return;
  throw new PromptError('invalid-option', '`repeat` must be 1 or more, and `threshold` above 0 and at most 1.', {
    fix: 'For four replies in five, give a repeat of 5 and a threshold of 0.8.',
  });
}

function failedWith(error: unknown): Outcome {
  return { error, checked: undefined, runs: [], skipped: 0 };
}

function providersOf(
  file: TestFile,
  { options }: TestCase,
  { provider, model, baseUrl }: PromptTestOptions,
): (Provider | undefined)[] {
  const named = provider === undefined ? file.providers : file.providers.filter(({ name }) => name === provider);
  const chosen: Provider[] = named.length ? named : [{ name: provider ?? 'mock' }];
  return chosen.map((one) =>
    one.name === 'mock'
      ? undefined
      : { ...one, ...options, model: model ?? options.model ?? one.model, base_url: baseUrl ?? one.base_url },
  );
}
