/** @jsxImportSource react */
import { type KeyboardEvent, type ReactElement, useEffect, useRef, useState } from 'react';
import type { Listed } from '../protocol.js';
import { stepFrom, useKeys } from './use-keys.js';

interface Props {
  prompts: readonly Listed[];
  current: Listed | undefined;
  open(file: string): void;
}

/** The prompts, with a search of their names, paths and descriptions. */
export function PromptList({ prompts, current, open }: Props): ReactElement {
  const [search, setSearch] = useState('');
  const list = useRef<HTMLUListElement>(null);
  const words = search.toLowerCase().split(/\s+/);
  const found = prompts.filter(({ name, file, description }) =>
    words.every((word) => `${name} ${file} ${description}`.toLowerCase().includes(word)),
  );
  const move = (steps: number): void => {
    if (found.length) open(stepFrom(found, current!, steps).file);
  };
  useKeys({ j: () => move(1), k: () => move(-1) });
  const file = current?.file;
  useEffect(() => {
    if (file) list.current!.querySelector('[aria-current=true]')?.scrollIntoView({ block: 'nearest' });
  }, [file]);
  const press = (event: KeyboardEvent<HTMLInputElement>): void => {
    if (event.key === 'Enter') {
      if (!found.includes(current!)) move(1);
      event.currentTarget.blur();
    } else if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      event.preventDefault();
      move(event.key === 'ArrowDown' ? 1 : -1);
    }
  };
  return (
    <>
      <input
        id="search"
        type="search"
        aria-label="Search the prompts"
        placeholder="Search  /"
        value={search}
        onChange={({ target }) => setSearch(target.value)}
        onKeyDown={press}
      />
      <ul ref={list}>
        {found.map((prompt) => (
          <li key={prompt.file}>
            <button
              type="button"
              aria-current={prompt === current}
              title={prompt.file}
              onClick={() => open(prompt.file)}
            >
              <span className="name">{prompt.name}</span>
              {prompt.fault && <span className="status dropped">error</span>}
              <span className="path">{prompt.file}</span>
            </button>
          </li>
        ))}
        {found.length === 0 && prompts.length > 0 && <li className="empty">No prompt matches.</li>}
      </ul>
    </>
  );
}
