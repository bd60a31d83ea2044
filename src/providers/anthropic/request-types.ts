import type { JsonSchema } from '../../model/messages/messages.js';

/** The field that ends a cached prefix. */
export interface CacheControl {
  cache_control?: { type: 'ephemeral'; ttl?: '5m' | '1h' };
}

type Reference = { type: 'url'; url: string } | { type: 'file'; file_id: string };

/** A block of text. */
export type TextBlock = { type: 'text'; text: string } & CacheControl;

/** An image or a document. */
export type MediaBlock = CacheControl &
  (
    | {
        type: 'image';
        source:
          | Reference
          | { type: 'base64'; media_type: 'image/jpeg' | 'image/png' | 'image/gif' | 'image/webp'; data: string };
      }
    | {
        type: 'document';
        title?: string;
        source:
          | Reference
          | { type: 'base64'; media_type: 'application/pdf'; data: string }
          | { type: 'text'; media_type: 'text/plain'; data: string };
      }
  );

/** One block of a message. Those of other types pass through as stored, and are not listed. */
export type Block =
  | TextBlock
  | MediaBlock
  | { type: 'thinking'; thinking: string; signature: string }
  | { type: 'redacted_thinking'; data: string }
  | ({ type: 'tool_use'; id: string; name: string; input: unknown } & CacheControl)
  | ({
      type: 'tool_result';
      tool_use_id: string;
      content?: string | (TextBlock | MediaBlock)[];
      is_error?: boolean;
    } & CacheControl);

/** Fields for `anthropic.messages.create`. */
export interface AnthropicRequest {
  system?: string | TextBlock[];
  /** A system message in mid-conversation is among these too. It is not listed, because older SDKs' types lack it. */
  messages: ({ role: 'user'; content: string | Block[] } | { role: 'assistant'; content: string | Block[] })[];
  tools?: { name: string; description?: string; input_schema: JsonSchema & { type: 'object' } }[];
  output_config?: { format: { type: 'json_schema'; schema: JsonSchema } };
}
