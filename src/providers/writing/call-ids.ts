import type { Api } from '../../model/messages/carried.js';
import type { ToolCallPart, ToolResultPart } from '../../model/messages/messages.js';
import { type ApiRules, allParts, type PreparedMessage, type PreparedPart } from './api-rules.js';

interface CallIds {
  pattern: RegExp;
  areUnique?: boolean;
  /** The length of a replacement, where the length is fixed. */
  length?: number;
}

/** The ids that each API allows for a call, and whether each may be used only once in a request. */
const CALL_IDS: Partial<Record<Api, CallIds>> = {
  // It answers "String should match pattern '^[a-zA-Z0-9_-]+$'" and "`tool_use` ids must be unique".
  anthropic: { pattern: /^[\w-]+$/, areUnique: true },
  // It answers "Expected a string with maximum length 40". LiteLLM keeps Gemini's signature in the id itself.
  'openai-chat': { pattern: /^.{1,40}$|__thought__/s },
  // It answers "Expected a string with maximum length 64".
  'openai-responses': { pattern: /^.{1,64}$/s },
};

/** The call that each result answers: the latest before it with its id. */
export function pairResults(
  messages: readonly PreparedMessage[],
): Map<PreparedPart<ToolResultPart>, PreparedPart<ToolCallPart>> {
  const calls = new Map<string, ToolCallPart>();
  const pairs = new Map<ToolResultPart, ToolCallPart>();
  for (const { parts } of messages) {
    for (const part of parts) {
      if (part.type === 'tool-call') calls.set(part.toolCallId, part);
      else if (part.type === 'tool-result' && calls.has(part.toolCallId)) pairs.set(part, calls.get(part.toolCallId)!);
    }
  }
  return pairs;
}

/** Makes a function that finds the last result of a call. Most requests never call it, so it pairs the messages at its first use. */
export function resultFinder(
  messages: readonly PreparedMessage[],
): (call: ToolCallPart) => PreparedPart<ToolResultPart> | undefined {
  let results: Map<ToolCallPart, PreparedPart<ToolResultPart>> | undefined;
  return (call) => {
    results ??= new Map([...pairResults(messages)].map(([result, call]) => [call, result]));
    return results.get(call);
  };
}

/**
 * Replaces the ids that an API would refuse. An id only pairs a call with its result, so nothing is lost. The new one
 * depends on nothing after it, so a growing conversation keeps its cached prefix.
 */
export function fitCallIds(messages: readonly PreparedMessage[], api: ApiRules): void {
  const callIds: CallIds | undefined = api.server?.callIds ?? CALL_IDS[api.passesTo ?? api.id];
  if (!callIds) return;
  const used = new Set<string>();
  /** The new id of the latest call with each stored id, if that call was given one. */
  const replaced = new Map<string, string>();
  for (const part of allParts(messages)) {
    if (part.type === 'tool-result' || part.type === 'tool-approval-request')
      part.toolCallId = replaced.get(part.toolCallId) ?? part.toolCallId;
    if (part.type !== 'tool-call') continue;
    const given = part.toolCallId;
    if (!part.providerExecuted) part.toolCallId = allowedId(given, callIds, used);
    if (part.toolCallId === given) replaced.delete(given);
    else replaced.set(given, part.toolCallId);
  }
}

/** The id itself if the API allows it, or else a replacement. Where ids must be unique, it is added to `used`. */
function allowedId(given: string, { pattern, length, areUnique }: CallIds, used: Set<string>): string {
  let base = given;
  if (!pattern.test(given)) {
    const hash = hashOf(given);
    base = length ? hash.padStart(length, '0').slice(-length) : `${given.replace(/[^\w-]/g, '_').slice(0, 24)}_${hash}`;
  }
  if (!areUnique) return base;
  let id = base;
  for (let number = 2; used.has(id); number++) id = `${base}_${number}`;
  used.add(id);
  return id;
}

/** FNV-1a in 64 bits, as at most 13 characters. */
function hashOf(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (let at = 0; at < text.length; at++)
    hash = BigInt.asUintN(64, (hash ^ BigInt(text.charCodeAt(at))) * 0x100000001b3n);
  return hash.toString(36);
}
