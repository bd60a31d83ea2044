import { carriedBy } from '../../model/messages/carried.js';
import type { MessagePart, ToolCallPart, ToolResultPart } from '../../model/messages/messages.js';
import { toJson } from '../../model/values/value-text.js';
import { isAsync, mayNeedNoResult } from '../reading/open-calls.js';
import { type Mend, named, partsOf, withParts } from './mend.js';
import { type HistoryEntry, reusesId } from './read-history.js';

const NO_RESULT = 'The call was interrupted, and has no result.';

/** Puts one result directly after each call, and leaves out the results that answer none. */
export function pairCalls(entries: readonly HistoryEntry[], mend: Mend): HistoryEntry[] {
  const paired: HistoryEntry[] = [];
  /** The calls of this step that have no result yet, and those that need none. */
  const waiting = new Map<string, { call: ToolCallPart; entry: HistoryEntry }>();
  const hosted = new Set<string>();
  /** The results that were made up, each of which a real one that comes late takes the place of. */
  const madeUp = new Map<string, { result: ToolResultPart; takeBack(): void }>();
  /** The new ids of this step's calls that shared one. Its results answer them in order. */
  const renamed = new Map<string, string[]>();
  const approvals = new Map<string, string>();
  const approved = new Set<string>();
  /** A reference to a stored item may stand for a call. */
  let hasReference = false;
  const endStep = (isLast: boolean): void => {
    for (const [id, { call, entry }] of waiting) {
      // The AI SDK runs a call that has just been approved, or tells the model that it was denied.
      if (isLast && approved.has(id)) continue;
      // It may still be running, or be of a new kind that OpenAI ran itself.
      if ((isAsync(call) || mayNeedNoResult(call)) && !hasResult(call, entries)) continue;
      const { toolCallId, toolName } = call;
      const result: ToolResultPart = {
        type: 'tool-result',
        toolCallId,
        toolName,
        output: { type: 'error-text', value: NO_RESULT },
      };
      const { to } = paired.at(-1)!;
      paired.push({ message: { role: 'tool', content: [result] }, speaker: 'tool', from: to, to });
      const takeBack = mend(
        entry.from,
        `the call ${named(call)} has no result after it, and was given one`,
        'Store a result for each call, also when it is interrupted.',
      );
      madeUp.set(id, { result, takeBack });
    }
    if (waiting.size > 0) waiting.clear();
    if (renamed.size > 0) renamed.clear();
  };
  const isAnswer = (part: MessagePart, { from }: HistoryEntry): boolean => {
    if (part.type === 'tool-approval-response') approved.add(approvals.get(part.approvalId) ?? '');
    if (part.type !== 'tool-result') return true;
    const { toolCallId, providerOptions } = part;
    const isWanted = waiting.delete(toolCallId) || hosted.delete(toolCallId) || hasReference;
    // More results will come for a call that is still running.
    if (providerOptions && Object(providerOptions.anthropic?.fields).status === 'running') hosted.add(toolCallId);
    if (isWanted) return true;
    const standIn = madeUp.get(part.toolCallId);
    madeUp.delete(part.toolCallId);
    if (standIn) Object.assign(standIn.result, part);
    standIn?.takeBack();
    const outcome = standIn ? 'came late, and was moved to its call' : 'answers no call, and was left out';
    mend(from, `the result of ${named(part)} ${outcome}`, 'Store each result once, directly after its call.');
    return false;
  };
  const mendCall = (call: ToolCallPart, entry: HistoryEntry): ToolCallPart | undefined => {
    const { toolCallId: id } = call;
    const first = call.providerExecuted ? undefined : waiting.get(id)?.call;
    const fix = 'Give each call its own id.';
    if (first && isSameCall(first, call)) {
      mend(entry.from, `the call ${named(call)} is there twice, and was left out once`, fix);
      return undefined;
    }
    let own = call;
    for (let number = 2; first && waiting.has(own.toolCallId); number++)
      own = { ...call, toolCallId: `${id}_${number}` };
    if (first) {
      renamed.set(id, [...(renamed.get(id) ?? []), own.toolCallId]);
      mend(entry.from, `the call ${named(call)} has the id of another, and was given its own`, fix);
    }
    if (call.providerExecuted) hosted.add(id);
    else waiting.set(own.toolCallId, { call: own, entry });
    return own;
  };
  /** A part as it is sent, or nothing if it is left out. */
  const mendPart = (part: MessagePart, entry: HistoryEntry): MessagePart | undefined => {
    if (part.type === 'tool-call') return mendCall(part, entry);
    if (part.type === 'text' && carriedBy(part)?.block.type === 'item_reference') hasReference = true;
    if (part.type === 'tool-approval-request') approvals.set(part.approvalId, part.toolCallId);
    let sent = part;
    if (part.type === 'tool-result' && renamed.has(part.toolCallId)) {
      const id = waiting.has(part.toolCallId) ? part.toolCallId : renamed.get(part.toolCallId)!.shift();
      const call = waiting.get(id ?? '')?.call;
      if (call) sent = { ...part, toolCallId: call.toolCallId, toolName: call.toolName };
    }
    return isAnswer(sent, entry) ? sent : undefined;
  };
  entries.forEach((entry, index) => {
    const { message } = entry;
    const before = entries[index - 1]?.message;
    // Parallel calls may be stored as several messages of the assistant's.
    const goesOn = before?.role === 'assistant' && makesCall(entry) && !reusesId(before, message);
    if (message.role !== 'tool' && !goesOn) endStep(false);
    const given = partsOf(entry);
    const parts = given.map((part) => mendPart(part, entry));
    if (parts.every((part, at) => part === given[at])) paired.push(entry);
    else {
      const kept = parts.filter((part) => part !== undefined);
      if (kept.length > 0) paired.push(withParts(entry, kept));
    }
  });
  endStep(true);
  return paired;
}

function hasResult({ toolCallId }: ToolCallPart, entries: readonly HistoryEntry[]): boolean {
  return entries.some((entry) =>
    partsOf(entry).some((part) => part.type === 'tool-result' && part.toolCallId === toolCallId),
  );
}

function isSameCall(one: ToolCallPart, other: ToolCallPart): boolean {
  return one.toolName === other.toolName && toJson(one.input, 0) === toJson(other.input, 0);
}

function makesCall(entry: HistoryEntry): boolean {
  return partsOf(entry).some(({ type }) => type === 'tool-call');
}
