import type { MessagePart, ToolCallPart } from '../../model/messages/messages.js';

const MADE_UP = 'promptree_call_';

/** Whether `readHistory` made an id up, for a call that was stored without one. */
export function isMadeUpId(id: string): boolean {
  return id.startsWith(MADE_UP);
}

/** The calls of a history so far, from which later parts get the ids and names that they were stored without. */
export class CallLog {
  readonly #byId = new Map<string, ToolCallPart>();
  #unanswered: ToolCallPart[] = [];
  #count = 0;

  /** The latest call with an id. */
  find(id: string): ToolCallPart | undefined {
    return this.#byId.get(id);
  }

  /** The call of the last reply that came in an item with this id. */
  findItem(itemId: unknown): ToolCallPart | undefined {
    return this.#unanswered.find((call) => call.providerOptions?.openai?.itemId === itemId);
  }

  /** Says that a new reply begins. A result with no id answers only a call of the last one. */
  startReply(): void {
    this.#unanswered = [];
  }

  /** Notes the calls among some parts, and fills in every missing id and name. An id depends only on what is before it. */
  complete(parts: readonly MessagePart[]): void {
    for (const part of parts) {
      if (part.type === 'tool-call') {
        this.#count++;
        part.toolCallId ||= MADE_UP + this.#count;
        this.#byId.set(part.toolCallId, part);
        this.#unanswered.push(part);
      } else if (part.type === 'tool-result') {
        const { toolCallId, toolName } = part;
        const waiting = this.#unanswered;
        const byId = this.#byId.get(toolCallId);
        // Without ids, results answer the calls of their name in order.
        const call =
          byId ??
          waiting.find(
            (one) => (!toolName || one.toolName === toolName) && (!toolCallId || isMadeUpId(one.toolCallId)),
          );
        if (call && waiting.includes(call)) waiting.splice(waiting.indexOf(call), 1);
        part.toolCallId = call?.toolCallId ?? (toolCallId || MADE_UP + ++this.#count);
        part.toolName ||= call?.toolName ?? 'unknown';
      }
    }
  }
}
