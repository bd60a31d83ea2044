/** @jsxImportSource react */
import type { CSSProperties, ReactElement } from 'react';
import type { TokenRow } from '../../breakdown/token-rows.js';
import type { Rendered } from '../protocol.js';

interface Props {
  rendered: Rendered;
  /** Shows a section in the text. */
  reveal(id: string): void;
}

/** Sections with ids of their own, such as one for each document, can run to thousands. */
const MAX_ROWS = 200;

const HUES = [170, 250, 70, 310, 20, 130, 210];

/** The tokens by section: one bar for the whole prompt, and a row for each section. */
export function TokenChart({ rendered: { rows, tokens, losses }, reveal }: Props): ReactElement {
  // With one section or two around everything, colours by the outermost would tell nothing.
  const leaves = rows.filter(({ depth }) => depth === 0).length > 2 ? 0 : 1;
  const isPart = (row: TokenRow, index: number): boolean =>
    row.depth === leaves || (row.depth < leaves && (rows[index + 1]?.depth ?? 0) <= row.depth);
  let parts = 0;
  const shown = rows.slice(0, MAX_ROWS).map((row, index) => {
    if (isPart(row, index)) parts++;
    const style = { '--hue': HUES[(parts + HUES.length - 1) % HUES.length] } as CSSProperties;
    return { ...row, isPart: isPart(row, index), style, isGroup: row.depth < leaves && !isPart(row, index) };
  });
  const most = Math.max(1, ...shown.map(({ kept, lost }) => kept + lost));
  const inParts = shown.reduce((sum, row) => sum + (row.isPart ? row.kept : 0), 0);
  return (
    <>
      <div className="stack" aria-hidden>
        {shown.map(
          ({ key, label, kept, style, isPart }) =>
            isPart && kept > 0 && <span key={key} title={label} style={{ ...style, flexGrow: kept }} />,
        )}
        <span
          className="rest"
          title="What stands around the sections"
          style={{ flexGrow: Math.max(0, tokens - inParts) }}
        />
      </div>
      <ul className="sections">
        {shown.map((row) => (
          <li key={row.key} style={row.style} className={row.isGroup ? 'group' : undefined}>
            <button type="button" className={row.kept ? '' : 'gone'} onClick={() => reveal(row.label)}>
              <span className="name" style={{ paddingLeft: row.depth * 10 }} title={`${row.label} ${row.scope}`.trim()}>
                {row.label}
                {total(row) > 1 && <span className="quiet"> ×{total(row)}</span>}
                {row.scope && <span className="quiet"> {row.scope}</span>}
              </span>
              <Status row={row} />
              <span className="bar">
                <span className="kept" style={{ width: `${(100 * row.kept) / most}%` }} />
                <span className="lost" style={{ width: `${(100 * row.lost) / most}%` }} />
              </span>
              <span className="count">{row.kept.toLocaleString('en')}</span>
            </button>
          </li>
        ))}
        {rows.length > MAX_ROWS && <li className="quiet">and {(rows.length - MAX_ROWS).toLocaleString('en')} more</li>}
      </ul>
      {losses && <p className="losses quiet">To fit: {losses}.</p>}
    </>
  );
}

function total({ counts }: TokenRow): number {
  return Object.values(counts).reduce((sum, count) => sum + count);
}

function Status({ row }: { row: TokenRow }): ReactElement | null {
  const status = (['dropped', 'shortened', 'excluded'] as const).find((one) => row.counts[one] > 0);
  if (!status) return null;
  const count = row.counts[status];
  return <span className={`status ${status}`}>{count < total(row) ? `${count} ${status}` : status}</span>;
}
