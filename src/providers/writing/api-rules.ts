import type { RenderResult } from '../../engine/render/result.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { MessagePart, ProviderOptions, ReasoningPart, Role } from '../../model/messages/messages.js';

/** What a request is built from: the result of `renderWithMeta`, or any object with its `messages`. */
export type Rendered = Pick<RenderResult, 'messages'> &
  Partial<Pick<RenderResult, 'tools' | 'outputSchema' | 'cacheMarks'>>;

/** What one provider's API accepts, as far as the checks that all providers share need to know. */
export interface ApiRules {
  /** As it appears in errors. */
  name: string;
  /** The names that it allows for a tool, and the same in words. */
  toolNames?: [pattern: RegExp, rule: string];
  /** Whether system messages go in a field of their own, so that none can stand in the middle of a conversation. */
  hasSystemField?: boolean;
  /** Whether a piece of reasoning can be sent to it. */
  takesReasoning(part: ReasoningPart): boolean;
  /** Whether a cached prefix can end at a part. Without this, no marks are sent. */
  takesCacheMark?: ((part: MessagePart, role: Role) => boolean) | undefined;
  /** Whether its client runs a call that has been approved, so that the call needs no result yet. */
  runsApprovedCalls?: boolean;
}

/** A part, and whether a cached prefix ends with it. */
export type PreparedPart<Part = MessagePart> = Part & { cached?: boolean };

/** A message whose content is always a list of parts. */
export interface PreparedMessage {
  /** Its place in the rendered messages, for errors. */
  index: number;
  role: Role;
  parts: PreparedPart[];
  providerOptions: ProviderOptions | undefined;
}

/** Makes the error for something that an API would refuse. */
export type Refuse = (problem: string, fix: string) => PromptError;

/** Makes a `Refuse` whose errors name the API and one message, or with no index the whole prompt. */
export function refuseFor(api: ApiRules, index?: number): Refuse {
  const subject = index === undefined ? 'this prompt' : `\`messages[${index}]\``;
  return (problem, fix) =>
    new PromptError('invalid-message', `${api.name} cannot take ${subject}: ${problem}.`, { fix });
}

/** The error for a part that has no form in an API. */
export function unsupportedPart(part: MessagePart, role: Role, refuse: Refuse): PromptError {
  if (part.type === 'tool-call' || part.type === 'tool-result') {
    return refuse(
      `a provider ran the tool \`${part.toolName}\` itself, and the call is not in this API's form`,
      'Send this history through the SDK that made it, or quote it with <ChatHistory>.',
    );
  }
  return refuse(`a message with the role ${role} holds a part of type "${part.type}"`, 'Put it in <User>.');
}

/** A field of one provider's `providerOptions`, if it is a string. */
export function stringOption(
  holder: { providerOptions?: ProviderOptions | undefined },
  provider: string,
  name: string,
): string | undefined {
  const value = holder.providerOptions?.[provider]?.[name];
  return typeof value === 'string' ? value : undefined;
}

/** An object in one provider's `providerOptions`, whose fields go back into a request as they were stored. */
export function storedFields(
  holder: { providerOptions?: ProviderOptions | undefined },
  provider: string,
  name = 'fields',
): object | undefined {
  const value = holder.providerOptions?.[provider]?.[name];
  return typeof value === 'object' && value !== null ? value : undefined;
}
