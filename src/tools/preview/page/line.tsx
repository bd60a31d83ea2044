/** @jsxImportSource react */
import { createContext, type ReactElement, type ReactNode, useContext } from 'react';
import type { Row } from './rows.js';

/** Whether white space and other invisible characters are drawn. */
export const ShowsSpace = createContext(false);

const MAX_HANG = 24;

const INVISIBLE = /( +|[\p{Cc}\p{Cf}\p{Z}])/u;

/** A row with its number. The number and the marks are drawn by the style sheet, so a selection leaves them out. */
export function Line({ row, kind = '', children }: { row: Row; kind?: string; children?: ReactNode }): ReactElement {
  const breaks = useContext(ShowsSpace) && row.breaks;
  // Where a line wraps it hangs below its own indentation, so that it does not pass for a line break in the text.
  const hang = Math.min(row.text.search(/[^ ]|$/), MAX_HANG) + 2;
  const style = { paddingLeft: `${hang}ch`, textIndent: `-${hang}ch` };
  return (
    <div className={`line ${kind}`} data-number={row.number} data-start={row.start}>
      <span className={breaks ? 'text breaks' : 'text'} style={style}>
        {children ?? <Characters text={row.text} />}
      </span>
    </div>
  );
}

/** Text, with its white space marked if that is switched on. */
export function Characters({ text }: { text: string }): ReactNode {
  if (!useContext(ShowsSpace)) return text;
  let at = 0;
  return text.split(INVISIBLE).map((part, index) => {
    at += part.length;
    if (index % 2 === 0) return part;
    const kind = part[0] === ' ' ? 'space' : part === '\t' ? 'tab' : 'invisible';
    const name = part === '\r' ? 'CR' : `U+${part.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
    return (
      <span key={at} className={kind} data-name={name}>
        {part}
      </span>
    );
  });
}
