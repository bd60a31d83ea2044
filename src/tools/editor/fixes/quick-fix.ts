import type { Source, Span, TextEdit } from '../../../compile/source.js';
import type { Token } from '../../../compile/tokens.js';
import type { Finding } from '../../check/finding.js';

/** A mechanical way to mend a finding. */
export interface QuickFix {
  title: string;
  edits: TextEdit[];
  /** Set if it keeps what the finding doubts, so that an editor must not apply it unasked. */
  isAlternative?: boolean;
}

/** A finding, with the offsets of its range and the file that it is in. */
export interface Fault extends Span {
  finding: Finding;
  source: Source;
  /** None, unless the file is a prompt. */
  tokens: readonly Token[];
}

const MAX_SHOWN = 60;

/** A fix named for what its first edit does. A finding's own advice is too long for a menu. */
export function fixWith(source: Source, edits: TextEdit[]): QuickFix {
  const [{ start, end, text }] = edits as [TextEdit];
  const verb = text === '' ? 'Remove' : start === end ? 'Insert' : 'Change to';
  const shown = [...(text || source.text.slice(start, end)).replace(/\s+/g, ' ').trim()];
  return { title: `${verb} \`${shown.slice(0, MAX_SHOWN).join('')}${shown.length > MAX_SHOWN ? '…' : ''}\``, edits };
}
