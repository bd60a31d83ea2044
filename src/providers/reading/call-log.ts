import type { MessagePart, ToolCallPart, ToolResultPart } from '../../model/messages/messages.js';

const MADE_UP = 'promptree_call_';

/** Whether `readHistory` made an id up, for a call that was stored without one. */
export function isMadeUpId(id: string): boolean {
  return id.startsWith(MADE_UP);
}

/** The calls of a history so far, from which later parts get the ids and names that they were stored without. */
export class CallLog {
  readonly #calls: ToolCallPart[] = [];
  /** The first `#indexed` calls. Nearly every result answers the last reply, so most histories never need this. */
  readonly #byId = new Map<string, ToolCallPart>();
  #indexed = 0;
  #replyStart = 0;
  #unanswered: ToolCallPart[] = [];
  #count = 0;

  /** The latest call with an id. */
  find(id: string): ToolCallPart | undefined {
    const calls = this.#calls;
    for (let at = calls.length - 1; at >= this.#replyStart; at--) if (calls[at]!.toolCallId === id) return calls[at];
    for (const call of calls.slice(this.#indexed)) this.#byId.set(call.toolCallId, call);
    this.#indexed = calls.length;
    return this.#byId.get(id);
  }

  /** The call of the last reply that came in an item with this id. */
  findItem(itemId: unknown): ToolCallPart | undefined {
    return this.#unanswered.find((call) => call.providerOptions?.openai?.itemId === itemId);
  }

  /** Says that a new reply begins. A result with no id answers only a call of the last one. */
  startReply(): void {
    this.#replyStart = this.#calls.length;
    this.#unanswered = [];
  }

  /** Notes the calls among some parts, and fills in every missing id and name. An id depends only on what is before it. */
  complete(parts: readonly MessagePart[]): void {
    for (const part of parts) {
      if (part.type === 'tool-call') this.#addCall(part);
      else if (part.type === 'tool-result') this.#addResult(part);
    }
  }

  #addCall(call: ToolCallPart): void {
    this.#count++;
    call.toolCallId ||= MADE_UP + this.#count;
    this.#calls.push(call);
    this.#unanswered.push(call);
  }

  #addResult(result: ToolResultPart): void {
    const call = (result.toolCallId && this.find(result.toolCallId)) || this.#findByName(result);
    const waiting = this.#unanswered;
    if (call === waiting.at(-1)) waiting.pop();
    else this.#unanswered = waiting.filter((one) => one !== call);
    result.toolCallId = call?.toolCallId ?? (result.toolCallId || MADE_UP + ++this.#count);
    result.toolName ||= call?.toolName ?? 'unknown';
  }

  /** Without ids, results answer the calls of their name in order. */
  #findByName({ toolCallId, toolName }: ToolResultPart): ToolCallPart | undefined {
    return this.#unanswered.find(
      (call) => (!toolName || call.toolName === toolName) && (!toolCallId || isMadeUpId(call.toolCallId)),
    );
  }
}
