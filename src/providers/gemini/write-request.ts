import type { FilePart, ImagePart, JsonSchema, Role, ToolResultPart } from '../../model/messages/messages.js';
import {
  type ApiRules,
  type PreparedPart,
  type Refuse,
  type Rendered,
  refuseFor,
  stringOption,
  unsupportedPart,
} from '../writing/api-rules.js';
import { argumentsOf, checkToolName, parametersOf } from '../writing/check-tools.js';
import { mediaOf } from '../writing/media.js';
import { prepare } from '../writing/prepare.js';
import type { RequestOptions } from '../writing/request-options.js';
import { isFailure, outputContent } from '../writing/tool-output.js';

interface Part {
  text?: string;
  thought?: boolean;
  thoughtSignature?: string;
  inlineData?: { mimeType: string; data: string };
  fileData?: { mimeType: string; fileUri: string };
  functionCall?: { id: string; name: string; args: Record<string, unknown> };
  functionResponse?: {
    id: string;
    name: string;
    response: Record<string, unknown>;
    parts?: Pick<Part, 'inlineData'>[];
  };
}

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
  name: 'Gemini',
  toolNames: [
    /^[A-Za-z_][\w.:-]{0,127}$/,
    'up to 128 letters, digits, `_`, `.`, `:` and `-`, starting with a letter or `_`',
  ],
  hasSystemField: true,
  takesReasoning: (part) => signatureOf(part) !== undefined || (part.text !== '' && !isFromAnotherProvider(part)),
};

const READABLE = /^(image\/(png|jpeg|gif|webp|heic|heif)$|audio\/|video\/|text\/|application\/(pdf|json)$)/;

/**
 * The fields of a request to Gemini through `@google/genai`. Gemini caches prefixes by itself, and takes no marks.
 * @example ai.models.generateContent({ model, ...toGemini(await renderWithMeta(prompt)) })
 */
export function toGemini(result: Rendered, options: RequestOptions = {}): GeminiRequest {
  const { contents, config }: GeminiRequest = { contents: [], config: {} };
  let previous: Role | undefined;
  for (const { index, role, parts } of prepare(result, RULES, options)) {
    const refuse = refuseFor(RULES, index);
    const built = parts
      .map((part) => toPart(part, role, refuse))
      .filter((part) => part.text !== '' || part.thoughtSignature);
    if (built.length === 0) continue;
    if (role === 'system') config.systemInstruction = { parts: [...(config.systemInstruction?.parts ?? []), ...built] };
    // Calls and their responses are matched turn by turn, so neither may be spread over several.
    else if (role === previous) contents.at(-1)!.parts.push(...built);
    else contents.push({ role: role === 'assistant' ? 'model' : 'user', parts: built });
    if (contents.length === 1 && built.some((part) => part.functionCall)) {
      throw refuse("a tool call comes before any user's message", 'Start the conversation with a <User> message.');
    }
    previous = role;
  }
  if (result.tools?.length) {
    const functionDeclarations = result.tools.map((tool) => {
      const { parameters, ...named } = tool;
      return { ...named, ...(parameters && { parametersJsonSchema: parametersOf(tool) }) };
    });
    config.tools = [{ functionDeclarations }];
  }
  if (result.outputSchema) {
    config.responseMimeType = 'application/json';
    config.responseJsonSchema = result.outputSchema;
  }
  return { contents, config };
}

function toPart(part: PreparedPart, role: Role, refuse: Refuse): Part {
  const thoughtSignature = signatureOf(part);
  const signed = thoughtSignature && { thoughtSignature };
  if (part.type === 'text') return { text: part.text, ...signed };
  if (part.type === 'reasoning') return { text: part.text, thought: true, ...signed };
  if (part.type === 'image' || part.type === 'file') return { ...toMedia(part, refuse), ...signed };
  if (part.type === 'tool-result' && role === 'tool') return toResponse(part, refuse);
  if (part.type !== 'tool-call' || part.providerExecuted) throw unsupportedPart(part, role, refuse);
  checkToolName(part.toolName, RULES, refuse);
  return { functionCall: { id: part.toolCallId, name: part.toolName, args: argumentsOf(part, refuse) }, ...signed };
}

function toResponse({ toolCallId: id, toolName: name, output }: ToolResultPart, refuse: Refuse): Part {
  const content = output.type === 'json' || output.type === 'error-json' ? undefined : outputContent(output);
  if (!Array.isArray(content)) {
    const value = content ?? ('value' in output ? output.value : null);
    return { functionResponse: { id, name, response: { [isFailure(output) ? 'error' : 'output']: value } } };
  }
  const texts = content.flatMap((part) => (part.type === 'text' ? part.text : []));
  const parts = content.flatMap((part) => (part.type === 'text' ? [] : toMedia(part, refuse)));
  if (parts.some((part) => part.fileData)) throw refuse("a tool's result holds a file by its URL", 'Give its data.');
  const response = { output: texts.length > 1 ? texts : (texts[0] ?? '') };
  return { functionResponse: { id, name, response, ...(parts.length > 0 && { parts }) } };
}

function toMedia(part: ImagePart | FilePart, refuse: Refuse): Part {
  const media = mediaOf(part, 'google', refuse);
  const mimeType = media.mediaType;
  if (!mimeType) throw refuse('the type of an image or a file cannot be told from its URL', 'Give it a `mediaType`.');
  if (!READABLE.test(mimeType)) {
    throw refuse(`it does not read files of type ${mimeType}`, 'Send PNG, JPEG, WebP, PDF, audio, video or text.');
  }
  if (media.kind === 'data') return { inlineData: { mimeType, data: media.base64 } };
  return { fileData: { mimeType, fileUri: media.kind === 'url' ? media.url : media.id } };
}

/** The AI SDK keeps the signature under the name of whichever of Google's two services gave it. */
function signatureOf(part: PreparedPart): string | undefined {
  return stringOption(part, 'google', 'thoughtSignature') ?? stringOption(part, 'vertex', 'thoughtSignature');
}

function isFromAnotherProvider({ providerOptions }: PreparedPart): boolean {
  return Boolean(providerOptions?.openai ?? providerOptions?.anthropic);
}
