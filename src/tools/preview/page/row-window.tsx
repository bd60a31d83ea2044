/** @jsxImportSource react */
import { type ReactElement, type ReactNode, useEffect, useMemo, useRef, useState } from 'react';

interface Props<Row> {
  rows: readonly Row[];
  draw(row: Row, index: number): ReactNode;
  /** A row that is drawn even when it is far from view, so that it can be scrolled to. */
  pinned?: number | undefined;
}

/** A guess at the characters on a line of the screen, and the style sheet's line height. */
const [COLUMNS, LINE_HEIGHT] = [85, 20];

/** How many lines of the screen are drawn or left out together. */
const BLOCK_LINES = 50;

/** So few blocks are drawn whole, which lets the browser's own search find everything. */
const FEW_BLOCKS = 12;

/** Draws only the rows near the visible part of the enclosing `.scroller`. They wrap, so their heights are not known. */
export function RowWindow<Row extends { text: string }>({ rows, draw, pinned = -1 }: Props<Row>): ReactNode {
  const blocks = useMemo(() => {
    const all: { from: number; to: number; lines: number }[] = [];
    rows.forEach(({ text }, index) => {
      if ((all.at(-1)?.lines ?? BLOCK_LINES) >= BLOCK_LINES) all.push({ from: index, to: index, lines: 0 });
      all.at(-1)!.to++;
      all.at(-1)!.lines += Math.ceil((text.length || 1) / COLUMNS);
    });
    return all;
  }, [rows]);
  return blocks.map(({ from, to, lines }, place) => (
    <Block
      // A block is a place on the screen, and stays while its rows change.
      key={place}
      lines={lines}
      isNeeded={place === 0 || blocks.length <= FEW_BLOCKS || (pinned >= from && pinned < to)}
      draw={() => rows.slice(from, to).map((row, index) => draw(row, from + index))}
    />
  ));
}

function Block({ lines, isNeeded, draw }: { lines: number; isNeeded: boolean; draw(): ReactNode }): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const [isNear, setNear] = useState(false);
  const lineHeight = useRef(LINE_HEIGHT);
  useEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => {
        const { isIntersecting, boundingClientRect } = entries.at(-1)!;
        // It keeps the height that it had when drawn, so that nothing jumps.
        lineHeight.current = boundingClientRect.height / lines;
        setNear(isIntersecting);
      },
      { root: element.current!.closest('.scroller'), rootMargin: '1000px 0px' },
    );
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, [lines]);
  const isDrawn = isNeeded || isNear;
  return (
    <div ref={element} style={isDrawn ? undefined : { height: lines * lineHeight.current }}>
      {isDrawn && draw()}
    </div>
  );
}
