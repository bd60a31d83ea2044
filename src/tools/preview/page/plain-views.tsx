/** @jsxImportSource react */
import { type ReactElement, type ReactNode, useMemo } from 'react';
import type { Rendered } from '../protocol.js';
import { Characters, Line } from './line.js';
import { RowWindow } from './row-window.js';
import { toRows } from './rows.js';

/** The scrolling frame of an output that has no keys of its own. */
export function Scroller({ children }: { children: ReactNode }): ReactElement {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it must take the focus to be scrolled by keyboard.
    <section id="output" className="scroller" aria-label="Output" tabIndex={0}>
      {children}
    </section>
  );
}

/** A request, with its keys set apart from their values. */
export function JsonView({ json }: { json: string }): ReactElement {
  const rows = useMemo(() => toRows(json), [json]);
  return (
    <Scroller>
      <RowWindow
        rows={rows}
        draw={(row, index) => {
          const key = (row.number && /^ *"[\w$-]*":/.exec(row.text)?.[0]) || '';
          return (
            <Line key={index} row={row}>
              <span className="markup">
                <Characters text={key} />
              </span>
              <Characters text={row.text.slice(key.length)} />
            </Line>
          );
        }}
      />
    </Scroller>
  );
}

/** Chat messages, each under its role. */
export function MessagesView({ messages }: { messages: NonNullable<Rendered['messages']> }): ReactElement {
  const rows = useMemo(
    () =>
      messages.flatMap(({ role, text }) => [
        { role, text: role, row: undefined },
        ...toRows(text).map((row) => ({ role, text: row.text, row })),
      ]),
    [messages],
  );
  return (
    <Scroller>
      <RowWindow
        rows={rows}
        draw={({ role, row }, index) =>
          row ? (
            <Line key={index} row={row} kind={`said ${role}`} />
          ) : (
            <h3 key={index} className={`role ${role}`}>
              {role}
            </h3>
          )
        }
      />
    </Scroller>
  );
}
