import { callerIdOf, carriedBy } from '../../model/messages/carried.js';
import type { MessagePart, ModelMessage, ToolCallPart, ToolResultPart } from '../../model/messages/messages.js';
import { isPlainObject } from '../../model/values/value-text.js';
import { type HistoryEntry, type ReadHistoryOptions, readHistory } from './read-history.js';

/** A history that every provider takes, and a warning for each mend that it needed. */
export interface RepairedHistory {
  entries: HistoryEntry[];
  warnings: { problem: string; fix: string }[];
}

type Mend = (index: number, problem: string, fix: string) => void;

const NO_RESULT = 'The call was interrupted, and has no result.';

/** Reads a history as `readHistory` does, and mends what an interruption leaves in it. The stored messages do not change. */
export function repairHistory(messages: readonly object[], options?: ReadHistoryOptions): RepairedHistory {
  const warnings: RepairedHistory['warnings'] = [];
  const mend: Mend = (index, problem, fix) => warnings.push({ problem: `In \`messages[${index}]\`, ${problem}.`, fix });
  const read = readHistory(messages, { ...options, keepIncompleteCalls: true });
  return { entries: pairCalls(mendCalls(read, mend), mend), warnings };
}

const partsOf = ({ message }: HistoryEntry): readonly MessagePart[] =>
  typeof message.content === 'string' ? [] : message.content;

const withParts = (entry: HistoryEntry, content: readonly MessagePart[]): HistoryEntry => ({
  ...entry,
  message: { ...entry.message, content } as ModelMessage,
});

const named = ({ toolName, toolCallId }: ToolCallPart | ToolResultPart): string =>
  `${JSON.stringify(toolCallId)} to ${JSON.stringify(toolName)}`;

/** Mends what is wrong inside an assistant's message. */
function mendCalls(entries: readonly HistoryEntry[], mend: Mend): HistoryEntry[] {
  const answered = new Set<string>();
  for (const entry of entries) {
    if (entry.message.role !== 'assistant') continue;
    for (const part of partsOf(entry)) if (part.type === 'tool-result') answered.add(part.toolCallId);
  }
  const lastReply = entries.findLastIndex(({ message }) => message.role !== 'tool');
  // Code whose call is in the last reply is still running.
  if (lastReply >= 0) for (const part of partsOf(entries[lastReply]!)) answered.add(callerIdOf(part) ?? '');
  return entries.flatMap((entry, index) => {
    const given = partsOf(entry);
    if (entry.message.role !== 'assistant' || given.length === 0 || isPlainlyWhole(given)) return entry;
    const parts = given.flatMap((part): MessagePart | [] => {
      if (part.type !== 'tool-call') return part;
      // A paused turn goes back as it is, and Anthropic then runs the call.
      if (!isAnthropicServerCall(part) || answered.has(part.toolCallId) || index === lastReply)
        return withArguments(part, entry, mend);
      mend(
        entry.from,
        `the provider's own call ${named(part)} has no result, and was left out`,
        'Store a reply only when it is complete.',
      );
      return [];
    });
    if (parts.every(({ type }) => type === 'reasoning') && entries[index + 1]?.message.role !== 'assistant') {
      if (parts.length > 0)
        mend(entry.from, 'a reply ends in its reasoning, and was left out', 'Store a reply only when it is complete.');
      return [];
    }
    return parts.length === given.length && parts.every((part, at) => part === given[at])
      ? entry
      : withParts(entry, parts);
  });
}

/** Spares nearly every message the closer look. */
function isPlainlyWhole(parts: readonly MessagePart[]): boolean {
  const isDoubtful = (part: MessagePart): boolean =>
    part.type === 'tool-call' && (typeof part.input === 'string' || part.providerExecuted === true);
  return parts.at(-1)!.type !== 'reasoning' && !parts.some(isDoubtful);
}

function isAnthropicServerCall({ providerExecuted, providerOptions, toolCallId }: ToolCallPart): boolean {
  return (
    providerExecuted === true &&
    (providerOptions?.anthropic?.blockType !== undefined || /^(srv|mcp)toolu_/.test(toolCallId))
  );
}

