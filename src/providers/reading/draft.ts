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
  const groups: Draft[] = [];
  for (const part of withoutBlanks(draft.parts)) {
    // Anthropic keeps results in the user's messages, and the AI SDK keeps them apart.
    const role = part.type === 'tool-result' && draft.role === 'user' ? 'tool' : draft.role;
    if (!ALLOWED_PARTS[role].includes(part.type)) {
      const fix = role === 'tool' ? 'Give it a `tool_call_id`, or `tool-result` parts.' : undefined;
      throw invalidMessage(`A message with the role ${role} cannot hold a part of type "${part.type}".`, fix);
    }
    const last = groups.at(-1);
    if (last?.role === role && role !== 'system') last.parts.push(part);
    else groups.push({ role, parts: [part] });
  }
  return groups.map(({ role, parts }) => {
    const first = parts[0] as TextPart;
    if (role === 'system') {
      return withProviderOptions({ role, content: first.text }, draft.providerOptions, first.providerOptions);
    }
    const isText = parts.length === 1 && first.type === 'text' && !first.providerOptions;
    return withProviderOptions({ role, content: isText ? first.text : parts } as ModelMessage, draft.providerOptions);
  });
}

/** Providers refuse blank text. White space after other text joins it; a blank part that carries a signature stays. */
function withoutBlanks(parts: readonly MessagePart[]): MessagePart[] {
  const kept: MessagePart[] = [];
  for (const part of parts) {
    const last = kept.at(-1);
    if (!('text' in part) || part.providerOptions || /\S/.test(part.text)) kept.push(part);
    else if (part.type === 'text' && last?.type === 'text' && !carriedBy(last)) last.text += part.text;
  }
  return kept;
}
