import type { PromptTemplate } from '../../engine/prompt/create-prompt.js';
import { detailsOf, locate, PromptError } from '../../model/errors/prompt-error.js';
import type { Project } from '../../node/project/project.js';
import { askModel } from './ask-model.js';
import { failureOf, type Subject } from './assertions.js';
import type { PromptTestOptions } from './load-tests.js';
import type { Provider, TestCase, TestFile } from './read-ptest.js';
import { compareSnapshot, snapshotPath } from './snapshot.js';

/** Renders a case, asks the provider if there is one, and throws one error for all that does not hold. */
export async function runCase(
  project: Project,
  prompt: PromptTemplate,
  file: TestFile,
  testCase: TestCase,
  provider: Provider | undefined,
  { update = false, timeout = 60 }: PromptTestOptions,
): Promise<void> {
  const options = await project.options();
  const result = await prompt
    .renderWithMeta(structuredClone(testCase.variables), options)
    .catch((error: PromptError) => {
      // Data that fails the schema is the case's fault, and not the prompt's.
      if (error.code !== 'invalid-data' || error.line !== 1) throw locate(error, testCase.site);
      throw new PromptError(error.code, error.problem, { ...detailsOf(error), site: testCase.site });
    });
  const reply = provider && (await askModel(result, provider, timeout));
  const subject: Subject = {
    result,
    reply,
    tokenizer: options.tokenizer,
    compareSnapshot: () => compareSnapshot(snapshotPath(file, testCase), result.text, update),
  };
  const failed = testCase.assertions.flatMap((assertion) => {
    const problem = failureOf(assertion, subject);
    return problem === undefined ? [] : { ...assertion, problem };
  });
  const missing = result.constraints.mustInclude.filter(
    (term) => reply?.toLowerCase().includes(term.toLowerCase()) === false,
  );
  if (failed.length + missing.length === 0) return;
  const problems = [
    ...failed.map(({ site, problem }, index) => (index ? `Line ${site.line}: ${problem}` : problem)),
    ...missing.map((term) => `The reply lacks ${JSON.stringify(term)}, which <MustInclude> asks for.`),
  ];
  if (missing.length || failed.some(({ type }) => /contains|matches/.test(type)))
    problems.push(excerpt(reply, result.text));
  const { file: source, ...place } = failed[0]?.site ?? testCase.site;
  const fix = failed.some(({ type }) => type === 'snapshot')
    ? 'If the prompt is right, run `promptree test --update`.'
    : undefined;
  throw new PromptError('test-failed', problems.join('\n'), { site: { file: { path: source.path }, ...place }, fix });
}

function excerpt(reply: string | undefined, prompt: string): string {
  const lines = (reply ?? prompt).split('\n');
  const shown = lines.slice(0, 30).map((line) => `  | ${line.length > 200 ? `${line.slice(0, 200)}…` : line}`);
  if (lines.length > shown.length) shown.push(`  … and ${lines.length - shown.length} more lines`);
  return `The ${reply === undefined ? 'prompt' : 'reply'} was:\n${shown.join('\n')}`;
}