/** A call whose arguments are an object. Broken JSON stays in it as text, so that the model sees what it wrote. */
function withArguments(call: ToolCallPart, { from }: HistoryEntry, mend: Mend): ToolCallPart {
  const { arguments: written, ...openai } = call.providerOptions?.openai ?? {};
  const text = call.input;
  // A custom tool takes free text, which is not meant to be JSON.
  if (
    typeof text !== 'string' ||
    (written === undefined && (openai.itemType !== undefined || !/^\s*(\{|$)/.test(text))) ||
    call.providerExecuted
  )
    return call;
  let input: unknown;
  try {
    input = JSON.parse(text || '{}');
  } catch {
    // It is kept as text below.
  }
  if (!isPlainObject(input)) input = { invalid_json: text };
  mend(
    from,
    `the arguments of the call ${named(call)} are no JSON object, and were made one`,
    'Store them as an object, or as its JSON.',
  );
  return { ...call, input, ...(written !== undefined && { providerOptions: { ...call.providerOptions, openai } }) };
}

/** Puts one result directly after each call, and leaves out the results that answer none. */
function pairCalls(entries: readonly HistoryEntry[], mend: Mend): HistoryEntry[] {
  const paired: HistoryEntry[] = [];
  /** The calls of this step that have no result yet, and those that need none. */
  const waiting = new Map<string, { call: ToolCallPart; entry: HistoryEntry }>();
  const hosted = new Set<string>();
  /** The results that were made up, each of which a real one that comes late takes the place of. */
  const madeUp = new Map<string, ToolResultPart>();
  const approvals = new Map<string, string>();
  const approved = new Set<string>();
  /** A reference to a stored item may stand for a call. */
  let hasReference = false;
  const endStep = (isLast: boolean): void => {
    for (const [id, { call, entry }] of waiting) {
      // The AI SDK runs a call that has just been approved, or tells the model that it was denied.
      if (isLast && approved.has(id)) continue;
      const { toolCallId, toolName } = call;
      const result: ToolResultPart = {
        type: 'tool-result',
        toolCallId,
        toolName,
        output: { type: 'error-text', value: NO_RESULT },
      };
      const { to } = paired.at(-1)!;
      madeUp.set(id, result);
      paired.push({ message: { role: 'tool', content: [result] }, speaker: 'tool', from: to, to });
      mend(
        entry.from,
        `the call ${named(call)} has no result after it, and was given one`,
        'Store a result for each call, also when it is interrupted.',
      );
    }
    waiting.clear();
  };
  const isAnswer = (part: MessagePart, { from }: HistoryEntry): boolean => {
    if (part.type === 'tool-approval-response') approved.add(approvals.get(part.approvalId) ?? '');
    if (part.type !== 'tool-result') return true;
    const { toolCallId, providerOptions } = part;
    const isWanted = waiting.delete(toolCallId) || hosted.delete(toolCallId) || hasReference;
    // More results will come for a call that is still running.
    if (Object(providerOptions?.anthropic?.fields).status === 'running') hosted.add(toolCallId);
    if (isWanted) return true;
    const standIn = madeUp.get(part.toolCallId);
    madeUp.delete(part.toolCallId);
    if (standIn) Object.assign(standIn, part);
    const outcome = standIn ? 'came late, and was moved to its call' : 'answers no call, and was left out';
    mend(from, `the result of ${named(part)} ${outcome}`, 'Store each result once, directly after its call.');
    return false;
  };
  entries.forEach((entry, index) => {
    const { role } = entry.message;
    // Parallel calls may be stored as several messages of the assistant's.
    if (role !== 'tool' && !(role === 'assistant' && entries[index - 1]?.message.role === role && makesCall(entry)))
      endStep(false);
    const given = partsOf(entry);
    const parts = given.filter((part) => {
      if (part.type === 'text' && carriedBy(part)?.block.type === 'item_reference') hasReference = true;
      if (part.type === 'tool-approval-request') approvals.set(part.approvalId, part.toolCallId);
      if (part.type !== 'tool-call') return isAnswer(part, entry);
      if (part.providerExecuted) hosted.add(part.toolCallId);
      else if (waiting.has(part.toolCallId)) {
        mend(entry.from, `the call ${named(part)} is there twice, and was left out once`, 'Give each call its own id.');
        return false;
      } else waiting.set(part.toolCallId, { call: part, entry });
      return true;
    });
    if (parts.length === given.length) paired.push(entry);
    else if (parts.length > 0) paired.push(withParts(entry, parts));
  });
  endStep(true);
  return paired;
}

function makesCall(entry: HistoryEntry): boolean {
  return partsOf(entry).some(({ type }) => type === 'tool-call');
}
