import type { JsonSchema } from '../../model/messages/messages.js';
import type { Breakpoint, SchemaFormat } from '../openai-shared/write-fields.js';

/** Text, an image or a file that the model is given. */
export type InputPart = Breakpoint &
  (
    | { type: 'input_text'; text: string }
    | { type: 'input_image'; detail: 'auto' | 'low' | 'high' | 'original'; image_url?: string; file_id?: string }
    | { type: 'input_file'; file_id?: string; file_url?: string; file_data?: string; filename?: string }
  );

/** Whether the model had finished an item. */
export type Status = 'in_progress' | 'completed' | 'incomplete';

/** Whether a reply is the answer, or a remark on the way to it. */
export type Phase = 'commentary' | 'final_answer';

/** One item of a request's input. Those of other types pass through as stored, and are not listed. */
export type Item =
  | { role: 'system' | 'developer' | 'user'; content: string | InputPart[] }
  | { role: 'assistant'; content: string; phase?: Phase }
  | {
      type: 'message';
      role: 'assistant';
      id: string;
      status: Status;
      phase?: Phase;
      content: ({ type: 'output_text'; text: string; annotations: never[] } | { type: 'refusal'; refusal: string })[];
    }
  | { type: 'reasoning'; id: string; summary: { type: 'summary_text'; text: string }[]; encrypted_content?: string }
  | { type: 'function_call'; call_id: string; name: string; arguments: string; id?: string; status?: Status }
  | { type: 'function_call_output'; call_id: string; output: string | InputPart[]; id?: string; status?: Status };

/** Fields for `openai.responses.create`. */
export interface OpenAIResponsesRequest {
  input: Item[];
  tools?: { type: 'function'; name: string; description?: string; parameters: JsonSchema; strict: boolean }[];
  text?: { format: { type: 'json_schema' } & SchemaFormat };
}
