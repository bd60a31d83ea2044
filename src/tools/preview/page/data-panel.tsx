/** @jsxImportSource react */
import { type ReactElement, useMemo, useState } from 'react';
import type { Listed } from '../protocol.js';
import { useAnswer } from './use-answer.js';

interface Props {
  prompt: Listed;
  version: string;
  caseName: string;
  chooseCase(name: string): void;
  /** The case's text, if the user has changed it. */
  edited: string | undefined;
  edit(text: string | undefined): void;
  problem: string | undefined;
}

/** A browser takes seconds to lay out a text area that holds much more than this. */
const MAX_SHOWN = 100_000;

/** The choice of a case, and an editor for its data. */
export function DataPanel({ prompt, version, caseName, chooseCase, edited, edit, problem }: Props): ReactElement {
  const { file, cases } = prompt;
  const question = useMemo(() => ({ file, case: caseName }), [file, caseName]);
  const { last } = useAnswer('data', question, version);
  const [showsAll, setShowsAll] = useState(false);
  const text = edited ?? last?.answer.text ?? '';
  return (
    <section className="data" aria-label="Data">
      <header>
        <h2>Data</h2>
        <select
          aria-label="Case"
          title="Case ([ and ])"
          value={caseName}
          onChange={({ target }) => chooseCase(target.value)}
        >
          {cases.map((name) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
        </select>
        {edited !== undefined && (
          <button type="button" title="Go back to the data in the file" onClick={() => edit(undefined)}>
            Reset
          </button>
        )}
      </header>
      {text.length > MAX_SHOWN && !showsAll && edited === undefined ? (
        <div className="empty">
          <p>This data has {text.length.toLocaleString('en')} characters, which are slow to edit here.</p>
          <button type="button" id="data" onClick={() => setShowsAll(true)}>
            Edit anyway
          </button>
        </div>
      ) : (
        <textarea
          id="data"
          aria-label="Data as YAML or JSON"
          aria-invalid={problem !== undefined}
          placeholder="Data, as YAML or JSON"
          spellCheck={false}
          readOnly={edited === undefined && last?.question !== question}
          value={text}
          onChange={({ target }) => edit(target.value)}
        />
      )}
      {problem && (
        <pre className="fault" role="alert">
          {problem}
        </pre>
      )}
    </section>
  );
}
