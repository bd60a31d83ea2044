import { carriedBy } from '../../model/messages/carried.js';
import { isUrl } from '../../model/messages/inspect-media.js';
import type { FilePart, ImagePart, Role, ToolResultPart } from '../../model/messages/messages.js';
import { isPlainObject, toJson } from '../../model/values/value-text.js';
import { isMadeUpId } from '../reading/call-log.js';
import { type PreparedPart, type Refuse, storedFields, unsupportedPart, vendorOption } from '../writing/api-rules.js';
import { argumentsOf } from '../writing/check-tools.js';
import { parsedIfJson } from '../writing/json-values.js';
import { mediaOf } from '../writing/media.js';
import { isFailure, outputContent } from '../writing/tool-output.js';

/** One part of a content. Those of tools that Gemini ran itself pass through as stored, and are not listed. */
export interface Part {
  text?: string;
  thought?: boolean;
  thoughtSignature?: string;
  inlineData?: { mimeType: string; data: string };
  fileData?: { mimeType: string; fileUri: string };
  functionCall?: { id?: string; name: string; args: Record<string, unknown> };
  functionResponse?: {
    id?: string;
    name: string;
    response: Record<string, unknown>;
    parts?: Pick<Part, 'inlineData'>[];
  };
}

const READABLE = /^(image\/(png|jpeg|gif|webp|heic|heif)$|audio\/|video\/|text\/|application\/(pdf|json)$)/;

/** A part as one of Gemini's. */
export function toPart(part: PreparedPart, role: Role, refuse: Refuse): Part {
  const carried = carriedBy(part);
  if (carried) return { ...carried.block };
  // The AI SDK copies a call's signature to its result.
  const thoughtSignature =
    part.type === 'tool-result' && !storedFields(part, 'google', 'innerFields')
      ? undefined
      : vendorOption(part, 'thoughtSignature');
  const { hasNoText, hasNoArgs } = part.providerOptions?.google ?? {};
  const stored = { ...storedFields(part, 'google'), ...(thoughtSignature && { thoughtSignature }) };
  if (part.type === 'text') return hasNoText ? stored : { text: part.text, ...stored };
  if (part.type === 'reasoning') return { text: part.text, thought: true, ...stored };
  if (part.type === 'image' || part.type === 'file') return { ...toMedia(part, refuse), ...stored };
  if (part.type === 'tool-result' && role === 'tool') return { functionResponse: toResponse(part, refuse), ...stored };
  if (part.type !== 'tool-call' || part.providerExecuted) throw unsupportedPart(part, role, refuse);
  const call = { ...idOf(part), name: part.toolName, ...(!hasNoArgs && { args: argumentsOf(part, refuse) }) };
  return {
    functionCall: { ...storedFields(part, 'google', 'innerFields'), ...call } as NonNullable<Part['functionCall']>,
    ...stored,
  };
}

function idOf({ toolCallId: id }: { toolCallId: string }): { id?: string } {
  return isMadeUpId(id) ? {} : { id };
}

function toResponse(result: ToolResultPart, refuse: Refuse): NonNullable<Part['functionResponse']> {
  const { output } = result;
  const head = { ...(storedFields(result, 'google', 'innerFields') ?? idOf(result)), name: result.toolName };
  const content = output.type === 'json' || output.type === 'error-json' ? undefined : outputContent(output);
  const items = Array.isArray(content) ? content : [];
  const texts = items.flatMap((part) => (part.type === 'text' && !carriedBy(part) ? part.text : []));
  const parts = items.flatMap((part) => (part.type === 'text' && !carriedBy(part) ? [] : toPart(part, 'user', refuse)));
  if (!storedFields(result, 'google', 'innerFields') && parts.some((part) => part.fileData)) {
    throw refuse("a tool's result holds a file by its URL", 'Give its data.');
  }
  const value = Array.isArray(content)
    ? texts.length > 1
      ? texts
      : (texts[0] ?? '')
    : (content ?? ('value' in output ? output.value : null));
  const whole =
    result.providerOptions?.google?.isWholeResponse && (Array.isArray(content) ? parsedIfJson(texts[0]) : value);
  const key = isFailure(result) ? 'error' : 'output';
  let response = isPlainObject(whole) ? whole : { [key]: value };
  // Gemini reads `{ $ref }` as the name of one of the response's `parts`, so @ai-sdk/google sends such JSON as text too.
  if (parts.length === 0 && holdsReference(response))
    response = { [key]: toJson(isPlainObject(whole) ? whole : value, 0) };
  return { ...head, response, ...(parts.length > 0 && { parts }) };
}

function holdsReference(value: unknown): boolean {
  return typeof value === 'object' && value !== null && ('$ref' in value || Object.values(value).some(holdsReference));
}

function toMedia(part: ImagePart | FilePart, refuse: Refuse): Part {
  const source = part.type === 'image' ? part.image : part.data;
  // What was read from Gemini's own parts goes back unchecked. A video's URL, for one, needs no type.
  const [inlineData, fileData] = ['inlineData', 'fileData'].map((name) => storedFields(part, 'google', name));
  if (fileData) return { fileData: { ...fileData, fileUri: source } } as Part;
  if (inlineData && !isUrl(source)) return { inlineData: { ...inlineData, data: source } } as Part;
  const media = mediaOf(part, 'google', refuse);
  const mimeType = media.mediaType;
  if (!mimeType) throw refuse('the type of an image or a file cannot be told from its URL', 'Give it a `mediaType`.');
  if (!READABLE.test(mimeType)) {
    throw refuse(`it does not read files of type ${mimeType}`, 'Send PNG, JPEG, WebP, PDF, audio, video or text.');
  }
  if (media.kind === 'data') return { inlineData: { mimeType, data: media.base64 } };
  return { fileData: { mimeType, fileUri: media.kind === 'url' ? media.url : media.id } };
}
