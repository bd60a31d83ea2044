import type { JsonSchema, Role } from '../../model/messages/messages.js';
import { portableSchema, toGeminiSchema } from '../../model/schema/portable-schema.js';
import {
  type ApiRules,
  type PreparedMessage,
  type PreparedPart,
  type Refuse,
  type Rendered,
  refuseFor,
  storedFields,
  vendorOption,
} from '../writing/api-rules.js';
import { checkToolName } from '../writing/check-tools.js';
import { prepare } from '../writing/prepare.js';
import { prepareTools } from '../writing/prepare-tools.js';
import type { RequestOptions } from '../writing/request-options.js';
import { adoptFromSdk } from './ai-sdk-form.js';
import { type Part, toPart } from './write-part.js';

/** Fields for `ai.models.generateContent`. To add settings of your own, spread `config` into yours. */
export interface GeminiRequest {
  contents: { role: 'user' | 'model'; parts: Part[] }[];
  config: {
    systemInstruction?: { parts: Part[] };
    tools?: { functionDeclarations: { name: string; description?: string; parametersJsonSchema?: JsonSchema }[] }[];
    responseMimeType?: 'application/json';
    responseJsonSchema?: JsonSchema;
  };
}

const RULES: ApiRules = {
  id: 'gemini',
  name: 'Gemini',
  // `FunctionDeclaration.name` in the SDK.
  toolNames: [
    /^[A-Za-z_][\w.:-]{0,127}$/,
    'up to 128 letters, digits, `_`, `.`, `:` and `-`, starting with a letter or `_`',
  ],
  needsConversation: true,
  adopt: adoptFromSdk,
  writePart,
  takesReasoning: (part) =>
    vendorOption(part, 'thoughtSignature') !== undefined || (part.text !== '' && !isFromAnotherProvider(part)),
};

/** What Google's page on thought signatures says to send for a call that Gemini did not make. @ai-sdk/google sends it too. */
const NO_SIGNATURE = 'skip_thought_signature_validator';

/**
 * The fields of a request to Gemini through `@google/genai`. Gemini caches prefixes by itself, and takes no marks.
 * @example ai.models.generateContent({ model, ...toGemini(await renderWithMeta(prompt)) })
 */
export function toGemini(result: Rendered, options: RequestOptions = {}): GeminiRequest {
  const { contents, config }: GeminiRequest = { contents: [], config: {} };
  let previous: Role | undefined;
  for (const { index, role, parts } of withResultsInOrder(prepare(result, RULES, options), options)) {
    const built = parts
      .map((part) => writePart(part, role, refuseFor(RULES, index, true)))
      .filter((part) => part.text !== '' || Object.keys(part).length > 1);
    if (built.length === 0) continue;
    if (role === 'system') config.systemInstruction = { parts: [...(config.systemInstruction?.parts ?? []), ...built] };
    // Calls and their responses are matched turn by turn, so neither may be spread over several.
    else if (role === previous || (previous === 'tool' && parts[0]!.providerOptions?.google?.joinsResults))
      contents.at(-1)!.parts.push(...built);
    else contents.push({ role: role === 'assistant' ? 'model' : 'user', parts: built });
    // The API answers that a "function call turn comes immediately after a user turn".
    if (contents.length === 1 && built.some((part) => part.functionCall)) {
      throw refuseFor(RULES, index)(
        "a tool call comes before any user's message",
        'Start the conversation with a <User> message.',
      );
    }
    previous = role;
  }
  for (const { parts } of contents) applyCallOptions(parts, options);
  const functionDeclarations = prepareTools(result, RULES, options).map(({ named, parameters, fields }) => ({
    ...named,
    ...(parameters && { parametersJsonSchema: parameters }),
    ...fields,
  }));
  if (functionDeclarations.length > 0) config.tools = [{ functionDeclarations }];
  if (result.outputSchema) {
    config.responseMimeType = 'application/json';
    config.responseJsonSchema = toGeminiSchema(portableSchema(result.outputSchema));
  }
  return { contents, config };
}

function writePart(part: PreparedPart, role: Role, refuse: Refuse): Part {
  if (part.type === 'tool-call' && !part.providerExecuted) checkToolName(part.toolName, RULES, refuse);
  return toPart(part, role, refuse);
}

/** Without ids, only their order tells which response answers which call. Those stored for Gemini stay as they are. */
function withResultsInOrder(messages: readonly PreparedMessage[], { omitCallIds }: RequestOptions): PreparedMessage[] {
  const joined: PreparedMessage[] = [];
  for (const message of messages) {
    if (message.role === 'tool' && joined.at(-1)?.role === 'tool') joined.at(-1)!.parts.push(...message.parts);
    else joined.push(message);
  }
  joined.forEach(({ role, parts }, index) => {
    if (role !== 'tool' || (!omitCallIds && parts.every((part) => storedFields(part, 'google', 'innerFields')))) return;
    const idOf = (part: PreparedPart): unknown => 'toolCallId' in part && part.toolCallId;
    const order = joined[index - 1]?.parts.map(idOf) ?? [];
    parts.sort((one, other) => order.indexOf(idOf(one)) - order.indexOf(idOf(other)));
  });
  return joined;
}

function applyCallOptions(parts: readonly Part[], { omitCallIds, allowUnsignedCalls }: RequestOptions): void {
  // Of parallel calls, Gemini signs only the first.
  const first = parts.find((part) => part.functionCall);
  if (first && allowUnsignedCalls) first.thoughtSignature ??= NO_SIGNATURE;
  if (omitCallIds) for (const part of parts) delete (part.functionCall ?? part.functionResponse)?.id;
}

function isFromAnotherProvider(part: PreparedPart): boolean {
  const { openai, anthropic } = part.providerOptions ?? {};
  return Boolean(openai ?? anthropic ?? vendorOption(part, 'signature') ?? vendorOption(part, 'itemId'));
}
