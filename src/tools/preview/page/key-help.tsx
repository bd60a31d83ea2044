/** @jsxImportSource react */
import { type ReactElement, useRef } from 'react';
import { useKeys } from './use-keys.js';

const KEYS = [
  ['/', 'Search the prompts'],
  ['j k', 'Next and previous prompt'],
  ['[ ]', 'Previous and next case'],
  ['1 2 3 4', 'Text, messages, request, diff'],
  ['f', 'Next format'],
  ['w', 'Show white space'],
  ['c', 'Copy what is sent'],
  ['o', 'Go to the output, where the arrows show each source'],
  ['e', 'Edit the data'],
  ['b', 'Go to the budget'],
  ['r', 'Render again'],
  ['t', 'Light or dark'],
  ['Esc', 'Leave a field, or close the source'],
] as const;

/** A button that lists the keys. */
export function KeyHelp(): ReactElement {
  const dialog = useRef<HTMLDialogElement>(null);
  const show = (): void => dialog.current!.showModal();
  useKeys({ '?': show });
  return (
    <>
      <button type="button" className="bare" title="Keys (?)" onClick={show}>
        Keys
      </button>
      <dialog ref={dialog} aria-label="Keys">
        <header>
          <h2>Keys</h2>
          <button type="button" className="bare" aria-label="Close" onClick={() => dialog.current!.close()}>
            ×
          </button>
        </header>
        <dl>
          {KEYS.map(([keys, action]) => (
            <div key={keys}>
              <dt>
                {keys.split(' ').map((key) => (
                  <kbd key={key}>{key}</kbd>
                ))}
              </dt>
              <dd>{action}</dd>
            </div>
          ))}
        </dl>
      </dialog>
    </>
  );
}
