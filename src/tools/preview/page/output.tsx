/** @jsxImportSource react */
import type { ReactElement } from 'react';
import type { Api } from '../protocol.js';
import { DiffView } from './diff-view.js';
import { JsonView, MessagesView } from './plain-views.js';
import { SourcePanel } from './source-panel.js';
import { rangeAt, TextView } from './text-view.js';

interface Props {
  rendered: Api['render'];
  version: string;
  /** The offset in the text whose source is shown. */
  offset: number | undefined;
  choose(offset: number | undefined): void;
}

/** A render, in the view that it was asked for. */
export function Output({ rendered: { question, answer }, version, offset, choose }: Props): ReactElement {
  const { output, trace, messages, comparison, estimated } = answer;
  if (output === '' && trace) return <p className="empty">With this data, the prompt prints nothing.</p>;
  if (comparison === null)
    return <p className="empty">Save this prompt, or a file that it imports, and what the save changed shows here.</p>;
  if (comparison) return <DiffView comparison={comparison} estimated={estimated} />;
  if (messages) return <MessagesView messages={messages} />;
  if (!trace) return <JsonView key={question.view} json={output} />;
  const range = offset === undefined ? undefined : trace.ranges[rangeAt(trace.ranges, offset)];
  return (
    <>
      <TextView text={output} ranges={trace.ranges} offset={offset} choose={choose} />
      {range && <SourcePanel range={range} names={trace.names} version={version} close={() => choose(undefined)} />}
    </>
  );
}
