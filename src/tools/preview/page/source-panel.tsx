/** @jsxImportSource react */
import { type ReactElement, useEffect, useMemo, useRef } from 'react';
import type { PackedRange } from '../protocol.js';
import { Line } from './line.js';
import { useAnswer } from './use-answer.js';

interface Props {
  range: PackedRange;
  names: readonly string[];
  version: string;
  close(): void;
}

const KINDS = { prose: 'Prose', value: 'A value', guard: 'A guarded character', markup: "A component's markup" };

/** The source around the line that made a range. */
export function SourcePanel({
  range: [, , kind, fileIndex, line, section],
  names,
  version,
  close,
}: Props): ReactElement {
  const file = names[fileIndex];
  const question = useMemo(() => (file === undefined ? undefined : { file, line }), [file, line]);
  const { last, fault } = useAnswer('source', question, version);
  const scroller = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (last) scroller.current?.querySelector('.current')?.scrollIntoView({ block: 'center' });
  }, [last]);
  const problem = question ? fault?.message : 'It was made by code with no JSX, so its line is not known.';
  return (
    <section className="source" aria-label="Source">
      <header>
        <h2>{question ? `${file}:${line}` : 'No source'}</h2>
        <span className="quiet">
          {KINDS[kind]}
          {section >= 0 && ` in ${names[section]}`}
        </span>
        <button type="button" className="bare" aria-label="Close the source" title="Close (Esc)" onClick={close}>
          ×
        </button>
      </header>
      <div className="scroller" ref={scroller}>
        {problem ? (
          <p className="empty">{problem}</p>
        ) : (
          last?.answer.lines.map((text, index) => {
            const number = last.answer.first + index;
            const row = { text, number, start: 0, breaks: true };
            return <Line key={number} row={row} kind={number === last.question.line ? 'current' : ''} />;
          })
        )}
      </div>
    </section>
  );
}
