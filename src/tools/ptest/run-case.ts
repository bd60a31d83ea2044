import type { PromptTemplate } from '../../engine/prompt/create-prompt.js';
import type { RenderResult } from '../../engine/render/result.js';
import { detailsOf, locate, PromptError } from '../../model/errors/prompt-error.js';
import { writeWarningOnce } from '../../model/errors/warning.js';
import { mergeOptions, type PromptOptions } from '../../model/options/options.js';
import type { Site } from '../../model/tree/site.js';
import { copyOf } from '../../model/values/copy.js';
import type { Project } from '../../node/project/project.js';
import { askModel, type Reply } from './ask-model.js';
import { failureOf, type Subject } from './assertions.js';
import { checkReply } from './check-reply.js';
import type { PromptTestOptions } from './load-tests.js';
import type { Assertion } from './read-assertion.js';
import type { Provider, TestCase, TestFile } from './read-ptest.js';
import { columnWarning, dataOf } from './rows.js';
import { compareSnapshot, snapshotPath } from './snapshot.js';
import { assertsStablePrefix, unstablePrefix } from './stable-prefix.js';

/** Something that does not hold. It has no assertion if the prompt itself asks for it. */
export interface Failure {
  problem: string;
  assertion?: Assertion;
}

/** One reply of a model, and what does not hold of it. */
export interface Run {
  reply: Reply;
  parsed: unknown;
  failures: Failure[];
}

/** What came of a case. */
export interface Outcome {
  /** Why it failed, if it did. */
  error: unknown;
  /** What its assertions were held against, if it got that far. */
  checked: 'prompt' | 'reply' | undefined;
  runs: Run[];
  /** How many assertions on a field went unchecked for want of a reply. */
  skipped: number;
}

/** Renders a case, asks the provider if there is one, and gives one error for all that does not hold. */
export async function runCase(
  project: Project,
  prompt: PromptTemplate,
  file: TestFile,
  testCase: TestCase,
  provider: Provider | undefined,
  options: PromptTestOptions & { onReply: (() => void) | undefined },
): Promise<Outcome> {
  const { update = false, timeout = 60, repeat = testCase.repeat ?? 1, threshold = testCase.threshold ?? 1 } = options;
  const warning = testCase.row && columnWarning(testCase.row, prompt.schema);
  if (warning) writeWarningOnce(warning);
  const renderOptions = await renderOptionsOf(project, testCase);
  const trace = assertsStablePrefix(testCase);
  const result = await render(prompt, testCase, { ...renderOptions, trace });
  const renderOther = async (other: TestCase): Promise<RenderResult> =>
    render(prompt, other, { ...(await renderOptionsOf(project, other)), trace });
  const prefixProblem = trace ? await unstablePrefix(file, testCase, result, renderOther) : undefined;
  const onText = testCase.assertions.filter(({ field }) => field === undefined);
  const onFields = testCase.assertions.length - onText.length;
  const failuresOf = (assertions: Assertion[], reply?: string, parsed?: unknown): Failure[] => {
    const subject: Subject = {
      result,
      reply,
      parsed,
      tokenizer: renderOptions.tokenizer,
      compareSnapshot: () => compareSnapshot(snapshotPath(file, testCase), result.text, update),
      prefixProblem,
    };
    return assertions.flatMap((assertion) => {
      const problem = failureOf(assertion, subject);
      return problem === undefined ? [] : { assertion, problem };
    });
  };
  if (!provider) {
    const failures = failuresOf(onText);
    const error = failures.length ? errorFor(failures, excerpt('prompt', result.text), testCase.site) : undefined;
    return { error, checked: 'prompt', runs: [], skipped: onFields };
  }

  const runs: Run[] = [];
  const outcome = (error: unknown): Outcome => ({ error, checked: 'reply', runs, skipped: 0 });
  const exported = prompt.replySchema;
  try {
    while (runs.length < repeat) {
      const reply = await askModel(result, provider, timeout);
      options.onReply?.();
      const { parsed, isUnreadable, problems } = checkReply(reply, result, exported, onFields > 0);
      const failures = failuresOf(isUnreadable ? onText : testCase.assertions, reply.text, parsed);
      runs.push({ reply, parsed, failures: [...failures, ...problems.map((problem) => ({ problem }))] });
    }
  } catch (error) {
    // A request that fails says nothing about the model, so no threshold excuses it.
    return outcome(error);
  }
  const failed = runs.filter(({ failures }) => failures.length);
  const passed = repeat - failed.length;
  if (passed / repeat >= threshold) return outcome(undefined);
  const needed = runs.findIndex((_, index) => (index + 1) / repeat >= threshold) + 1;
  const tally = repeat > 1 ? `${passed} of ${repeat} replies passed, and ${needed} must. The first that failed:\n` : '';
  return outcome(errorFor(failed[0]!.failures, excerpt('reply', failed[0]!.reply.text), testCase.site, tally));
}

async function renderOptionsOf(project: Project, { render: { tokenizer, ...own } }: TestCase): Promise<PromptOptions> {
  const count = tokenizer && (await import('../../node/project/tokenizers.js')).TOKENIZER_BY_NAME[tokenizer];
  return mergeOptions(await project.options(), { ...own, tokenizer: count });
}

function render(prompt: PromptTemplate, testCase: TestCase, options: PromptOptions): Promise<RenderResult> {
  return prompt.renderWithMeta(copyOf(dataOf(testCase, prompt.schema)), options).catch((error: PromptError) => {
    // Data that fails the schema is the case's fault, and not the prompt's.
    if (error.code !== 'invalid-data' || error.line !== 1) throw locate(error, testCase.site);
    throw new PromptError(error.code, error.problem, { ...detailsOf(error), site: testCase.site });
  });
}

function errorFor(failures: Failure[], shown: string, caseSite: Site, tally = ''): PromptError {
  const { file, ...place } = failures[0]!.assertion?.site ?? caseSite;
  const problems = failures.map(({ assertion, problem }, index) => {
    if (index === 0 || !assertion) return problem;
    const { line, file: own } = assertion.site;
    return own.path === file.path ? `Line ${line}: ${problem}` : `${own.path}:${line}: ${problem}`;
  });
  const types = failures.map(({ assertion }) => assertion?.type);
  if (types.some((type) => type === undefined || /contains|matches|equals/.test(type))) problems.push(shown);
  const fix = types.includes('snapshot') ? 'If the prompt is right, run `promptree test --update`.' : undefined;
  return new PromptError('test-failed', tally + problems.join('\n'), {
    site: { file: { path: file.path }, ...place },
    fix,
  });
}

function excerpt(noun: string, text: string): string {
  const lines = text.split('\n');
  const shown = lines.slice(0, 30).map((line) => `  | ${line.length > 200 ? `${line.slice(0, 200)}…` : line}`);
  if (lines.length > shown.length) shown.push(`  … and ${lines.length - shown.length} more lines`);
  return `The ${noun} was:\n${shown.join('\n')}`;
}
