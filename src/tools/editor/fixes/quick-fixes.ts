import type { Span } from '../../../compile/source.js';
import type { Finding, Range } from '../../check/finding.js';
import { ignoreIt, printAsText } from './keep.js';
import { mendPartner } from './mend-partner.js';
import { listAsPlainTag } from './plain-tag.js';
import { type Fault, fixWith, type QuickFix } from './quick-fix.js';
import { rename } from './rename.js';
import { evaluateHole, mendClosingTag } from './rewrite.js';

/** The ways to mend a finding, the likeliest first. The edits that it comes with take the place of our own. */
export function quickFixesOf(finding: Finding, file: Pick<Fault, 'source' | 'tokens' | 'document'>): QuickFix[] {
  const { source } = file;
  const spanOf = ({ line, column, endLine, endColumn }: Range): Span => ({
    start: source.offset({ line, column }),
    end: source.offset({ line: endLine, column: endColumn }),
  });
  const fault = { ...file, finding, ...spanOf(finding) };
  const edits =
    finding.edits?.map((edit) => ({ ...spanOf(edit), text: edit.text })) ??
    rename(fault) ??
    mendClosingTag(fault) ??
    mendPartner(fault) ??
    evaluateHole(fault);
  return [edits && fixWith(source, edits), listAsPlainTag(fault), printAsText(fault), ignoreIt(fault)].filter(
    (fix) => fix !== undefined,
  );
}
