// Claude signs each thinking block together with all that was sent before it. A block whose earlier messages have
// changed is stale, and newer models refuse it. Each route to Claude stores that thinking in its own way.
import type { MessagePart, ModelMessage, ProviderOptions } from '../../model/messages/messages.js';
import { isPlainObject } from '../../model/values/value-text.js';
import { withContent } from './cut-content.js';

/** The names under which the AI SDK keeps a signature from Anthropic's own API or from Bedrock. */
const SIGNERS = ['anthropic', 'bedrock', 'amazonBedrock'];

/** The message without Claude's signed thinking. If the message has none, the same object is returned. */
export function withoutBoundThinking(message: ModelMessage): ModelMessage {
  if (message.role !== 'assistant') return message;
  const parts: readonly MessagePart[] = typeof message.content === 'string' ? [] : message.content;
  if (!message.providerOptions && !parts.some(hasOptions)) return message;
  if (!hasGatewayThinking(message) && !parts.some(hasGatewayThinking))
    return parts.some(isSigned)
      ? withContent(
          message,
          parts.filter((part) => !isSigned(part)),
        )
      : message;
  // A gateway gives the same thinking a second time as plain reasoning, which goes too.
  const others = parts.filter(({ type }) => type !== 'reasoning').map(withoutGatewayThinking);
  const bare = withoutGatewayThinking(message);
  return typeof message.content === 'string' ? bare : withContent(bare, others);
}

function hasOptions({ providerOptions }: MessagePart): boolean {
  return providerOptions !== undefined;
}

function isSigned({ type, providerOptions }: MessagePart): boolean {
  if (type !== 'reasoning' || !providerOptions) return false;
  return SIGNERS.some((name) => (providerOptions[name]?.signature ?? providerOptions[name]?.redactedData) != null);
}

/** Whether a field holds Claude's thinking as OpenRouter (`reasoning_details`) or LiteLLM (`thinking_blocks`) passes it on. */
function isGatewayField(name: string, value: unknown): boolean {
  if (!Array.isArray(value)) return false;
  if (name === 'thinking_blocks') return value.length > 0;
  return /^reasoning_?details$/i.test(name) && value.some((detail) => /^anthropic/.test(detail?.format));
}

function holdsGatewayField(fields: unknown): boolean {
  if (!isPlainObject(fields)) return false;
  for (const name in fields) if (isGatewayField(name, fields[name]) || holdsGatewayField(fields[name])) return true;
  return false;
}

function hasGatewayThinking({ providerOptions }: { providerOptions?: ProviderOptions }): boolean {
  return providerOptions !== undefined && holdsGatewayField(providerOptions);
}

/** Removes those fields at any depth of `providerOptions`, since each client nests them differently. */
function withoutGatewayThinking<Holder extends object>(holder: Holder): Holder {
  const without = (fields: unknown): unknown => {
    if (!holdsGatewayField(fields)) return fields;
    const kept = Object.entries(fields as object).filter(([name, value]) => !isGatewayField(name, value));
    return Object.fromEntries(kept.map(([name, value]) => [name, without(value)]));
  };
  return 'providerOptions' in holder ? { ...holder, providerOptions: without(holder.providerOptions) } : holder;
}
