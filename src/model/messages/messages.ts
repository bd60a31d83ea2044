/** Any value that JSON can hold. */
export type JsonValue = null | string | number | boolean | JsonValue[] | { [key: string]: JsonValue | undefined };

/** Fields that only one provider reads, keyed by the provider's name. They pass through unchanged. */
export type ProviderOptions = Record<string, { [key: string]: JsonValue | undefined }>;

interface WithProviderOptions {
  providerOptions?: ProviderOptions;
}

/** Who speaks in a message. */
export type Role = 'system' | 'user' | 'assistant' | 'tool';

/** A URL, a data URL, base64 text or bytes. */
export type MediaSource = string | URL | Uint8Array | ArrayBuffer;

/** Text in a message. */
export interface TextPart extends WithProviderOptions {
  type: 'text';
  text: string;
}

/** A model's reasoning. Its text is empty when the provider gave it only in encrypted form. */
export interface ReasoningPart extends WithProviderOptions {
  type: 'reasoning';
  text: string;
}

/** An image in a user's message. */
export interface ImagePart extends WithProviderOptions {
  type: 'image';
  image: MediaSource;
  mediaType?: string;
}

/** A document, a recording or any other file. */
export interface FilePart extends WithProviderOptions {
  type: 'file';
  data: MediaSource;
  mediaType: string;
  filename?: string;
}

/** A call that the model made. With `providerExecuted`, the provider ran it and no tool message answers it. */
export interface ToolCallPart extends WithProviderOptions {
  type: 'tool-call';
  toolCallId: string;
  toolName: string;
  input: unknown;
  providerExecuted?: boolean;
}

/** One piece of a tool's output. */
export type ToolOutputItem = WithProviderOptions &
  (
    | { type: 'text'; text: string }
    | { type: 'image-url'; url: string }
    | { type: 'image-data'; data: string; mediaType: string }
    | { type: 'file-url'; url: string; mediaType?: string; filename?: string }
    | { type: 'file-data'; data: string; mediaType: string; filename?: string }
  );

/** What a tool returned. */
export type ToolOutput =
  | { type: 'text'; value: string }
  | { type: 'error-text'; value: string }
  | { type: 'json'; value: JsonValue }
  | { type: 'error-json'; value: JsonValue }
  | { type: 'execution-denied'; reason?: string }
  | { type: 'content'; value: ToolOutputItem[] };

/** The answer to the call with the same `toolCallId`. */
export interface ToolResultPart extends WithProviderOptions {
  type: 'tool-result';
  toolCallId: string;
  toolName: string;
  output: ToolOutput;
}

/** The AI SDK's note that a call waits for a person's consent. No model reads it. */
export interface ApprovalRequestPart extends WithProviderOptions {
  type: 'tool-approval-request';
  approvalId: string;
  toolCallId: string;
}

/** The answer to the request with the same `approvalId`. */
export interface ApprovalResponsePart extends WithProviderOptions {
  type: 'tool-approval-response';
  approvalId: string;
  approved: boolean;
}

/** One piece of a message's content. */
export type MessagePart =
  | TextPart
  | ReasoningPart
  | ImagePart
  | FilePart
  | ToolCallPart
  | ToolResultPart
  | ApprovalRequestPart
  | ApprovalResponsePart;

/** A chat message in the shape of the AI SDK's `ModelMessage`. */
export type ModelMessage = WithProviderOptions &
  (
    | { role: 'system'; content: string }
    | { role: 'user'; content: string | (TextPart | ImagePart | FilePart)[] }
    | {
        role: 'assistant';
        content: string | (TextPart | ReasoningPart | FilePart | ToolCallPart | ToolResultPart | ApprovalRequestPart)[];
      }
    | { role: 'tool'; content: (ToolResultPart | ApprovalResponsePart)[] }
  );

/** A JSON Schema document. */
export type JsonSchema = { [keyword: string]: unknown };

/** A tool that a prompt offers to the model. */
export interface ToolDefinition {
  name: string;
  description?: string;
  parameters?: JsonSchema;
  /** Fields that only some providers read, such as `strict` and `defer_loading`. Each goes to the providers that have it. */
  fields?: Record<string, unknown>;
}

/** How long a provider should keep a cached prefix. */
export type CacheLife = '5m' | '1h';

/** A place up to which a provider should cache the request. */
export interface CacheMark {
  /** The index of the message. */
  message: number;
  /** The index of the last cached part; 0 when the content is a string. */
  part: number;
  /** How many UTF-16 units of that part's text are cached, when not all of them are. */
  offset?: number;
  /** Present when the prompt asks for a life of its own. */
  ttl?: CacheLife;
  /** Present on a mark that only helps another. It is left out where the provider would have too many. */
  optional?: true;
}

/** An image or a file, in a message or in a tool's output. */
export interface MediaHolder {
  type: string;
  image?: unknown;
  data?: unknown;
  url?: string;
  mediaType?: string;
  providerOptions?: ProviderOptions;
}

/** Says what the bytes of an image or a file show of its size. The pages of a PDF are counted only if they are wanted. */
export type MediaReader = (
  media: MediaHolder,
  wantsPages: boolean,
) => { text?: string; imageTokens?: number; pages?: number | undefined };

/** Lists the forms in which a request may carry a tool or an output schema. */
export interface RequestForms {
  ofTool(tool: ToolDefinition): unknown[];
  ofOutputSchema(schema: JsonSchema): unknown[];
}
