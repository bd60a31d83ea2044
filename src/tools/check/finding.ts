import { Source, type SourceSite, type SourceWarning, type Span, type TextEdit } from '../../compile/source.js';
import { detailsOf, locate, type PromptError } from '../../model/errors/prompt-error.js';

/** A stretch of a file. Lines and columns count from 1, columns in UTF-16 units, and the end is exclusive. */
export interface Range {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** Something that `promptree check` found. */
export interface Finding extends Range {
  file: string;
  severity: 'error' | 'warning';
  /** The code of a `PromptError`, the name of a rule, or TypeScript's number. */
  code: string;
  message: string;
  fix: string;
  /** Replacements that together carry out the fix, where it is mechanical. */
  edits?: (Range & { text: string })[];
}

/** What a place that has only a start is taken to mean: a tag's name, a hole, a string, a path, or one character. */
const WORD =
  /<\/?[\w.:-]+|\{[^{}\n]{0,200}\}|"[^"\n]{0,200}"|'[^'\n]{0,200}'|(?:import|export)\b.*|[\p{L}\p{N}_$]+|(.)\1*/uy;

/** A file's `Source`, so that its lines are counted once however many findings it has. */
const sources = new WeakMap<SourceSite['file'], Source>();

/** An error at a place. If the place has no end, it covers the word that starts there. */
export function finding(site: SourceSite, code: string, message: string, fix: string): Finding {
  const { file, line, column, edits } = site;
  const source = sources.get(file) ?? new Source(file.path, file.source ?? '');
  sources.set(file, source);
  const end = site.end ?? { line, column: column + (source.match(WORD, source.offset(site))?.[0].length ?? 0) };
  const range = { line, column, endLine: end.line, endColumn: end.column };
  const toEdit = (edit: TextEdit) => ({ ...rangeOf(source, edit), text: edit.text });
  return {
    file: file.path,
    ...range,
    severity: 'error',
    code,
    message,
    fix,
    ...(edits && { edits: edits.map(toEdit) }),
  };
}

/** A warning about a source, as a finding. */
export function fromWarning(source: Source, warning: SourceWarning): Finding {
  const { code, problem, fix, severity = 'warning' } = warning;
  return { ...finding(source.site(warning), code, problem, fix), severity };
}

/** What reading or loading a file threw, as a finding. */
export function fromError(thrown: unknown, path: string): Finding {
  const top = { file: { path }, line: 1, column: 1 };
  const error = locate(thrown, top) as PromptError;
  return finding(detailsOf(error)?.site ?? top, error.code, error.problem, error.fix ?? '');
}

/** Sorts findings, and keeps only the first at each place: several checks may see one mistake. */
export function inOrder(findings: readonly Finding[]): Finding[] {
  const byPlace = new Map<string, Finding>();
  for (const one of findings) {
    const isSelfContained = one.severity === 'warning' || (one.line === 1 && one.column === 1);
    const place = `${one.file}:${one.line}:${one.column}${isSelfContained ? one.message : ''}`;
    if (!byPlace.has(place)) byPlace.set(place, one);
  }
  return [...byPlace.values()].sort(
    (a, b) => (a.file === b.file ? 0 : a.file < b.file ? -1 : 1) || a.line - b.line || a.column - b.column,
  );
}

function rangeOf(source: Source, span: Span): Range {
  const end = source.position(span.end);
  return { ...source.position(span.start), endLine: end.line, endColumn: end.column };
}
