import type { RenderResult } from '../engine/render/result.js';
import { PromptError } from '../model/errors/prompt-error.js';
import type { MessagePart, ProviderOptions, ReasoningPart, Role } from '../model/messages/messages.js';

/** What a request is built from: the result of `renderWithMeta`, or any object with its `messages`. */
export type Rendered = Pick<RenderResult, 'messages'> &
  Partial<Pick<RenderResult, 'tools' | 'outputSchema' | 'cacheMarks'>>;

/** What one provider's API accepts, as far as the checks that all providers share need to know. */
export interface Api {
  /** As it appears in errors. */
  name: string;
  /** The names that it allows for a tool, and the same in words. */
  toolNames?: [pattern: RegExp, rule: string];
  /** Whether it takes system messages only apart from the turns. */
  systemApart?: boolean;
  takesReasoning(part: ReasoningPart): boolean;
  /** Whether a cached prefix can end at a part. Without this, no marks are sent. */
  takesMark?: ((part: MessagePart, role: Role) => boolean) | undefined;
  /** Whether its client runs a call that has been approved, so that the call needs no result yet. */
  runsApproved?: boolean;
}

/** A part, and whether a cached prefix ends with it. */
export type Marked<Part = MessagePart> = Part & { cached?: boolean };

/** A message whose content is always a list of parts. */
export interface Speech {
  /** Its place in the rendered messages, for errors. */
  index: number;
  role: Role;
  parts: Marked[];
  providerOptions: ProviderOptions | undefined;
}

/** Makes the error for something that an API would refuse. */
export type Refuse = (problem: string, fix: string) => PromptError;

/** Errors about one message, or with no index about the request as a whole. */
export function refusing(api: Api, index?: number): Refuse {
  const subject = index === undefined ? 'this prompt' : `\`messages[${index}]\``;
  return (problem, fix) =>
    new PromptError('invalid-message', `${api.name} cannot take ${subject}: ${problem}.`, { fix });
}

/** The error for a part that has no form in an API. */
export function noPlaceFor(part: MessagePart, role: Role, refuse: Refuse): PromptError {
  if (part.type === 'tool-call' || part.type === 'tool-result') {
    return refuse(
      `a provider ran the tool \`${part.toolName}\` itself, and the call is not in this API's form`,
      'Send this history through the SDK that made it, or quote it with <ChatHistory>.',
    );
  }
  return refuse(`a message with the role ${role} holds a part of type "${part.type}"`, 'Put it in <User>.');
}

/** An opaque field that must be text. */
export function textOption(
  holder: { providerOptions?: ProviderOptions | undefined },
  provider: string,
  name: string,
): string | undefined {
  const value = holder.providerOptions?.[provider]?.[name];
  return typeof value === 'string' ? value : undefined;
}

/** Opaque fields that go back into a request under the names that they came with. */
export function storedFields(
  holder: { providerOptions?: ProviderOptions | undefined },
  provider: string,
  name = 'fields',
): object | undefined {
  const value = holder.providerOptions?.[provider]?.[name];
  return typeof value === 'object' && value !== null ? value : undefined;
}
