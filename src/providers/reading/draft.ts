import { carriedBy } from '../../model/messages/carried.js';
import type { MessagePart, ModelMessage, ProviderOptions, Role, TextPart } from '../../model/messages/messages.js';
import { invalidMessage, withProviderOptions } from './stored-fields.js';

/** A stored message whose parts have been read, but not yet checked against its role. */
export interface Draft {
  role: Role;
  /** The role as it was stored. */
  speaker?: string;
  parts: MessagePart[];
  providerOptions?: ProviderOptions;
}

const ALLOWED_PARTS: Record<Role, readonly MessagePart['type'][]> = {
  system: ['text'],
  user: ['text', 'image', 'file'],
  assistant: ['text', 'reasoning', 'file', 'tool-call', 'tool-result', 'tool-approval-request'],
  tool: ['tool-result', 'tool-approval-response'],
};

/** The messages that a draft makes: none if it is empty, and several if its parts cannot share one. */
export function draftToMessages(draft: Draft): ModelMessage[] {
  const parts = draft.parts.some(isBlank) ? withoutBlanks(draft.parts) : draft.parts;
  const messages: ModelMessage[] = [];
  for (let start = 0, end = 1; start < parts.length; start = end++) {
    const role = roleOf(parts[start]!, draft);
    while (role !== 'system' && end < parts.length && roleOf(parts[end]!, draft) === role) end++;
    messages.push(toMessage(role, parts.slice(start, end), draft));
  }
  return messages;
}

/** The role of the message that a part goes in. */
function roleOf({ type }: MessagePart, draft: Draft): Role {
  // Anthropic keeps results in the user's messages, and the AI SDK keeps them apart.
  const role = type === 'tool-result' && draft.role === 'user' ? 'tool' : draft.role;
  if (ALLOWED_PARTS[role].includes(type)) return role;
  const fix = role === 'tool' ? 'Give it a `tool_call_id`, or `tool-result` parts.' : undefined;
  throw invalidMessage(`A message with the role ${role} cannot hold a part of type "${type}".`, fix);
}

function toMessage(role: Role, parts: MessagePart[], { providerOptions }: Draft): ModelMessage {
  const first = parts[0] as TextPart;
  if (role === 'system')
    return withProviderOptions({ role, content: first.text }, providerOptions, first.providerOptions);
  const isText = parts.length === 1 && first.type === 'text' && !first.providerOptions;
  const message = { role, content: isText ? first.text : parts } as ModelMessage;
  return providerOptions ? withProviderOptions(message, providerOptions) : message;
}

/** Whether a text is more than white space. */
export function hasVisibleText(text: string): boolean {
  // Most text starts with visible ASCII, which is quicker to see than to match.
  const first = text.charCodeAt(0);
  return (first > 32 && first < 127) || /\S/.test(text);
}

function isBlank(part: MessagePart): boolean {
  return (part.type === 'text' || part.type === 'reasoning') && !part.providerOptions && !hasVisibleText(part.text);
}

/** Providers refuse blank text. White space after other text joins it; a blank part that carries a signature stays. */
function withoutBlanks(parts: readonly MessagePart[]): MessagePart[] {
  const kept: MessagePart[] = [];
  for (const part of parts) {
    const last = kept.at(-1);
    if (!isBlank(part)) kept.push(part);
    else if (part.type === 'text' && last?.type === 'text' && !carriedBy(last)) last.text += part.text;
  }
  return kept;
}
