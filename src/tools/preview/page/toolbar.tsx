/** @jsxImportSource react */
import { type ReactElement, useEffect, useState } from 'react';
import type { FormatName, ProviderName } from '../protocol.js';
import { Choices } from './choices.js';
import { stepFrom, useKeys } from './use-keys.js';

const TABS = ['Text', 'Messages', 'Request', 'Diff'] as const;
const FORMATS: FormatName[] = ['xml', 'markdown', 'text', 'banner'];
const PROVIDERS: Record<ProviderName, string> = {
  anthropic: 'Anthropic',
  'openai-chat': 'OpenAI Chat Completions',
  'openai-responses': 'OpenAI Responses',
  gemini: 'Gemini',
  'ai-sdk': 'AI SDK',
};

/** How the output is shown. It stays as it is from one prompt to the next. */
export interface Display {
  tab: (typeof TABS)[number];
  format: FormatName;
  provider: ProviderName;
  showsSpace: boolean;
}

interface Props {
  display: Display;
  change(changes: Partial<Display>): void;
  /** What the copy button copies, once it is up to date. */
  output: string | undefined;
  /** The other cases, and the one that a diff is against; with none, it is against the last save. */
  others: readonly string[];
  against: string | undefined;
  compareWith(name: string | undefined): void;
}

/** The controls above the output. */
export function Toolbar({ display, change, output, others, against, compareWith }: Props): ReactElement {
  const { tab, format, provider, showsSpace } = display;
  const switchSpace = (): void => change({ showsSpace: !showsSpace });
  useKeys({
    ...Object.fromEntries(TABS.map((one, index) => [index + 1, () => change({ tab: one })])),
    f: () => change({ format: stepFrom(FORMATS, format, 1) }),
    w: switchSpace,
  });
  return (
    <>
      <div className="toolbar">
        <Choices label="View" className="tabs" choices={TABS} value={tab} choose={(tab) => change({ tab })} />
        <button type="button" aria-pressed={showsSpace} title="Show white space (w)" onClick={switchSpace}>
          White space
        </button>
        <CopyButton text={output} />
      </div>
      <div className="options">
        <Choices
          label="Format"
          className="segments"
          choices={FORMATS}
          value={format}
          choose={(format) => change({ format })}
        />
        {tab === 'Text' && (
          <p className="legend">
            <span>prose</span> <span className="markup">markup</span> <span className="value">value</span>{' '}
            <span className="guard">guarded</span>
          </p>
        )}
        {tab === 'Request' && (
          <select
            aria-label="Provider"
            value={provider}
            onChange={({ target }) => change({ provider: target.value as ProviderName })}
          >
            {Object.entries(PROVIDERS).map(([name, title]) => (
              <option key={name} value={name}>
                {title}
              </option>
            ))}
          </select>
        )}
        {tab === 'Diff' && (
          <select
            aria-label="Compare with"
            value={others.indexOf(against!)}
            onChange={({ target }) => compareWith(others[Number(target.value)])}
          >
            <option value={-1}>Against the render before the last save</option>
            {others.map((name, index) => (
              <option key={name} value={index}>
                Against {name}
              </option>
            ))}
          </select>
        )}
      </div>
    </>
  );
}

function CopyButton({ text }: { text: string | undefined }): ReactElement {
  const [outcome, setOutcome] = useState<'Copied' | 'Refused'>();
  useEffect(() => {
    const timer = outcome && setTimeout(() => setOutcome(undefined), 1500);
    return () => clearTimeout(timer);
  }, [outcome]);
  const copy = (): void => {
    if (text === undefined) return;
    navigator.clipboard.writeText(text).then(
      () => setOutcome('Copied'),
      () => setOutcome('Refused'),
    );
  };
  useKeys({ c: copy });
  return (
    <button
      type="button"
      className="primary"
      title="Copy exactly what is sent (c)"
      aria-live="polite"
      disabled={text === undefined}
      onClick={copy}
    >
      {outcome ?? 'Copy'}
    </button>
  );
}
