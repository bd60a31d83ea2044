/** What stands for a tool's result that a budget has cleared. */
export function clearedResult(toolName: string): string {
  return `[The result of ${toolName} was cleared to save space.]`;
}

// Request builders add the texts below, and a budget counts them.

/** Says that a result is a failure, where it cannot be marked as one. */
export const FAILED = 'The tool failed.';

/** The result of a call that was denied with no reason. */
export const DENIED = 'The call was denied.';

/** What stands for a result of which nothing is left, so that it does not read as an empty one. */
export const LEFT_OUT = '[The result was left out, because this model cannot read it.]';

/** Starts the message that holds a result's text, where the API's item for the result has no place for text. */
export function resultCaption(toolCallId: string): string {
  return `The result of the call ${toolCallId}: `;
}
