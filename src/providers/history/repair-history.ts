import { callerIdOf } from '../../model/messages/carried.js';
import type { MessagePart, ToolCallPart } from '../../model/messages/messages.js';
import { isPlainObject } from '../../model/values/value-text.js';
import { makerOf } from '../reading/maker.js';
import { isAnthropicServerCall } from '../reading/open-calls.js';
import { type Mend, named, partsOf, withParts } from './mend.js';
import { mendNames } from './mend-names.js';
import { pairCalls } from './pair-calls.js';
import { type HistoryEntry, type ReadHistoryOptions, readHistory } from './read-history.js';

const STORE_WHOLE = 'Store a reply only when it is complete.';

/** A history that every provider takes, and a warning for each mend that it needed. */
export interface RepairedHistory {
  entries: HistoryEntry[];
  warnings: { problem: string; fix: string }[];
}

/** Reads a history as `readHistory` does, and mends what an interruption leaves in it. The stored messages do not change. */
export function repairHistory(messages: readonly object[], options?: ReadHistoryOptions): RepairedHistory {
  const warnings: RepairedHistory['warnings'] = [];
  const mend: Mend = (index, problem, fix) => {
    const warning = { problem: `In \`messages[${index}]\`, ${problem}.`, fix };
    warnings.push(warning);
    return () => warnings.splice(warnings.indexOf(warning), 1);
  };
  const read = mendNames(readHistory(messages, { ...options, keepIncompleteCalls: true }), mend, options);
  return { entries: pairCalls(read.every(isPlainlyWhole) ? read : mendCalls(read, mend), mend), warnings };
}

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
    if (isPlainlyWhole(entry)) return entry;
    const given = partsOf(entry);
    const parts = given.flatMap((part): MessagePart | [] => {
      if (part.type !== 'tool-call') return part;
      if (isIncomplete(part))
        mend(
          entry.from,
          `the call ${named(part)} was still streaming, and has the arguments that had come`,
          STORE_WHOLE,
        );
      // A paused turn goes back as it is, and Anthropic then runs the call.
      if (!isAnthropicServerCall(part) || answered.has(part.toolCallId) || index === lastReply)
        return withArguments(part, entry, mend);
      mend(entry.from, `the provider's own call ${named(part)} has no result, and was left out`, STORE_WHOLE);
      return [];
    });
    if (parts.every(({ type }) => type === 'reasoning') && entries[index + 1]?.message.role !== 'assistant') {
      if (parts.length > 0) mend(entry.from, 'a reply ends in its reasoning, and was left out', STORE_WHOLE);
      return [];
    }
    const end = parts.findLastIndex((part) => !needsSequel(part)) + 1;
    if (end < parts.length && entries[index + 1]?.message.role !== 'assistant') {
      mend(entry.from, 'a reply ends in reasoning, which was left out', STORE_WHOLE);
      parts.length = end;
    }
    return parts.length === given.length && parts.every((part, at) => part === given[at])
      ? entry
      : withParts(entry, parts);
  });
}

/** Spares nearly every message the closer look. */
function isPlainlyWhole({ message }: HistoryEntry): boolean {
  if (message.role !== 'assistant' || typeof message.content === 'string') return true;
  return message.content.at(-1)?.type !== 'reasoning' && !message.content.some(isDoubtfulCall);
}

function isDoubtfulCall(part: MessagePart): boolean {
  return (
    part.type === 'tool-call' &&
    (typeof part.input === 'string' || part.providerExecuted === true || isIncomplete(part))
  );
}

/** Whether a part is reasoning that its API refuses at the end of a reply. */
function needsSequel(part: MessagePart): boolean {
  const maker = part.type === 'reasoning' && makerOf(part);
  return maker === 'openai' || maker === 'anthropic';
}

function isIncomplete({ providerOptions }: ToolCallPart): boolean {
  return providerOptions?.google?.isIncomplete === true;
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
