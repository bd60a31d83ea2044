import { inspectMedia, type MediaSource } from 'promptree/primitives';
import { propText } from '../data/datum.js';

/** A short line that stands for an image or a file in string output. It never holds the data. */
export function mediaReference(
  kind: 'image' | 'attachment',
  source: MediaSource,
  name?: string,
  mediaType?: string,
): string {
  const info = inspectMedia(source);
  const details = info?.form === 'url' ? [name, String(source)] : [name, mediaType ?? info?.mediaType, sizeOf(source)];
  return `[${kind}: ${details.filter(Boolean).map(propText).join(', ')}]`;
}

function sizeOf(source: MediaSource): string {
  const form = inspectMedia(source)?.form;
  if (form === 'bytes') return `${(source as Uint8Array).byteLength} bytes`;
  const text = String(source);
  // A provider's id for an uploaded file stands where its data would.
  if (/^file[-_][\w-]{1,80}$/.test(text)) return text;
  const start = form === 'data-url' ? text.indexOf(',') + 1 : 0;
  if (start > 0 && !/;base64,$/i.test(text.slice(0, start))) {
    return sizeOf(new TextEncoder().encode(text.slice(start).replace(/%[\da-f]{2}/gi, '.')));
  }
  const padding = text.endsWith('==') ? 2 : text.endsWith('=') ? 1 : 0;
  return `${Math.floor(((text.length - start - padding) * 3) / 4)} bytes`;
}
