import type { Source, Span } from '../../../compile/source.js';
import type { Token } from '../../../compile/tokens.js';
import type { Finding, Range } from '../../check/finding.js';
import { ignoreIt, printAsText } from './keep.js';
import { fixWith, type QuickFix } from './quick-fix.js';
import { rename } from './rename.js';
import { evaluateHole, mendClosingTag } from './rewrite.js';

/** The ways to mend a finding, the likeliest first. The edits that it comes with take the place of our own. */
export function quickFixesOf(finding: Finding, source: Source, tokens: readonly Token[]): QuickFix[] {
  const spanOf = ({ line, column, endLine, endColumn }: Range): Span => ({
    start: source.offset({ line, column }),
    end: source.offset({ line: endLine, column: endColumn }),
  });
  const fault = { finding, source, tokens, ...spanOf(finding) };
  const edits =
    finding.edits?.map((edit) => ({ ...spanOf(edit), text: edit.text })) ??
    rename(fault) ??
    mendClosingTag(fault) ??
    evaluateHole(fault);
  return [edits && fixWith(source, edits), printAsText(fault), ignoreIt(fault)].filter((fix) => fix !== undefined);
}
