import { carry } from '../../model/messages/carried.js';
import type { MessagePart, ToolCallPart, ToolResultPart } from '../../model/messages/messages.js';
import { toJson } from '../../model/values/value-text.js';
import type { Draft } from '../reading/draft.js';
import type { ReadHistoryOptions } from '../reading/read-options.js';
import {
  expectObject,
  invalidMessage,
  listField,
  otherFields,
  type StoredObject,
  stringField,
  withProviderOptions,
} from '../reading/stored-fields.js';
import { toToolOutput, toToolResult } from '../reading/tool-result.js';
import { StreamedCalls } from './read-streamed-calls.js';

/** Whether a stored message is one of Gemini's `contents`. Their parts, unlike those of UI messages, have no `type`. */
export function isGeminiContent({ role, parts, content }: StoredObject): boolean {
  // A reply that was cut off may have no parts.
  if (!Array.isArray(parts) || parts.length === 0) return role === 'model' && content == null;
  return parts[0]?.type == null && /^(model|user|system|function|tool)$/.test(String(role ?? 'user'));
}

/** Whether a stored value is a reply of Gemini's, or a chunk of one. `Chat` in its SDK stores each chunk of a stream. */
export function isGeminiReply(value: unknown): value is StoredObject {
  return (value as StoredObject | null)?.role === 'model' && isGeminiContent(value as StoredObject);
}

/** Reads one of Gemini's `contents`, or the chunks of one reply. A call or a response with no id gets one from `readHistory`. */
export function readGeminiContent(
  content: StoredObject,
  options: ReadHistoryOptions,
  nextChunk?: () => StoredObject | undefined,
): Draft {
  const role = content.role === 'model' ? 'assistant' : content.role === 'system' ? 'system' : 'user';
  const streamed = new StreamedCalls();
  const parts: MessagePart[] = [];
  for (let chunk: StoredObject | undefined = content; chunk; chunk = nextChunk?.()) {
    const stored = listField(chunk, 'parts').map(inCamelCase);
    appendChunk(
      parts,
      stored.flatMap((part) => readPiece(part, streamed) ?? readPart(part, role === 'assistant')),
    );
  }
  for (const call of streamed.incomplete) {
    if (!options.keepIncompleteCalls) {
      throw invalidMessage(
        'A function call is still streaming.',
        'Store the rest of its chunks, or give <Messages> the prop `repair`.',
      );
    }
    call.providerOptions = { google: { ...call.providerOptions?.google, isIncomplete: true } };
  }
  // A thought with no signature would look like any server's bare reasoning.
  for (const part of parts)
    if (part.type === 'reasoning' && /\S/.test(part.text)) part.providerOptions ??= { google: { thought: true } };
  const results = role === 'user' ? parts.filter(({ type }) => type === 'tool-result') : [];
  if (results.length === 0) return { role, parts };
  // Results get a message of their own, directly after the calls. What stood beside them rejoins them in a request.
  const others = parts.filter(({ type }) => type !== 'tool-result');
  return { role, parts: [...results, ...others.map((part) => withGoogleOptions(part, { joinsResults: true }))] };
}

/** Adds a chunk to the parts before it. A text goes on where it stopped, unless one of the two is signed. */
function appendChunk(parts: MessagePart[], [first, ...rest]: readonly MessagePart[]): void {
  const last = parts.at(-1);
  if (!first) return;
  if (last && 'text' in last && last.type === first.type && !last.providerOptions && !first.providerOptions)
    last.text += first.text;
  else parts.push(first);
  parts.push(...rest);
}

/** Reads a piece of a streamed call, of which only the first is a part. Returns nothing for anything else. */
function readPiece(stored: StoredObject, streamed: StreamedCalls): MessagePart | [] | undefined {
  if (stored.functionCall == null) return undefined;
  const piece = inCamelCase(expectObject(stored.functionCall, '`functionCall`'));
  const isFirst = piece.name != null;
  if (isFirst ? !piece.willContinue && !piece.partialArgs : piece.args != null) return undefined;
  const call =
    isFirst && (readPart({ ...stored, functionCall: { ...piece, args: piece.args ?? {} } }, true) as ToolCallPart);
  if (call) streamed.begin(call);
  streamed.add(piece, listField(piece, 'partialArgs').map(inCamelCase), stored.thoughtSignature);
  return call || [];
}

