import type { Document } from '../../../compile/parse.js';
import { suggest } from '../../../model/errors/nearest.js';
import { estimateTokens } from '../../../model/text/estimate-tokens.js';
import { plural } from '../../terminal/output.js';
import { type Section, sectionsOf } from '../features/outline.js';
import type { Analysis, Workspace } from '../workspace/workspace.js';
import { caseFilesOf, caseNames } from './cases.js';
import type { Rendered } from './protocol.js';
import { renderApart } from './render-apart.js';
import type { SectionCount } from './render-here.js';

/** A prompt's last render. */
interface Last {
  text: string;
  rendered: Rendered;
  /** The count for each section, by its key. */
  labels: Map<string, string>;
}

/** Renders prompts when the user asks, and keeps the token counts for as long as they hold. */
export class Renders {
  private readonly workspace: Workspace;
  private readonly last = new Map<string, Last>();

  constructor(workspace: Workspace) {
    this.workspace = workspace;
  }

  /** The names of a prompt's cases, each with the prompt's tokens if it has been rendered with it as it now stands. */
  cases(analysis: Analysis): { name: string; total: string | undefined }[] {
    const last = this.last.get(analysis.path);
    const rendered = last?.text === analysis.text ? last.rendered : undefined;
    return caseNames(caseFilesOf(analysis, this.workspace)).map((name) => ({
      name,
      total: rendered?.case === name ? tokensText(rendered.tokens, rendered.estimated) : undefined,
    }));
  }

  /** Renders a prompt with a case: by default the last one used, or else its first. This alone runs its code. */
  async render(analysis: Analysis, wanted: string | undefined): Promise<Rendered> {
    const { path, text, settings, document } = analysis;
    const files = caseFilesOf(analysis, this.workspace);
    const names = caseNames(files);
    const caseName = wanted ?? names.find((name) => name === this.last.get(path)?.rendered.case) ?? names[0]!;
    if (!names.includes(caseName)) throw new Error(`There is no case named "${caseName}". ${suggest(caseName, names)}`);
    const outcome = await renderApart({ ...files, path, text, caseName }, settings.config.root);
    if ('error' in outcome) throw new Error(outcome.error);
    const { rendered, counts } = outcome;
    const byOffset = new Map(counts.map((count) => [document.source.offset(count), count]));
    const whole = startOfWhole(document);
    const labels = [...keyedSections(analysis)].flatMap(([key, { start }]): [string, string][] => {
      if (byOffset.has(start)) return [[key, labelOf(byOffset.get(start)!, rendered.estimated)]];
      return start === whole ? [[key, tokensText(rendered.tokens, rendered.estimated)]] : [];
    });
    this.last.set(path, { text, rendered, labels: new Map(labels) });
    return rendered;
  }

  /** What to show beside each section: its tokens in the last render until it is edited, or else those of its prose. */
  counts(analysis: Analysis): { section: Section; label: string }[] {
    const { source, tokens } = analysis.document;
    const { labels } = this.last.get(analysis.path) ?? {};
    // The tokens of prose before each offset at which a token ends.
    const before = new Map<number, number>();
    let sum = 0;
    for (const token of tokens) {
      before.set(token.start, sum);
      if (token.type === 'text')
        sum += estimateTokens(source.text.slice(token.start, token.end).replace(/\s+/g, ' ').trim());
      before.set(token.end, sum);
    }
    return [...keyedSections(analysis)].flatMap(([key, section]) => {
      if (labels?.has(key)) return { section, label: labels.get(key)! };
      const prose = Math.round(before.get(section.end)! - before.get(section.start)!);
      const isLong = source.position(section.end).line > source.position(section.head.end).line;
      return isLong && prose > 0 ? { section, label: `${tokensText(prose, true)} of prose` } : [];
    });
  }

  forget(path: string): void {
    this.last.delete(path);
  }
}

/** The elements among the sections, each by its text and how many before it have the same. An edit elsewhere keeps the key. */
function keyedSections({ document }: Analysis): Map<string, Section> {
  const keyed = new Map<string, Section>();
  const seen = new Map<string, number>();
  const visit = (section: Section): void => {
    if (section.level === undefined) {
      const text = document.source.text.slice(section.start, section.end);
      seen.set(text, (seen.get(text) ?? 0) + 1);
      keyed.set(`${seen.get(text)} ${text}`, section);
    }
    section.children.forEach(visit);
  };
  sectionsOf(document).forEach(visit);
  return keyed;
}

/** Where the component starts that holds all that a prompt prints, if one does. `<Prompt>` makes no section of its own. */
function startOfWhole({ source, content, statements }: Document): number | undefined {
  const hasLayout = statements.some(({ program }) =>
    program.body.some(({ type }) => type === 'ExportDefaultDeclaration'),
  );
  const printed = content.filter(
    ({ type, start, end }) => type !== 'comment' && type !== 'statement' && source.text.slice(start, end).trim(),
  );
  return printed.length === 1 && !hasLayout ? printed[0]!.start : undefined;
}

function labelOf({ tokens, scope, statuses }: SectionCount, estimated: boolean): string {
  const { included = 0, shortened = 0, dropped = 0 } = statuses;
  const printed = included + shortened;
  if (printed === 0) return dropped ? 'dropped by the budget' : 'prints nothing';
  const notes = [scope, shortened && 'shortened', dropped && `${dropped} dropped`].filter(Boolean);
  return [`${tokensText(tokens, estimated)}${printed > 1 ? ` in ${printed}` : ''}`, ...notes].join(', ');
}

function tokensText(tokens: number, estimated: boolean): string {
  return `${estimated ? '~' : ''}${plural(tokens, 'token')}`;
}
