/** What the source of an image or a file says about itself. */
export interface MediaInfo {
  /** `url` is any absolute URL but a data URL. `text` is any other string, such as base64 or a provider's file id. */
  form: 'url' | 'data-url' | 'bytes' | 'text';
  /** The media type that a data URL states. */
  mediaType?: string | undefined;
}

/** A `File` or a `Blob`, described so that neither the DOM's types nor Node's are needed. */
export interface BlobLike {
  readonly size: number;
  readonly type: string;
  readonly name?: string | undefined;
  arrayBuffer(): Promise<ArrayBuffer>;
}

/** Tells how an image or a file is given. Returns nothing for a value that is not a string, a URL or bytes. */
export function inspectMedia(source: unknown): MediaInfo | undefined {
  if (typeof source !== 'string' && !(source instanceof URL)) {
    // `instanceof` would miss bytes from another realm.
    return /^\[object (Uint8Array|ArrayBuffer)\]$/.test(Object.prototype.toString.call(source))
      ? { form: 'bytes' }
      : undefined;
  }
  const text = String(source);
  const data = /^data:([^;,]+)?/i.exec(text);
  if (data) return { form: 'data-url', mediaType: data[1] };
  return { form: isUrl(source) ? 'url' : 'text' };
}

/** Whether a value is an absolute URL, which a data URL is too. One letter before the colon is a Windows drive. */
export function isUrl(value: unknown): boolean {
  return value instanceof URL || (typeof value === 'string' && /^[a-z][a-z\d+.-]+:/i.test(value));
}
