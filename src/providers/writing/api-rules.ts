import type { RenderResult } from '../../engine/render/result.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { Api, Carried } from '../../model/messages/carried.js';
import type { CacheLife, MessagePart, ProviderOptions, ReasoningPart, Role } from '../../model/messages/messages.js';
import type { RequestOptions } from './request-options.js';
import type { Server } from './servers.js';

/** What a request is built from: the result of `renderWithMeta`, or any object with its `messages`. */
export type Rendered = Pick<RenderResult, 'messages'> &
  Partial<Pick<RenderResult, 'tools' | 'outputSchema' | 'cacheMarks'>>;

/** What one provider's API accepts, as far as the checks that all providers share need to know. */
export interface ApiRules {
  id: Api;
  /** As it appears in errors. */
  name: string;
  /** The names that it allows for a tool, and the same in words. */
  toolNames?: [pattern: RegExp, rule: string];
  /** The API that it passes a request on to, if that is known. */
  passesTo?: Api | undefined;
  /** The row of the server that gets the request, if `provider` names one. */
  server?: Server | undefined;
  /** Whether it refuses a request that has only system messages. */
  needsConversation?: boolean;
  /** Changes parts that were stored in another form, such as the AI SDK's, into the one that this API's writer reads. */
  adopt?(messages: readonly PreparedMessage[], options: RequestOptions): void;
  /** Whether it has a form for another API's block. */
  convertsCarried?(carried: Carried): boolean;
  /** The servers that alone read a block of this API, if the request goes to another server. */
  ownersOf?(carried: Carried): string | undefined;
  /** Writes one part by itself, to find out whether that is refused. */
  writePart(part: PreparedPart, role: Role, refuse: Refuse): unknown;
  /** Whether it takes no more than four cache marks. */
  limitsMarks?: boolean;
  /** Whether a piece of reasoning can be sent to it. */
  takesReasoning(part: ReasoningPart): boolean;
  /** Whether a cached prefix can end at a part. Without this, no marks are sent. */
  takesCacheMark?: ((part: MessagePart, role: Role) => boolean) | undefined;
  /** Whether its client runs a call that has been approved, so that the call needs no result yet. */
  runsApprovedCalls?: boolean;
}

/** A part, whether a cached prefix ends with it, and whether it is about to be left out. */
export type PreparedPart<Part = MessagePart> = Part & { cached?: CacheLife | true; isLeftOut?: boolean };

/** A message whose content is always a list of parts. */
export interface PreparedMessage {
  /** Its place in the rendered messages, for errors. */
  index: number;
  role: Role;
  parts: PreparedPart[];
  providerOptions?: ProviderOptions | undefined;
}

/** Makes the error for something that an API would refuse. */
export type Refuse = (problem: string, fix: string) => PromptError;

/**
 * Makes a `Refuse` whose errors name the API and one message, or with no index the whole prompt. Where they are
 * `aboutOnePart`, their fix also names the option that leaves the part out.
 */
export function refuseFor(api: ApiRules, index?: number, aboutOnePart = false): Refuse {
  return (problem, fix) => {
    const subject = index === undefined ? 'this prompt' : `\`messages[${index}]\``;
    const otherwise = aboutOnePart ? ' Or pass { dropUnsupported: true } to leave it out.' : '';
    return new PromptError('invalid-message', `${api.name} cannot take ${subject}: ${problem}.`, {
      fix: fix + otherwise,
    });
  };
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

/** A message, a part or an item of a tool's output. */
export interface OptionsHolder {
  providerOptions?: ProviderOptions | undefined;
}

/** A field of one provider's `providerOptions`, if it is a string. */
export function stringOption(holder: OptionsHolder, provider: string, name: string): string | undefined {
  const value = holder.providerOptions?.[provider]?.[name];
  return typeof value === 'string' ? value : undefined;
}

/** A string under any provider's name. The AI SDK keeps a signature under that of the service that sold the model. */
export function vendorOption(holder: OptionsHolder, name: string): string | undefined {
  return Object.keys(holder.providerOptions ?? {})
    .map((provider) => stringOption(holder, provider, name))
    .find(Boolean);
}

/** An object in one provider's `providerOptions`, whose fields go back into a request as they were stored. */
export function storedFields(
  holder: OptionsHolder,
  provider: string,
  name = 'fields',
): Record<string, unknown> | undefined {
  const value = holder.providerOptions?.[provider]?.[name];
  return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : undefined;
}

/** Sets fields in one provider's options, in a copy of them. An undefined field is removed; with no fields, all are. */
export function setOptions(holder: OptionsHolder, provider: string, fields: object | undefined): void {
  const { [provider]: earlier, ...others } = holder.providerOptions ?? {};
  const entries = Object.entries(fields ? { ...earlier, ...fields } : {}).filter(([, value]) => value !== undefined);
  const options = entries.length ? { ...others, [provider]: Object.fromEntries(entries) } : others;
  if (Object.keys(options).length) holder.providerOptions = options as ProviderOptions;
  else delete holder.providerOptions;
}

/** The parts of some messages, in order. An agent's request has hundreds, and `flatMap` is many times slower. */
export function allParts(messages: readonly PreparedMessage[]): PreparedPart[] {
  const all: PreparedPart[] = [];
  for (const { parts } of messages) for (const part of parts) all.push(part);
  return all;
}
