// Finds a PDF's number of pages: the trailer names the catalog, the catalog names the page tree, and the tree's root has
// a `/Count`. Objects are found by a scan and not by the cross-reference table, whose offsets are often wrong.
import { inflate } from '#inflate';
import { type FileBytes, fileBytesOf, latin1Of } from '../../model/messages/file-bytes.js';
import { hashOf } from './remember.js';

/** The most that the object streams of one file may expand to. A small upload could otherwise fill the memory. */
const MAX_INFLATED = 64_000_000;

/** A larger file is recognised by its length, its two ends and some bytes in between. Its end lists every offset. */
const SAMPLE = 1024;

const MAX_FILES = 1000;

/** Page counts by the hash of a file, because an agent sends the same file at every step. */
const pagesByHash = /* @__PURE__ */ new Map<number, number | undefined>();

/** The number of pages in a PDF. Nothing for another kind of file, or if the page tree is broken or encrypted. */
export function pdfPagesOf(bytes: FileBytes): number | undefined {
  const { length } = bytes;
  let sample = latin1Of(bytes, 0, SAMPLE);
  if (!sample.includes('%PDF-')) return undefined;
  const stride = length < 16 * SAMPLE ? 1 : Math.floor(length / SAMPLE);
  sample += latin1Of({ length: Math.floor(length / stride), at: (index) => bytes.at(index * stride) });
  const hash = hashOf(`${length} ${sample}${latin1Of(bytes, Math.max(0, length - SAMPLE))}`);
  if (!pagesByHash.has(hash)) {
    if (pagesByHash.size === MAX_FILES) pagesByHash.clear();
    pagesByHash.set(hash, readPages(latin1Of(bytes)));
  }
  return pagesByHash.get(hash);
}

function readPages(file: string): number | undefined {
  const { objects, root } = readObjects(file);
  // The catalog's `/Names` may have a key `/Pages` too, which leads to no `/Count`.
  for (const [, tree] of objects.get(root)?.matchAll(/\/Pages\s+(\d+)\s+\d+\s+R/g) ?? []) {
    const [, count, isReference] = /\/Count\s+(\d+)(\s+\d+\s+R)?/.exec(objects.get(Number(tree)) ?? '') ?? [];
    const pages = isReference ? Number.parseInt(objects.get(Number(count)) ?? '', 10) : Number(count);
    if (pages > 0 && pages < file.length) return pages;
  }
  return undefined;
}

/** Each object's text by its number, and the catalog's number. An update is appended, so what comes later holds. */
function readObjects(file: string): { objects: Map<number, string>; root: number } {
  const objects = new Map<number, string>();
  const keywords = /(?<!\d)(\d{1,10})\s{1,9}\d{1,5}\s{1,9}obj|endobj|>>\s*stream(?:\r\n?|\n)|\/Root\s+(\d+)\s+\d+\s+R/g;
  let root = -1;
  let open: { number: number; start: number } | undefined;
  let room = MAX_INFLATED;
  for (let match = keywords.exec(file); match; match = keywords.exec(file)) {
    if (match[2]) {
      root = Number(match[2]);
      continue;
    }
    const body = open ? file.slice(open.start, match.index) : '';
    if (open) objects.set(open.number, body);
    const start = keywords.lastIndex;
    open = match[1] ? { number: Number(match[1]), start } : undefined;
    if (!match[0].startsWith('>>')) continue;
    // A stream may hold another PDF, whose objects are not this file's.
    keywords.lastIndex = endOfStream(file, start, body);
    if (!/\/ObjStm\b/.test(body) || room <= 0) continue;
    const data = file.slice(start, keywords.lastIndex);
    const packed = /\/Fl(ateDecode)?\b/.test(body) ? inflateText(data, room) : data;
    room -= packed.length;
    unpack(packed, Number(/\/First\s+(\d+)/.exec(body)?.[1] ?? 0), objects);
  }
  return { objects, root };
}

/** The stated `/Length` may be wrong, or a reference to an object that comes later. */
function endOfStream(file: string, start: number, dictionary: string): number {
  const stated = start + Number(/\/Length\s+(\d+)\s*(?:\/|$)/.exec(dictionary)?.[1] ?? 0);
  const end = file.indexOf('endstream', file.slice(stated, stated + 12).includes('endstream') ? stated : start);
  return end < 0 ? file.length : end;
}

function inflateText(data: string, maxBytes: number): string {
  const stream = Uint8Array.from(data, (character) => character.charCodeAt(0));
  return inflate(stream, maxBytes)
    .map((piece: Uint8Array) => latin1Of(fileBytesOf(piece)!))
    .join('');
}

/** An object stream starts with the number and the offset of each of its objects. The offsets count from `first`. */
function unpack(packed: string, first: number, objects: Map<number, string>): void {
  const index = packed.slice(0, first).match(/\d+/g)?.map(Number) ?? [];
  for (let at = 0; at + 1 < index.length; at += 2)
    objects.set(index[at]!, packed.slice(first + index[at + 1]!, first + (index[at + 3] ?? packed.length)));
}
