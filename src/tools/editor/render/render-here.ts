import { type OutlineEntry, sectionOf } from '../../../engine/render/outline.js';
import { numbersAsTyped } from '../../../node/files/numbers-as-typed.js';
import type { Host } from '../../../node/load/module-graph.js';
import { promptOf } from '../../../node/load/prompt-of.js';
import { Project } from '../../../node/project/project.js';
import { scopeLabel } from '../../breakdown/breakdown.js';
import { casesOf } from '../../preview/cases.js';
import { messageOf } from '../../terminal/report.js';
import type { CaseFiles } from './cases.js';
import type { Rendered } from './protocol.js';

/** What the process that renders is asked. */
export interface RenderJob extends CaseFiles {
  path: string;
  text: string;
  caseName: string;
}

/** What the sections that one tag in the prompt made came to. */
export interface SectionCount {
  line: number;
  column: number;
  tokens: number;
  /** What makes them scopes of a budget, as in `max 500`. */
  scope: string;
  /** How many of them there were, by what became of them. */
  statuses: Partial<Record<OutlineEntry['status'], number>>;
}

/** What it answers. */
export type RenderOutcome = { rendered: Rendered; counts: SectionCount[] } | { error: string };

/** Renders a prompt's unsaved text in this process, with the settings of the working folder. This runs its code. */
export async function renderHere(host: Host, job: RenderJob): Promise<RenderOutcome> {
  const { path, caseName } = job;
  try {
    const project = await Project.open(host);
    const prompt = promptOf(await project.graph.source(path, job.text).ready, path);
    const ofData: string[] = [];
    const chosen = casesOf(prompt, job.dataFiles, job.tests).get(caseName)!;
    const data = numbersAsTyped(await chosen.data((warning) => ofData.push(warning)), prompt.schema);
    const { text, tokens, estimated, warnings, outline } = await prompt.renderWithMeta(data, await project.options());
    return {
      rendered: { case: caseName, text, tokens, estimated, warnings: [...ofData, ...warnings] },
      counts: countsOf(outline, path),
    };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

function countsOf(outline: readonly OutlineEntry[], path: string): SectionCount[] {
  const counts = new Map<string, SectionCount>();
  const enclosing: string[] = [];
  for (const entry of outline) {
    const section = sectionOf(entry);
    const site = section?.site;
    const key = site?.file.path === path ? `${site.line}:${site.column}` : '';
    enclosing.length = entry.depth;
    // A component's inner sections have its place too, and its own count holds them.
    const isCounted = key === '' || enclosing.includes(key);
    enclosing.push(key);
    if (isCounted) continue;
    const { line, column } = site!;
    const count = counts.get(key) ?? { line, column, tokens: 0, scope: scopeLabel(section), statuses: {} };
    count.statuses[entry.status] = (count.statuses[entry.status] ?? 0) + 1;
    if (entry.status !== 'dropped') count.tokens += entry.tokens;
    counts.set(key, count);
  }
  return [...counts.values()];
}
