/** @jsxImportSource react */
import {
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
  type ReactNode,
  useEffect,
  useMemo,
  useRef,
} from 'react';
import type { PackedRange } from '../protocol.js';
import { Characters, Line } from './line.js';
import { RowWindow } from './row-window.js';
import { firstWhere, type Row, toRows } from './rows.js';

interface Props {
  text: string;
  ranges: readonly PackedRange[];
  /** The offset in the text that the user chose. */
  offset: number | undefined;
  choose(offset: number): void;
}

/** The index of the range at an offset, or else of the next one. */
export function rangeAt(ranges: readonly PackedRange[], offset: number): number {
  return firstWhere(ranges, ([, end]) => end > offset);
}

/** The rendered text, tinted by what made each range. A click or the arrow keys choose a range. */
export function TextView({ text, ranges, offset, choose }: Props): ReactElement {
  const rows = useMemo(() => toRows(text), [text]);
  const element = useRef<HTMLElement>(null);
  const chosen = offset === undefined ? -1 : rangeAt(ranges, offset);
  const chosenRow = offset === undefined ? -1 : firstWhere(rows, ({ start }) => start > offset) - 1;
  useEffect(() => {
    if (offset !== undefined) element.current!.querySelector('.line.current')?.scrollIntoView({ block: 'nearest' });
  }, [offset]);

  const click = ({ target }: MouseEvent): void => {
    const start = (target as HTMLElement).closest<HTMLElement>('[data-start]')?.dataset.start;
    if (start !== undefined) choose(Number(start));
  };
  const press = (event: KeyboardEvent): void => {
    const isVisible = ([start, end]: PackedRange): boolean => text.slice(start, end).trim() !== '';
    const beside = (step: number): number | undefined => {
      let index = chosen + step;
      while (ranges[index] && !isVisible(ranges[index]!)) index += step;
      return ranges[index]?.[0];
    };
    const moves: Record<string, () => number | undefined> = {
      ArrowRight: () => beside(1),
      ArrowLeft: () => beside(-1),
      ArrowDown: () => rows[chosenRow + 1]?.start,
      ArrowUp: () => rows[chosenRow - 1]?.start,
    };
    const next = moves[event.key]?.();
    if (next === undefined) return;
    event.preventDefault();
    choose(next);
  };

  const tinted = (row: Row): ReactNode[] => {
    const parts: ReactNode[] = [];
    const rowEnd = row.start + row.text.length;
    let at = row.start;
    const add = (end: number, className?: string): void => {
      if (end <= at) return;
      parts.push(
        <span key={at} className={className} data-start={at}>
          <Characters text={text.slice(at, end)} />
        </span>,
      );
      at = end;
    };
    for (let index = rangeAt(ranges, at); (ranges[index]?.[0] ?? rowEnd) < rowEnd; index++) {
      const [start, end, kind] = ranges[index]!;
      add(start);
      add(Math.min(end, rowEnd), index === chosen ? `${kind} chosen` : kind);
    }
    add(rowEnd);
    return parts;
  };

  return (
    <section
      id="output"
      className="scroller"
      aria-label="Output"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and takes the arrow keys.
      tabIndex={0}
      ref={element}
      onClick={click}
      onKeyDown={press}
    >
      <RowWindow
        rows={rows}
        pinned={chosenRow}
        draw={(row, index) => (
          <Line key={index} row={row} kind={index === chosenRow ? 'current' : ''}>
            {tinted(row)}
          </Line>
        )}
      />
    </section>
  );
}
