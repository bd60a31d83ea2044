/** @jsxImportSource react */
import { type ReactElement, type ReactNode, useMemo } from 'react';
import type { Comparison, DiffLine } from '../compare.js';
import { prefixSummary } from '../prefix-summary.js';
import { Characters, Line } from './line.js';
import { Scroller } from './plain-views.js';
import { RowWindow } from './row-window.js';
import { type Row, toRows } from './rows.js';

/** Two renders' differences, with a mark where their common prefix ends. */
export function DiffView({ comparison, estimated }: { comparison: Comparison; estimated: boolean }): ReactElement {
  const { lines, prefix, miss } = comparison;
  const rows = useMemo(
    () =>
      lines.flatMap((line) => toRows(line.text).map((row) => ({ ...row, number: row.number && line.number, line }))),
    [lines],
  );
  return (
    <>
      <div className="prefix">
        <p>{prefixSummary(comparison, estimated)}</p>
        <div className="track">
          <span style={{ width: `${Math.min(100, (100 * prefix.tokens) / (prefix.of || 1))}%` }} />
        </div>
        {miss && <div className="miss">{miss}</div>}
      </div>
      <Scroller>
        <RowWindow
          rows={rows}
          draw={({ line, ...row }, index) =>
            line.kind === 'gap' ? (
              <div key={index} className="gap">
                {line.hidden!.toLocaleString('en')} unchanged {line.hidden === 1 ? 'line' : 'lines'}
              </div>
            ) : (
              <Line key={index} row={row} kind={line.kind}>
                {marked(row, line)}
              </Line>
            )
          }
        />
      </Scroller>
    </>
  );
}

function marked({ start, text }: Row, { text: whole, changed, prefixEnd = -1 }: DiffLine): ReactNode {
  const end = start + text.length;
  const cuts = [...new Set([start, prefixEnd, ...(changed ?? []), end])]
    .filter((cut) => cut >= start && cut <= end)
    .sort((a, b) => a - b);
  return cuts.map((cut, index) => (
    <span key={cut}>
      {cut === prefixEnd && (cut < end || end === whole.length) && (
        <span className="prefix-end" role="img" aria-label="The common prefix ends here" />
      )}
      <span className={changed && cut >= changed[0] && cut < changed[1] ? 'changed' : undefined}>
        <Characters text={whole.slice(cut, cuts[index + 1] ?? cut)} />
      </span>
    </span>
  ));
}
