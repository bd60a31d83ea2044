/** What stands for a tool's result that a budget has cleared. */
export function clearedResult(toolName: string): string {
  return `[The result of ${toolName} was cleared to save space.]`;
}
