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

/**
 * Replaces the ids that an API would refuse. An id only pairs a call with its result, so nothing is lost. The new one
 * depends on nothing after it, so a growing conversation keeps its cached prefix.
 */
export function fitCallIds(messages: readonly PreparedMessage[], api: ApiRules): void {
  const callIds: CallIds | undefined = api.server?.callIds ?? CALL_IDS[api.passesTo ?? api.id];
  if (!callIds) return;
  const pairs = pairResults(messages);
  const used = new Set<string>();
  const replaced = new Map<string, string>();
  for (const part of allParts(messages)) {
    if (part.type === 'tool-approval-request') part.toolCallId = replaced.get(part.toolCallId) ?? part.toolCallId;
    if (part.type !== 'tool-call' || part.providerExecuted) continue;
    const given = part.toolCallId;
    const isTaken = (): boolean => callIds.areUnique === true && used.has(part.toolCallId);
    if (!callIds.pattern.test(given))
      part.toolCallId = callIds.length
        ? hashOf(given).padStart(callIds.length, '0').slice(-callIds.length)
        : `${given.replace(/[^\w-]/g, '_').slice(0, 24)}_${hashOf(given)}`;
    const base = part.toolCallId;
    for (let number = 2; isTaken(); number++) part.toolCallId = `${base}_${number}`;
    used.add(part.toolCallId);
    if (part.toolCallId !== given) replaced.set(given, part.toolCallId);
  }
  for (const [result, call] of pairs) result.toolCallId = call.toolCallId;
}

/** FNV-1a in 64 bits, as at most 13 characters. */
function hashOf(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (let at = 0; at < text.length; at++)
    hash = BigInt.asUintN(64, (hash ^ BigInt(text.charCodeAt(at))) * 0x100000001b3n);
  return hash.toString(36);
}
