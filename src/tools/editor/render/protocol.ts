// What the language server adds to the protocol. The VS Code extension shares these types.

/** The `initializationOptions` that a client may send. */
export interface ClientOptions {
  /** The client defines the command `promptree.renderCase`, which code lenses then call, and shows the text itself. */
  clientRenders?: boolean;
}

/** The answer to the command `promptree.render`, whose arguments are a prompt's URI and the name of a case. */
export interface Rendered {
  case: string;
  text: string;
  tokens: number;
  /** True when the config names no tokenizer. */
  estimated: boolean;
  warnings: string[];
}
