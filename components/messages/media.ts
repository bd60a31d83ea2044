import {
  type BlobLike,
  defineComponent,
  describeValue,
  inspectMedia,
  isOn,
  type MediaSource,
  mediaTypeOf,
  messagePart,
  type SectionControls,
  section,
  withBytes,
} from 'promptree/primitives';
import type { ReactElement } from 'react';
import { invalidProp } from '../items-of.js';
import { mediaReference } from './media-reference.js';

interface MediaProps extends SectionControls {
  /** An absolute URL, a data URL, bytes, or a `File` or `Blob`, which needs an asynchronous render. With none, the component prints nothing. */
  src: MediaSource | BlobLike | null | undefined;
  /** Such as `image/png` or `application/pdf`. By default it is worked out from the bytes or the name. */
  mediaType?: string | undefined;
}

/** The props of `Image`. */
export interface ImageProps extends MediaProps {
  /** Names the image in string output. It is not sent with the image. */
  alt?: string | null | undefined;
}

/** The props of `Attachment`. */
export interface AttachmentProps extends MediaProps {
  /** The name that the model is told, where a provider takes one. By default a `File`'s own. */
  filename?: string | undefined;
}

/** An image in a user's message. In string output it is a short reference. */
export const Image = /* @__PURE__ */ defineComponent(
  { name: 'Image', props: { src: 'any', mediaType: 'text', alt: 'text' } },
  (props: ImageProps): ReactElement =>
    mediaSection(props, (image, blob) => {
      // Other sources go on as they are, and a request works out their type.
      const mediaType = props.mediaType || (blob && imageTypeOf(image, blob));
      const reference = mediaReference('image', image, props.alt ?? nameOf(blob), mediaType);
      return messagePart({ type: 'image', image, ...(mediaType && { mediaType }) }, reference);
    }),
);

/** A file in a message, such as a PDF. It needs a `mediaType` only if neither its bytes nor its name tell. */
export const Attachment = /* @__PURE__ */ defineComponent(
  { name: 'Attachment', props: { src: 'any', mediaType: 'text', filename: 'text' } },
  (props: AttachmentProps): ReactElement =>
    mediaSection(props, (data, blob) => {
      const filename = props.filename ?? nameOf(blob);
      const names = [blob?.name, filename];
      const mediaType = props.mediaType || mediaTypeOf(data, { names, type: blob?.type });
      if (!mediaType) {
        const problem = `is missing, and neither the bytes nor the name tell what ${quoted(filename)} is`;
        throw invalidProp('mediaType', problem, 'Say what the file is: mediaType="application/pdf".');
      }
      const reference = mediaReference('attachment', data, filename, mediaType);
      return messagePart({ type: 'file', data, mediaType, ...(filename && { filename }) }, reference);
    }),
);

function mediaSection(props: MediaProps, toPart: (source: MediaSource, blob?: BlobLike) => ReactElement): ReactElement {
  const source = sourceOf(props);
  if (!source) return section(props, {}, null);
  return section(props, {}, isBlob(source) ? withBytes(source, (bytes) => toPart(bytes, source)) : toPart(source));
}

function imageTypeOf(bytes: MediaSource, blob: BlobLike): string {
  const mediaType = mediaTypeOf(bytes, { names: [blob.name], type: blob.type });
  if (mediaType?.startsWith('image/')) return mediaType;
  const problem = `is not an image: ${quoted(nameOf(blob))} is ${mediaType ?? 'of no known type'}`;
  throw invalidProp('src', problem, 'Send it with <Attachment>, which takes images too, or give its `mediaType`.');
}

/** `instanceof` would miss one from another realm, or from a library that parses forms. */
function isBlob(value: unknown): value is BlobLike {
  return typeof (value as BlobLike).arrayBuffer === 'function' && typeof (value as BlobLike).size === 'number';
}

/** Bun names a file by its whole path, which is not the model's to read. */
function nameOf(blob: BlobLike | undefined): string | undefined {
  return blob?.name?.split(/[\\/]/).at(-1) || undefined;
}

function quoted(name: string | undefined): string {
  return name ? JSON.stringify(name) : 'the file';
}

function sourceOf(props: MediaProps): MediaSource | BlobLike | undefined {
  const { src, mediaType } = props;
  if (!isOn(props) || src == null || src === '') return undefined;
  if (mediaType && !/^[\w.+-]+\/[\w.+*-]+/.test(mediaType)) {
    throw invalidProp('mediaType', `is ${JSON.stringify(mediaType)}`, 'Write it in full, as in "application/pdf".');
  }
  // A form's file field that was left empty sends a file of no bytes.
  if (isBlob(src)) return src.size ? src : undefined;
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
