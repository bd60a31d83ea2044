import type { Document } from '../../../compile/parse.js';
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
  /** Set if the file is a prompt in our own dialect. */
  document: Document | undefined;
}

const MAX_SHOWN = 40;

/** A fix named for what its first edit does. A finding's own advice is too long for a menu. */
export function fixWith(source: Source, edits: TextEdit[]): QuickFix {
  const [{ start, end, text }] = edits as [TextEdit];
  const before = source.text.slice(start, end);
  if (before && text) return { title: `Change ${shown(before)} to ${shown(text)}`, edits };
  return { title: text ? `Insert ${shown(text)}` : `Remove ${shown(before)}`, edits };
}

function shown(text: string): string {
  const characters = [...text.replace(/\s+/g, ' ').trim()];
  return `\`${characters.slice(0, MAX_SHOWN).join('')}${characters.length > MAX_SHOWN ? '…' : ''}\``;
}
