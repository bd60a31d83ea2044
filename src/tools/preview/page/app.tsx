/** @jsxImportSource react */
import { type ReactElement, useEffect, useState } from 'react';
import { KeyHelp } from './key-help.js';
import { PromptList } from './prompt-list.js';
import { switchTheme } from './theme.js';
import type { Display } from './toolbar.js';
import { useKeys } from './use-keys.js';
import { useServer } from './use-server.js';
import { type Draft, Workbench } from './workbench.js';

const DISPLAY: Display = { tab: 'Text', format: 'xml', provider: 'anthropic', showsSpace: false };

const focus = (id: string) => (): void => document.getElementById(id)?.focus();

/** The whole page. The URL names the open prompt, so that a reload or a bookmark comes back to it. */
export function App(): ReactElement {
  const { listing, isLost, stray, dismissStray } = useServer();
  const [file, setFile] = useState(new URLSearchParams(location.search).get('prompt'));
  const [display, setDisplay] = useState<Partial<Display>>({});
  const [drafts, setDrafts] = useState<Record<string, Draft>>({});
  const [attempt, setAttempt] = useState(0);
  const { prompts = [], problems = [], format = 'xml', maxTokens } = listing ?? {};
  const prompt = prompts.find((one) => one.file === file) ?? prompts[0];
  // A new prompt at the top of the list must not take the place of the one that is shown.
  if (file === null && prompt) setFile(prompt.file);
  const name = prompt?.name;
  useEffect(() => {
    if (name) document.title = `${name} · promptree`;
  }, [name]);
  const open = (next: string): void => {
    setFile(next);
    history.replaceState(null, '', `?prompt=${encodeURIComponent(next).replaceAll('%2F', '/')}`);
  };
  useKeys({
    '/': focus('search'),
    o: focus('output'),
    e: focus('data'),
    b: focus('budget'),
    r: () => setAttempt(attempt + 1),
    t: switchTheme,
  });

  return (
    <>
      <div className="notices">
        {problems.map((problem) => (
          <pre key={problem} role="alert">
            {problem}
          </pre>
        ))}
        {stray !== undefined && (
          <pre role="alert">
            Outside any render: {stray}
            <button type="button" className="bare" aria-label="Dismiss" onClick={dismissStray}>
              ×
            </button>
          </pre>
        )}
      </div>
      <nav aria-label="Prompts">
        <p className="brand">
          <img src="icon.svg" alt="" /> promptree
        </p>
        <PromptList prompts={prompts} current={prompt} open={open} />
        <footer>
          <output className={isLost ? 'link lost' : 'link'}>{isLost ? 'Offline' : 'Live'}</output>
          <KeyHelp />
          <button type="button" className="bare" title="Light or dark (t)" onClick={switchTheme}>
            Theme
          </button>
        </footer>
      </nav>
      {prompt ? (
        <Workbench
          key={prompt.file}
          prompt={prompt}
          attempt={`${attempt} ${isLost}`}
          draft={{ maxTokens, ...drafts[prompt.file] }}
          changeDraft={(changes) =>
            setDrafts((all) => ({ ...all, [prompt.file]: { ...all[prompt.file], ...changes } }))
          }
          display={{ ...DISPLAY, format, ...display }}
          changeDisplay={(changes) => setDisplay((current) => ({ ...current, ...changes }))}
        />
      ) : (
        <main className="alone">
          <p className="empty">
            {listing
              ? 'There are no prompts yet. Run `promptree create NAME`, and it shows here.'
              : 'Loading the prompts…'}
          </p>
        </main>
      )}
    </>
  );
}
