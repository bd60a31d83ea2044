/** The settings of `compact`. */
export interface CompactOptions {
  /** How many results before the last step's are cleared only after all earlier steps have gone. By default 3, if they are small. */
  keep?: number | undefined;
  /** Tools whose results are never cleared, and whose arguments are never shortened. They still go with their steps. */
  except?: readonly string[] | undefined;
  /**
   * What never goes. With names of tools, the latest call of each tool stays with its result. A function is given each
   * stored message and its index, and returns whether that message stays.
   */
  // biome-ignore lint/suspicious/noExplicitAny: a stored message has the type that the application gave it.
  pin?: readonly string[] | ((message: any, index: number) => unknown) | undefined;
  /**
   * How each kind of reminder starts that your harness adds to the user's messages, such as `['<environment_details>']`.
   * A reminder is removed once a newer one of its kind has come. By default reminders are recognised by their repetition.
   */
  reminders?: readonly string[] | undefined;
  /** The most tokens of one result or reminder. A longer one is cut in the middle. By default a third of the budget. */
  maxResultTokens?: number | undefined;
  /** What stands for a cleared result, or a function that makes that of the tool's name. */
  placeholder?: string | ((toolName: string) => string) | undefined;
  /** Whether long strings in a call's arguments may be removed or cut. Default true. */
  shortenArguments?: boolean | undefined;
  /**
   * The share of the history's room, from 0 to 1, for the user's messages whose replies have gone. By default 0.2, and a
   * chat with no tools also limits their number.
   */
  userShare?: number | undefined;
  /** Whether to cut the middle out of a current user message that cannot fit. By default that is the error `over-budget`. */
  cutUserMessage?: boolean | undefined;
  /** The most images in a request. The oldest images of the history go first. */
  maxImages?: number | undefined;
  /** The text that marks each place where messages have gone, or `false` for no mark. */
  gapNote?: string | false | undefined;
  /** Which of Claude's thinking stays once the messages before it have changed. Default `last`: that of the last step. */
  keepThinking?: 'all' | 'last' | 'none' | undefined;
}
