import { carriedBy } from '../../model/messages/carried.js';
import { isAsync, mayNeedNoResult } from '../reading/open-calls.js';
import { type ApiRules, type PreparedMessage, type PreparedPart, refuseFor } from './api-rules.js';
import { isRunning } from './tool-output.js';

/** Whether a part names an item that OpenAI has stored, which may be any call. */
export function isItemReference(part: PreparedPart): boolean {
  const carried = carriedBy(part);
  return carried?.api === 'openai-responses' && (carried.block.type ?? 'item_reference') === 'item_reference';
}

/**
 * Checks that each call is answered, once, by the tool messages that directly follow it. Else Anthropic answers that
 * "`tool_use` ids were found without `tool_result` blocks immediately after", and OpenAI "No tool call found".
 */
export function checkCalls(messages: readonly PreparedMessage[], api: ApiRules): void {
  /** The index of the message of each call that waits for its result. */
  const waiting = new Map<string, number>();
  /** Calls that may have a result and need none. */
  const optional = new Set<string>();
  const approvals = new Map<string, string>();
  let hasReference = false;
  const checkAllAnswered = (): void => {
    for (const [id, index] of waiting) {
      throw refuseFor(api, index)(
        `the tool call ${JSON.stringify(id)} has no result`,
        'Put a <ToolResult> with that id directly after the message. For stored history, give <Messages> the prop `repair`.',
      );
    }
  };
  for (const { index, role, parts } of messages) {
    const refuse = refuseFor(api, index);
    if (role !== 'tool') checkAllAnswered();
    for (const part of parts) {
      hasReference ||= isItemReference(part);
      if (part.type === 'tool-approval-request') approvals.set(part.approvalId, part.toolCallId);
      else if (part.type === 'tool-approval-response') {
        const id = approvals.get(part.approvalId);
        if (id !== undefined && waiting.delete(id)) optional.add(id);
      } else if (part.type === 'tool-call') {
        const id = part.toolCallId;
        if (waiting.has(id)) throw refuse(`two tool calls have the id ${JSON.stringify(id)}`, 'Give each its own id.');
        if (part.providerExecuted || mayNeedNoResult(part) || (api.id === 'openai-responses' && isAsync(part)))
          optional.add(id);
        else waiting.set(id, index);
      } else if (part.type === 'tool-result') {
        const hasCall = waiting.delete(part.toolCallId) || optional.delete(part.toolCallId);
        // Gemini's code may have several results.
        if (isRunning(part) || (hasCall && role === 'assistant')) optional.add(part.toolCallId);
        if (hasCall || hasReference) continue;
        throw refuse(
          `the tool result ${JSON.stringify(part.toolCallId)} has no call`,
          'Put one result directly after the <ToolCall> with that id. For stored history, give <Messages> the prop `repair`.',
        );
      }
    }
  }
  checkAllAnswered();
}
