import { MAX_SOURCE_SIZE } from '../../compile/source.js';
import type { PromptTemplate } from '../../engine/prompt/create-prompt.js';
import { outputShapeOf } from '../../engine/schema/shape.js';
import type { JsonSchema } from '../../model/messages/messages.js';
import type { Components } from '../../model/options/options.js';
import { readText } from '../../node/files/read-text.js';
import type { Project } from '../../node/project/project.js';
import { checkStandard } from './check-standard.js';
import { type CheckedFile, checkText } from './check-text.js';
import { type Finding, fromError } from './finding.js';

export type { CheckedFile };

/** Loads one `.mdx` or `.md` file, checks it in every way that needs no TypeScript, and adds what it finds. */
export async function checkFile(
  path: string,
  { graph }: Project,
  shared: Components,
  findings: Finding[],
): Promise<CheckedFile | undefined> {
  const text = readText(path, MAX_SOURCE_SIZE);
  let exportedShape: JsonSchema | undefined;
  const failures: Finding[] = [];
  try {
    const { schema } = (await graph.file(path).ready).default as PromptTemplate;
    // What a prompt reads is its schema's output, which a transform can make unlike the input.
    exportedShape = schema && outputShapeOf(schema);
  } catch (error) {
    failures.push(fromError(error, path));
  }
  const sharedNames = Object.keys(shared).filter((name) => shared[name] != null);
  const surroundings = { host: graph.host, sharedNames, exportedShape };
  const mdx = await graph.mdxOptions();
  const checked = await (mdx ? checkStandard(path, text, mdx, surroundings) : checkText(path, text, surroundings));
  for (const one of [...checked.findings, ...failures]) findings.push(one);
  return checked.file;
}