function readPart(stored: StoredObject, isReply: boolean): MessagePart | [] {
  const withFields = (part: MessagePart, ...known: string[]): MessagePart =>
    withGoogleOptions(part, {
      thoughtSignature: stored.thoughtSignature,
      fields: otherFields(stored, 'thoughtSignature', ...known),
    });
  if (stored.functionCall != null) {
    const call = inCamelCase(expectObject(stored.functionCall, '`functionCall`'));
    const part = { type: 'tool-call', ...idAndName(call), input: call.args ?? {} } as const;
    const options = {
      innerFields: otherFields(call, 'id', 'name', 'args', 'partialArgs', 'willContinue'),
      hasNoArgs: call.args == null || undefined,
    };
    return withFields(withGoogleOptions(part, options), 'functionCall');
  }
  if (stored.functionResponse != null) {
    return withFields(
      readResponse(inCamelCase(expectObject(stored.functionResponse, '`functionResponse`'))),
      'functionResponse',
    );
  }
  const source = ['inlineData', 'fileData'].find((field) => stored[field] != null);
  if (source) {
    const file = inCamelCase(expectObject(stored[source], `\`${source}\``));
    const field = source === 'inlineData' ? 'data' : 'fileUri';
    const data = stringField(file, field);
    const mediaType = file.mimeType == null ? 'application/octet-stream' : stringField(file, 'mimeType');
    const isImage = !isReply && mediaType.startsWith('image/');
    const part: MessagePart = isImage ? { type: 'image', image: data, mediaType } : { type: 'file', data, mediaType };
    return withFields(withGoogleOptions(part, { [source]: otherFields(file, field) ?? {} }), source);
  }
  if (stored.text != null) {
    const text = stringField(stored, 'text');
    return stored.thought
      ? withFields({ type: 'reasoning', text }, 'text', 'thought')
      : withFields({ type: 'text', text }, 'text');
  }
  if (!otherFields(stored)) return [];
  // A signature may come alone, at the end of a stream.
  if (!otherFields(stored, 'thoughtSignature', 'thought')) {
    return withGoogleOptions(withFields({ type: 'text', text: '' }), { hasNoText: true });
  }
  if (!Object.values(stored).some((value) => typeof value === 'object')) {
    throw invalidMessage(
      'A part has neither a `type` nor `text`.',
      "Give each part as { type: 'text', text }, or as Gemini does.",
    );
  }
  return carry('gemini', stored);
}

/** By the SDK's `FunctionResponse`, `output` and `error` hold the result; without them the whole `response` does. */
function readResponse(stored: StoredObject): MessagePart {
  const response = expectObject(stored.response ?? {}, '`response`');
  const [key, secondKey] = Object.keys(response);
  const isWhole = secondKey !== undefined || (key !== 'output' && key !== 'error');
  const isError = Boolean(response.error) || (!isWhole && key === 'error');
  const files = listField(stored, 'parts').flatMap((part) => readPart(inCamelCase(part), false));
  const result: Pick<ToolResultPart, 'output'> = files.length
    ? toToolResult('', [{ type: 'text', text: toJson(response, 0) }, ...files], isError)
    : { output: toToolOutput(isWhole ? response : response[key!], isError) };
  return withGoogleOptions(
    { ...result, type: 'tool-result', ...idAndName(stored) },
    {
      isWholeResponse: isWhole || files.length > 0 || undefined,
      // The id is kept here too, because a response may have one though its call has none, or the reverse.
      innerFields: otherFields(stored, 'name', 'response', 'parts') ?? {},
    },
  );
}

function idAndName(stored: StoredObject): { toolCallId: string; toolName: string } {
  return { toolCallId: stored.id == null ? '' : stringField(stored, 'id'), toolName: stringField(stored, 'name') };
}

/** The REST API and the Python SDK also write `function_call`, and the latter gives every unused field as null. */
function inCamelCase(stored: StoredObject): StoredObject {
  if (!Object.keys(stored).some((field) => field.includes('_'))) return stored;
  const entries = Object.entries(stored).filter(([, value]) => value != null);
  return Object.fromEntries(
    entries.map(([field, value]) => [field.replace(/_(\w)/g, (_, letter: string) => letter.toUpperCase()), value]),
  );
}

function withGoogleOptions(part: MessagePart, google: StoredObject): MessagePart {
  return withProviderOptions(part, { google });
}
