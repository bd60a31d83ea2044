import type { Api } from '../../model/messages/carried.js';
import type { FilePart, ImagePart, MessagePart } from '../../model/messages/messages.js';
import { type OptionsHolder, type Refuse, storedFields } from '../writing/api-rules.js';
import { decodeText, mediaOf } from '../writing/media.js';

/** The types that each of the AI SDK's providers takes. Its prompt converter throws on any other. */
const READABLE: Partial<Record<Api, RegExp>> = {
  anthropic: /^(image\/|application\/pdf$|text\/plain$)/,
  'openai-responses': /^(image\/|application\/pdf$)/,
  'openai-chat': /^(image\/|application\/pdf$|audio\/(wav|mp3|mpeg)$)/,
  gemini: /./,
};

/** An image or a file with its exact type, or as its text where the provider takes no text files. */
export function toSdkMedia(part: ImagePart | FilePart, api: Api, refuse: Refuse): MessagePart {
  const media = mediaOf(part, api === 'gemini' ? 'google' : undefined, refuse);
  const { mediaType } = media;
  // The Responses API fetches a file of any type itself.
  const isFetched = api === 'openai-responses' && media.kind === 'url';
  if (!mediaType) {
    if (isFetched || (part.type === 'image' && api !== 'gemini')) return part;
    throw refuse('the type of an image or a file cannot be told from its URL', 'Give it a `mediaType`.');
  }
  if (isFetched || READABLE[api]!.test(mediaType)) return { ...part, mediaType };
  if (part.type === 'file' && media.kind === 'data' && /^text\/|^application\/json$/.test(mediaType)) {
    const { providerOptions } = part;
    return { type: 'text', text: textOfFile(part, media.base64, refuse), ...(providerOptions && { providerOptions }) };
  }
  throw refuse(`its provider does not read files of type ${mediaType}`, 'Send an image, a PDF or text.');
}

/** The text in a file, under its title. */
export function textOfFile(file: OptionsHolder & { filename?: string }, base64: string, refuse: Refuse): string {
  const { title, context } = storedFields(file, 'anthropic') ?? {};
  return [title ?? file.filename, context, decodeText(base64, refuse)].filter(Boolean).join('\n');
}
