import { createElement } from 'react';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { PromptOptions, Tokenizer } from '../../model/options/options.js';
import { describeValue } from '../../model/values/describe-value.js';
import { isPlainObject } from '../../model/values/value-text.js';
import type { Backlog } from '../history/backlog.js';
import { cutMiddle } from '../history/cut-text.js';
import { historiesIn } from '../history/fitted-history.js';
import type { StoredSummary } from '../history/stored-summary.js';
import { printRoot } from '../print/print.js';
import { createPrinter } from '../print/printer.js';
import { bodyOf } from '../react/prompt-body.js';
import { type Renderable, renderWithMeta } from '../render/render.js';
import { FITTED, type FittedTree, type RenderResult } from '../render/result.js';
import type { PromptTemplate } from './create-prompt.js';

/** What `summarize` is given. `summary` and `transcript` together are within `maxInputTokens`. */
export interface SummaryRequest {
  /** The text of the summary so far, which the new one replaces. It is empty the first time. */
  summary: string;
  /** The messages that the new summary must also stand for, as text with a tag around each. */
  transcript: string;
  signal: AbortSignal | undefined;
}

/** The options of `renderWithSummary`: those of any render, and how to summarise. */
export interface SummaryOptions extends PromptOptions {
  /** Writes the new summary, usually by calling a model. */
  summarize(request: SummaryRequest): string | PromiseLike<string>;
  /** The most tokens of one request to `summarize`. By default three quarters of the budget, which leaves room for instructions. */
  maxInputTokens?: number | undefined;
}

/** What `renderWithSummary` returns. */
export interface SummaryResult<ReplySchema = object | undefined> {
  result: RenderResult<ReplySchema>;
  /** The summary to store, and to pass as `data.summary` next time. It is the one that was passed if nothing more was dropped. */
  summary: StoredSummary | undefined;
}

/** What is left of a backlog after a request is not worth another request if it takes less than this share of one. */
const SMALL_REST = 0.2;

const NO_SUMMARY: StoredSummary = { text: '', upTo: 0 };

/**
 * Renders a prompt as `renderWithMeta` does. If the budget drops messages that `data.summary` does not stand for yet, it
 * has `summarize` write a new summary, and renders again with that. `prompt` is a loaded prompt or any function
 * component, and must pass its `summary` on to `Messages` or `ChatHistory`. Nothing that you pass is changed.
 * @example const { result, summary } = await renderWithSummary(agent, { history, summary: stored }, { maxTokens, summarize });
 */
export async function renderWithSummary<Data extends object, ReplySchema = object | undefined>(
  prompt: ((props: Data) => Renderable) & { replySchema?: ReplySchema },
  data: Data & { summary?: StoredSummary | null | undefined },
  options: SummaryOptions,
): Promise<SummaryResult<ReplySchema>> {
  checkArguments(prompt, data, options);
  const { summarize: _summarize, maxInputTokens: _maxInputTokens, ...renderOptions } = options;
  let summary = data.summary ?? undefined;
  for (;;) {
    const props = { ...data, summary: summary ?? NO_SUMMARY };
    const result = await (bodyOf(prompt)
      ? (prompt as unknown as PromptTemplate).renderWithMeta(props, renderOptions)
      : renderWithMeta(createElement(prompt as never, props), renderOptions));
    const backlog = backlogIn(result, props.summary);
    if (!backlog || backlog.upTo === backlog.from) return { result: result as RenderResult<ReplySchema>, summary };
    // A longer summary may push out more messages, so the next render is checked too. `upTo` grows each time.
    summary = { ...(await summarizeAll(backlog, props.summary.text, options)), writtenAt: backlog.length };
  }
}

