import type { RenderResult } from '../../engine/render/result.js';
import { explainCacheMiss } from '../../providers/cache/explain-cache-miss.js';
import type { TestCase, TestFile } from './read-ptest.js';

/** Whether a case has the assertion `stable_prefix`. */
export function assertsStablePrefix({ assertions }: TestCase): boolean {
  return assertions.some(({ type }) => type === 'stable_prefix');
}

/**
 * What is wrong, if a case does not share its cached prefix. The case is compared with the first case of its prompt
 * that has the assertion. If no other case has the assertion, the case is compared with every case of its prompt.
 * The first case is compared with a second render of itself, which finds random values.
 */
export async function unstablePrefix(
  file: TestFile,
  testCase: TestCase,
  result: RenderResult,
  render: (other: TestCase) => Promise<RenderResult>,
): Promise<string | undefined> {
  const ofPrompt = file.cases.filter(({ template }) => template.name === testCase.template.name);
  const asserting = ofPrompt.filter(assertsStablePrefix);
  const isAlone = asserting.length === 1;
  for (const other of isAlone ? ofPrompt : asserting.slice(0, 1)) {
    const name = other === testCase ? 'a second render of this case' : `the case "${other.name}"`;
    const theirs = await render(other).catch(() => undefined);
    if (!theirs) return `The cached prefix cannot be compared with ${name}, which does not render.`;
    const miss = isAlone ? explainCacheMiss(result, theirs) : explainCacheMiss(theirs, result);
    if (miss) return `The cached prefix differs from that of ${name}.\n${miss.message}`;
  }
  return undefined;
}
