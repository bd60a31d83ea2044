/** @jsxImportSource react */
import { type ReactElement, useMemo, useState } from 'react';
import type { Api, Listed } from '../protocol.js';
import { Budget } from './budget.js';
import { DataPanel } from './data-panel.js';
import { ShowsSpace } from './line.js';
import { Output } from './output.js';
import { TokenChart } from './token-chart.js';
import { type Display, Toolbar } from './toolbar.js';
import { useAnswer } from './use-answer.js';
import { stepFrom, useKeys } from './use-keys.js';

/** What the user has set for one prompt. It is kept while they look at others. */
export interface Draft {
  caseName?: string;
  /** The edited data, by case. */
  edits?: ReadonlyMap<string, string | undefined>;
  against?: string | undefined;
  maxTokens?: number | undefined;
}

interface Props {
  prompt: Listed;
  /** Changes when the prompt should be rendered again, though none of its files has. */
  attempt: string;
  draft: Draft;
  changeDraft(changes: Draft): void;
  display: Display;
  changeDisplay(changes: Partial<Display>): void;
}

/** One prompt: its output, its data and its tokens. */
export function Workbench({ prompt, attempt, draft, changeDraft, display, changeDisplay }: Props): ReactElement {
  const { file, cases } = prompt;
  const { tab, format, provider } = display;
  const { edits, maxTokens } = draft;
  const version = `${prompt.version} ${attempt}`;
  const caseName = cases.find((name) => name === draft.caseName) ?? cases[0]!;
  const others = cases.filter((name) => name !== caseName);
  const against = others.find((name) => name === draft.against);
  const [data, otherData] = [edits?.get(caseName), edits?.get(against!)];
  const subject = useMemo(() => ({ file, case: caseName, data, format }), [file, caseName, data, format]);
  const question = useMemo((): Api['render']['question'] => {
    const view = ({ Text: 'text', Messages: 'messages', Request: provider, Diff: 'diff' } as const)[tab];
    const other = view === 'diff' && against !== undefined ? { case: against, data: otherData } : undefined;
    return { ...subject, maxTokens, view, against: other };
  }, [subject, maxTokens, tab, provider, against, otherData]);
  const { last, fault, isPending } = useAnswer('render', question, version);
  // The slider's ends take two more renders, so they wait for the one that the user is looking at.
  const [measured, setMeasured] = useState<{ subject: typeof subject; version: string }>();
  const canMeasure = !isPending && (!fault || fault.about === 'budget');
  if (canMeasure && (measured?.subject !== subject || measured.version !== version)) setMeasured({ subject, version });
  const sizes = useAnswer('sizes', measured?.subject, measured?.version ?? '');
  const [offset, setOffset] = useState<number>();

  const reveal = (id: string): void => {
    const { ranges = [], names = [] } = last?.answer.trace ?? {};
    setOffset(ranges.find((range) => names[range[5]] === id)?.[0]);
    changeDisplay({ tab: 'Text' });
  };
  useKeys({
    '[': () => changeDraft({ caseName: stepFrom(cases, caseName, -1) }),
    ']': () => changeDraft({ caseName: stepFrom(cases, caseName, 1) }),
    Escape: () => setOffset(undefined),
  });

  return (
    <>
      <main aria-busy={isPending}>
        <header className="title">
          <h1>{prompt.name}</h1>
          <p className="quiet" title={prompt.description}>
            {prompt.description || file}
          </p>
        </header>
        <Toolbar
          display={display}
          change={changeDisplay}
          output={fault || isPending ? undefined : last?.answer.output}
          others={others}
          against={against}
          compareWith={(name) => changeDraft({ against: name })}
        />
        {fault && fault.about !== 'data' && (
          <pre className="fault" role="alert">
            {fault.message}
          </pre>
        )}
        {fault?.about === 'data' && !last && <p className="empty">Correct the data, and the prompt shows here.</p>}
        {!fault && last?.answer.warnings[0] && <pre className="fault warning">{last.answer.warnings.join('\n')}</pre>}
        <div className={fault ? 'view stale' : 'view'}>
          <ShowsSpace value={display.showsSpace}>
            {last && <Output rendered={last} version={version} offset={offset} choose={setOffset} />}
          </ShowsSpace>
        </div>
      </main>
      <aside>
        <DataPanel
          prompt={prompt}
          version={version}
          caseName={caseName}
          chooseCase={(name) => changeDraft({ caseName: name })}
          edited={data}
          edit={(text) => changeDraft({ edits: new Map(edits).set(caseName, text) })}
          problem={fault?.about === 'data' ? fault.message : undefined}
        />
        <section className="tokens" aria-label="Tokens">
          <header>
            <h2>Tokens</h2>
            {last?.answer.estimated && (
              <span className="quiet" title="On the high side. Start with --tokenizer to count exactly.">
                estimated
              </span>
            )}
            <strong className={fault ? 'stale' : undefined}>{last?.answer.tokens.toLocaleString('en')}</strong>
          </header>
          <Budget
            sizes={sizes.last?.answer}
            maxTokens={maxTokens}
            change={(tokens) => changeDraft({ maxTokens: tokens })}
          />
          <div className={fault ? 'chart stale' : 'chart'}>
            {last && <TokenChart rendered={last.answer} reveal={reveal} />}
          </div>
        </section>
      </aside>
    </>
  );
}