function checkArguments(prompt: unknown, data: { summary?: unknown }, options: SummaryOptions): void {
  const { summarize, maxInputTokens } = options ?? {};
  if (typeof prompt !== 'function')
    throw invalid(
      `The prompt is ${describeValue(prompt)}`,
      'Pass a loaded prompt, or a function such as ({ summary }) => <Messages summary={summary} … />.',
    );
  if (typeof summarize !== 'function')
    throw invalid(
      `The option \`summarize\` is ${describeValue(summarize)}`,
      'Pass a function that returns the text of the new summary.',
    );
  if (maxInputTokens != null && !(typeof maxInputTokens === 'number' && maxInputTokens > 0))
    throw invalid(
      `The option \`maxInputTokens\` is ${describeValue(maxInputTokens)} that it cannot be`,
      'Use a number above 0.',
    );
  if (data?.summary != null && !(isPlainObject(data.summary) && 'upTo' in data.summary))
    throw invalid(
      `\`data.summary\` is ${describeValue(data.summary)} with no \`upTo\``,
      'Pass the `summary` that the last call returned, or { text, upTo }.',
    );
}

/** The backlog of the one history that was given the summary. */
function backlogIn(result: RenderResult, { upTo }: StoredSummary): Backlog | undefined {
  const { tree } = Reflect.get(result, FITTED) as FittedTree;
  const backlogs = historiesIn(tree)
    .flatMap(({ history }) => history.backlog?.() ?? [])
    .filter(({ from }) => from === upTo);
  if (backlogs.length > 1)
    throw invalid(
      'Several histories in the prompt were given the summary',
      'A summary stands for one history. Give it to that one only.',
    );
  const isLost = (): boolean =>
    result.trimmed.some(({ type, action, index }) => type === 'message' && action === 'dropped' && index !== undefined);
  if (backlogs.length === 0 && isLost())
    throw invalid(
      'The budget dropped messages, but no history in the prompt was given the summary',
      'Write <Messages summary={data.summary} … />.',
    );
  return backlogs[0];
}

/**
 * Folds the backlog into the summary, in as many requests as it needs. Each request gets the summary of the one before.
 * A small rest stays in the history, for the next summary to take.
 */
async function summarizeAll(backlog: Backlog, previous: string, options: SummaryOptions): Promise<StoredSummary> {
  const { summarize, signal } = options;
  const { count, maxTokens, messages } = backlog;
  const maxInputTokens = options.maxInputTokens ?? Math.floor(0.75 * maxTokens);
  const waiting = messages.map(({ node }) => printRoot(node, createPrinter({})));
  let text = previous;
  while (waiting.length > 0) {
    const summary = cutMiddle(text, maxInputTokens / 2, count);
    const transcript = takeTranscript(waiting, maxInputTokens - count(summary), count);
    signal?.throwIfAborted();
    text = await untilAborted(summarize({ summary, transcript, signal }), signal);
    if (typeof text !== 'string' || !/\S/.test(text)) {
      const found = typeof text === 'string' ? 'a blank text' : describeValue(text);
      throw invalid(`\`summarize\` returned ${found}`, 'Return the text of the new summary.');
    }
    const done = messages.length - waiting.length;
    const upTo = messages.slice(0, done).reduce((end, { index }) => Math.max(end, index + 1), 0);
    // A summary cannot end inside a stored message, which may have been read as several messages.
    const mayEnd = waiting.length > 0 && messages.slice(done).every(({ index }) => index >= upTo);
    const rest = (): number => waiting.reduce((sum, message) => sum + count(message), 0);
    if (mayEnd && rest() < SMALL_REST * Math.min(maxInputTokens, maxTokens)) return { text, upTo };
  }
  return { text, upTo: backlog.upTo };
}

/** Takes as many messages off the front of `waiting` as fit into `room`. A message that alone is too long is cut. */
function takeTranscript(waiting: string[], room: number, count: Tokenizer): string {
  let end = 1;
  for (let tokens = count(waiting[0]!); end < waiting.length; end++) {
    tokens += count('\n') + count(waiting[end]!);
    if (tokens > room) break;
  }
  // The messages may come to a little more together than they do apart.
  while (end > 1 && count(waiting.slice(0, end).join('\n')) > room) end--;
  return cutMiddle(waiting.splice(0, end).join('\n'), room, count);
}

/** Rejects as soon as the signal aborts, even if the user's function ignores the signal. */
function untilAborted(text: string | PromiseLike<string>, signal: AbortSignal | undefined): Promise<string> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    Promise.resolve(text)
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener('abort', abort));
  });
}

function invalid(problem: string, fix: string): PromptError {
  return new PromptError('invalid-option', `${problem}.`, { fix });
}
