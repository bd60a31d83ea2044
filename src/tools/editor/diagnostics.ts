import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  DiagnosticSeverity,
  type Range,
} from 'vscode-languageserver';
import type { Document } from '../../compile/parse.js';
import { MAX_SOURCE_SIZE, Source, type TextEdit } from '../../compile/source.js';
import type { Token } from '../../compile/tokens.js';
import { readText } from '../../node/files/read-text.js';
import { CONFIG_FILE } from '../../node/project/config.js';
import { checkPrettier } from '../check/check-prettier.js';
import { type Finding, finding, fromError, inOrder } from '../check/finding.js';
import { quickFixesOf } from './fixes/quick-fixes.js';
import type { TypeCheckers } from './types/type-checkers.js';
import { checkName } from './workspace/check-name.js';
import { checkOtherFile } from './workspace/check-other-file.js';
import { isPromptFile } from './workspace/files.js';
import { Positions } from './workspace/positions.js';
import type { Analysis, Workspace } from './workspace/workspace.js';

/** What was last reported for a file. */
interface Report {
  source: Source;
  text: string;
  findings: Finding[];
  /** For a prompt. */
  tokens?: readonly Token[];
  /** For a prompt in our own dialect. */
  document?: Document | undefined;
}

/** An editor slows down with more, and nobody reads them. */
const MAX_FINDINGS = 500;

/** How many milliseconds a text must stand before TypeScript is asked, which cannot be interrupted. */
const TYPE_DELAY = 30;

/** Checks the open files, and reports in two steps: at once all that needs no TypeScript, and then the type errors. */
export class Diagnostics {
  private readonly workspace: Workspace;
  private readonly types: TypeCheckers;
  private readonly publish: (path: string, diagnostics: Diagnostic[]) => void;
  private readonly reports = new Map<string, Report>();
  /** The newest run for each file. An older one stops when it sees that it is not. */
  private readonly runs = new Map<string, object>();

  constructor(workspace: Workspace, types: TypeCheckers, publish: Diagnostics['publish']) {
    this.workspace = workspace;
    this.types = types;
    this.publish = publish;
  }

  /** Checks an open file after some milliseconds, unless it is asked again meanwhile. */
  async check(path: string, delay: number): Promise<void> {
    const run = {};
    this.runs.set(path, run);
    const isStale = (): boolean => this.runs.get(path) !== run;
    await pause(delay);
    if (isStale()) return;
    if (!isPromptFile(path)) {
      const text = this.workspace.files.buffers.get(path) ?? '';
      const findings = await checkOtherFile(path, text, this.workspace);
      if (/\.ptest$/i.test(path)) findings.push(...savedFault(path, this.workspace));
      if (!isStale()) this.report(path, { source: new Source(path, text), text, findings });
      return;
    }
    const analysis = await this.workspace.analyse(path);
    const { text, document } = analysis;
    const own = [
      ...analysis.findings,
      ...(await checkName(analysis, this.workspace)),
      ...configFault(analysis),
      ...savedFault(path, this.workspace),
      ...prettierFault(analysis, this.workspace),
    ];
    const reportWith = (ofTypes: readonly Finding[]): void => {
      // A failed import is reported already.
      const isNews = ({ line, code }: Finding): boolean =>
        !analysis.settings.doubted.has(code) && !own.some((one) => one.code === 'import' && one.line === line);
      if (!isStale())
        this.report(path, {
          source: document.source,
          tokens: document.tokens,
          document: analysis.settings.config.mdx ? undefined : document,
          text,
          findings: inOrder([...own, ...ofTypes.filter(isNews)]),
        });
    };
    const kept = this.typeErrorsThatStand(path, document.source);
    reportWith(kept);
    await pause(TYPE_DELAY);
    if (isStale()) return;
    const ofTypes = await this.types.ask(analysis, (checker) => checker.findings(analysis, isStale));
    if (ofTypes || kept.length > 0) reportWith(ofTypes ?? []);
  }

  /** The quick fixes for the findings that a range touches. */
  fixes(path: string, uri: string, { start, end }: Range): CodeAction[] {
    const report = this.reports.get(path);
    if (!report || report.text !== this.workspace.files.buffers.get(path)) return [];
    const { source, tokens = [], document } = report;
    const positions = new Positions(report.source, report.text);
    const lineEnd = /\r\n?|\n/.exec(report.text)?.[0] ?? '\n';
    const toEdit = (edit: TextEdit) => ({ range: positions.range(edit), newText: edit.text.replaceAll('\n', lineEnd) });
    const touched = report.findings.filter(({ line, endLine }) => line - 1 <= end.line && start.line <= endLine - 1);
    return touched.flatMap((found) =>
      quickFixesOf(found, { source, tokens, document }).map(({ title, edits, isAlternative }) => ({
        title,
        kind: CodeActionKind.QuickFix,
        isPreferred: !isAlternative,
        diagnostics: [toDiagnostic(found, positions)],
        edit: { changes: { [uri]: edits.map(toEdit) } },
      })),
    );
  }

  /** Stops checking a file. */
  forget(path: string): void {
    this.runs.delete(path);
    this.reports.delete(path);
  }

  private report(path: string, report: Report): void {
    const findings = report.findings.slice(0, MAX_FINDINGS);
    const positions = new Positions(report.source, report.text);
    this.reports.set(path, { ...report, findings });
    this.publish(
      path,
      findings.map((found) => toDiagnostic(found, positions)),
    );
  }

  /** The last type errors whose lines are as they were. Without them, each key would make the errors blink. */
  private typeErrorsThatStand(path: string, source: Source): Finding[] {
    const last = this.reports.get(path);
    const linesOf = (one: Source, { line, endLine }: Finding): string =>
      one.text.slice(one.offset({ line, column: 1 }), one.offset({ line: endLine + 1, column: 1 }));
    return (last?.findings ?? []).filter(
      (one) => /^TS\d/.test(one.code) && linesOf(source, one) === linesOf(last!.source, one),
    );
  }
}

/** A prompt whose config cannot be read is checked with the defaults, which must not go unsaid. */
function configFault({ settings, document, path }: Analysis): Finding[] {
  if (settings.fault === undefined) return [];
  const { file, line, code, message, fix } = fromError(settings.fault, dirname(path));
  const problem = `The config was not read. ${basename(file) === CONFIG_FILE ? `${file}:${line}: ` : ''}${message}`;
  return [finding(document.source.site(0), code, problem, fix)];
}

/** An editor opens a file in any encoding, and sends us only its text. */
function savedFault(path: string, workspace: Workspace): Finding[] {
  return workspace.remember(`saved ${path}`, () => {
    workspace.files.watch(path);
    try {
      if (existsSync(path)) readText(path, MAX_SOURCE_SIZE);
      return [];
    } catch (error) {
      return [fromError(error, path)];
    }
  });
}

/** Prettier formats what is saved, so a buffer with no file is left alone. It understands standard MDX. */
function prettierFault({ path, settings: { config } }: Analysis, { files }: Workspace): Finding[] {
  files.watch(join(config.root, '.prettierignore'));
  return existsSync(path) && !config.mdx ? checkPrettier(config.root, [path]) : [];
}

function toDiagnostic(found: Finding, positions: Positions): Diagnostic {
  const { severity, code, message, fix } = found;
  return {
    range: positions.rangeOf(found),
    severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code,
    source: 'promptree',
    message: fix ? `${message}\n${fix}` : message,
  };
}
