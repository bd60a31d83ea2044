import { type ApiRules, type PreparedMessage, refuseFor } from './api-rules.js';

/** Checks that each call is answered, once, by the tool messages that directly follow it. */
export function checkCalls(messages: readonly PreparedMessage[], api: ApiRules): void {
  /** The index of the message of each call that waits for its result. */
  const waiting = new Map<string, number>();
  /** Calls that may have a result and need none. */
  const optional = new Set<string>();
  const approvals = new Map<string, string>();
  const checkAllAnswered = (): void => {
    for (const [id, index] of waiting) {
      throw refuseFor(api, index)(
        `the tool call ${JSON.stringify(id)} has no result`,
        'Put a <ToolResult> with that id directly after the message, or leave the call out.',
      );
    }
  };
  for (const { index, role, parts } of messages) {
    const refuse = refuseFor(api, index);
    if (role !== 'tool') checkAllAnswered();
    for (const part of parts) {
      if (part.type === 'tool-approval-request') approvals.set(part.approvalId, part.toolCallId);
      else if (part.type === 'tool-approval-response') {
        const id = approvals.get(part.approvalId);
        if (id !== undefined && waiting.delete(id)) optional.add(id);
      } else if (part.type === 'tool-call') {
        const id = part.toolCallId;
        if (waiting.has(id)) throw refuse(`two tool calls have the id ${JSON.stringify(id)}`, 'Give each its own id.');
        if (part.providerExecuted) optional.add(id);
        else waiting.set(id, index);
      } else if (part.type === 'tool-result' && !waiting.delete(part.toolCallId) && !optional.delete(part.toolCallId)) {
        throw refuse(
          `the tool result ${JSON.stringify(part.toolCallId)} has no call`,
          'Put one result directly after the <ToolCall> with that id. Shorten history by whole turns, as `priority` does.',
        );
      }
    }
  }
  checkAllAnswered();
}
