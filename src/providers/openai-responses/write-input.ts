import { carriedBy } from '../../model/messages/carried.js';
import { breakpointOf, fileData, imageUrl } from '../openai-shared/write-fields.js';
import { type PreparedPart, type Refuse, storedFields, stringOption, unsupportedPart } from '../writing/api-rules.js';
import { isImage, mediaOf } from '../writing/media.js';
import type { InputPart, Status } from './request-types.js';

/** A part as text, an image or a file that the model is given. */
export function toInput(part: PreparedPart, refuse: Refuse): InputPart {
  const mark = breakpointOf(part);
  if (part.type === 'text')
    return {
      ...((carriedBy(part)?.block as InputPart | undefined) ?? { type: 'input_text', text: part.text }),
      ...mark,
    };
  if (part.type !== 'image' && part.type !== 'file') throw unsupportedPart(part, 'user', refuse);
  const media = mediaOf(part, 'openai', refuse);
  if (part.type === 'image' || isImage(part, media)) {
    const stored = stringOption(part, 'openai', 'imageDetail');
    const detail = (['low', 'high', 'original'] as const).find((one) => one === stored) ?? 'auto';
    const source = media.kind === 'id' ? { file_id: media.id } : { image_url: imageUrl(media, refuse) };
    return { type: 'input_image', ...source, detail, ...mark };
  }
  if (/^(audio|video)\//.test(media.mediaType ?? '')) {
    throw refuse(
      `it does not read files of type ${media.mediaType}`,
      'Send a transcript, or use toOpenAIChat for audio.',
    );
  }
  const source =
    media.kind === 'id'
      ? { file_id: media.id }
      : media.kind === 'url'
        ? { file_url: media.url }
        : fileData(part, media);
  return { ...storedFields(part, 'openai'), type: 'input_file', ...source, ...mark };
}

/** The id and the status of the item that a part came in. */
export function idAndStatusOf(part: PreparedPart): { id?: string; status?: Status } {
  const id = stringOption(part, 'openai', 'itemId');
  const status = stringOption(part, 'openai', 'status') as Status | undefined;
  return { ...(id && { id }), ...(status && { status }) };
}

/** A string, where that says the same as the parts. */
export function stringIfPlainText(parts: InputPart[]): string | InputPart[] {
  const [first, second] = parts;
  return first?.type === 'input_text' && !second && !first.prompt_cache_breakpoint ? first.text : parts;
}
