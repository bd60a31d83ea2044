/** The options of `readHistory`. */
export interface ReadHistoryOptions {
  /**
   * Reads a conversation that is to be quoted rather than sent. Any `role` is allowed, and becomes the `speaker` of a
   * user message; a tool's text needs no call to answer. By default both are errors.
   */
  transcript?: boolean | undefined;
  /** Reads a call that was still streaming as a call with no result. By default it is an error. */
  keepIncompleteCalls?: boolean | undefined;
  /** The AI SDK's tools, by name. A tool's `toModelOutput` says what the model reads of its results in UI messages. */
  tools?: Readonly<Record<string, ToolWithModelOutput | undefined>> | null | undefined;
}

interface ToolWithModelOutput {
  /** Not read. It lets a tool that has no `toModelOutput` pass the type check. */
  inputSchema?: unknown;
  toModelOutput?: ((result: never) => unknown) | undefined;
}
