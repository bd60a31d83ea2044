import type { Source, TextEdit } from '../../../compile/source.js';
import type { Token } from '../../../compile/tokens.js';
import { nearest } from '../../../model/errors/nearest.js';
import type { Finding } from '../../check/finding.js';

/** A mechanical way to mend a finding. */
export interface QuickFix {
  title: string;
  edits: TextEdit[];
}

/** How our own messages and TypeScript's offer a name. */
const MEANT = /Did you mean [`'<]+([\p{L}\p{N}_$-]+)[`'>]+\?/u;

/** The ways to mend a finding: the edits that it comes with, or else the name that it offers for a misspelt one. */
export function quickFixesOf(found: Finding, source: Source, tokens: readonly Token[]): QuickFix[] {
  const { edits, fix, message } = found;
  const spanOf = ({ line, column, endLine, endColumn }: NonNullable<typeof edits>[number] | Finding) => ({
    start: source.offset({ line, column }),
    end: source.offset({ line: endLine, column: endColumn }),
  });
  const meant = MEANT.exec(`${message} ${fix}`)?.[1];
  if (edits) {
    const isRenaming = edits.every(({ text }) => text === meant);
    return [
      {
        title: isRenaming ? titleFor(meant!) : fix,
        edits: edits.map((edit) => ({ ...spanOf(edit), text: edit.text })),
      },
    ];
  }
  if (meant === undefined) return [];
  const { start, end } = spanOf(found);
  const words = [...source.text.slice(start, end).matchAll(/[\p{L}\p{N}_$-]+/gu)];
  const misspelt = words.filter(([word]) => word !== meant && (words.length === 1 || nearest(word, [meant])));
  // A range of one word that the message does not name is the key above the fault, or the like.
  if (misspelt.length !== 1 || !message.includes(misspelt[0]![0])) return [];
  const [{ 0: word, index }] = misspelt as [RegExpExecArray];
  const tag = tokens.find((token) => token.start === start + index - 1);
  const starts = [start + index, ...(tag?.type === 'tag' && tag.partner ? [tag.partner.start + 2] : [])];
  // An element inside an expression has no token, and half of a renaming would break it.
  if (!tag && source.text[start + index - 1] === '<' && source.text.includes(`</${word}`, end)) return [];
  return [{ title: titleFor(meant), edits: starts.map((at) => ({ start: at, end: at + word.length, text: meant })) }];
}

function titleFor(name: string): string {
  return `Change to \`${name}\``;
}
