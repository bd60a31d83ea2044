import {
  defineComponent,
  describeValue,
  inspectMedia,
  isOn,
  type MediaSource,
  messagePart,
  type SectionControls,
  section,
} from 'promptree/primitives';
import type { ReactElement } from 'react';
import { invalidProp } from '../items-of.js';
import { mediaReference } from './media-reference.js';

interface MediaProps extends SectionControls {
  /** An absolute URL, a data URL or bytes. With none, the component prints nothing. */
  src: MediaSource | null | undefined;
  /** Such as `image/png` or `application/pdf`. */
  mediaType?: string | undefined;
}

/** The props of `Image`. */
export interface ImageProps extends MediaProps {
  /** Names the image in string output. It is not sent with the image. */
  alt?: string | null | undefined;
}

/** The props of `Attachment`. */
export interface AttachmentProps extends MediaProps {
  /** The name that the model is told, where a provider takes one. */
  filename?: string | undefined;
}

/** An image in a user's message. In string output it is a short reference. */
export const Image = /* @__PURE__ */ defineComponent(
  { name: 'Image', props: { src: 'any', mediaType: 'text', alt: 'text' } },
  (props: ImageProps): ReactElement => {
    const image = sourceOf(props);
    if (!image) return section(props, {}, null);
    const { alt, mediaType } = props;
    const reference = mediaReference('image', image, alt ?? undefined, mediaType);
    return section(props, {}, messagePart({ type: 'image', image, ...(mediaType && { mediaType }) }, reference));
  },
);

/** A file in a message, such as a PDF. It needs a `mediaType`, unless `src` is a data URL that states one. */
export const Attachment = /* @__PURE__ */ defineComponent(
  { name: 'Attachment', props: { src: 'any', mediaType: 'text', filename: 'text' } },
  (props: AttachmentProps): ReactElement => {
    const data = sourceOf(props);
    if (!data) return section(props, {}, null);
    const { filename } = props;
    const mediaType = props.mediaType || inspectMedia(data)?.mediaType;
    if (!mediaType) throw invalidProp('mediaType', 'is missing', 'Say what the file is: mediaType="application/pdf".');
    const reference = mediaReference('attachment', data, filename, mediaType);
    return section(props, {}, messagePart({ type: 'file', data, mediaType, ...(filename && { filename }) }, reference));
  },
);

function sourceOf(props: MediaProps): MediaSource | undefined {
  const { src, mediaType } = props;
  if (!isOn(props) || src == null || src === '') return undefined;
  if (mediaType && !/^[\w.+-]+\/[\w.+*-]+/.test(mediaType)) {
    throw invalidProp('mediaType', `is ${JSON.stringify(mediaType)}`, 'Write it in full, as in "application/pdf".');
  }
  const form = inspectMedia(src)?.form;
  if (form === 'bytes') return (src as Uint8Array).byteLength ? src : undefined;
  if (form === 'url' || form === 'data-url') return src;
  const found = typeof src === 'string' ? JSON.stringify(src.length > 40 ? `${src.slice(0, 40)}…` : src) : '';
  throw invalidProp(
    'src',
    `is ${found || describeValue(src)}, which is neither an absolute URL nor bytes`,
    'Read a local file and pass its bytes. Pass base64 as a data URL: `data:image/png;base64,…`.',
  );
}
