// Small images and PDFs with the structure of real ones, in any size.
import { deflateSync } from 'node:zlib';

const latin1 = (text) => Buffer.from(text, 'latin1');
const join = (...pieces) => Buffer.concat(pieces.map((piece) => (typeof piece === 'string' ? latin1(piece) : piece)));

function number(value, length, order = 'BE') {
  const bytes = Buffer.alloc(length);
  bytes[`writeUInt${order}`](value, 0, length);
  return bytes;
}

const little = (value, length) => number(value, length, 'LE');
const segment = (marker, ...body) => join(`\xff${marker}`, number(join(...body).length + 2, 2), ...body);
const frame = (marker, width, height) => segment(marker, '\x08', number(height, 2), number(width, 2), '\x01\x01\x11\0');
const webp = (chunk, ...body) => join('RIFF', little(100, 4), 'WEBP', chunk, little(88, 4), ...body, Buffer.alloc(8));

/** For each kind of image, its media type and a function from a size to the start of such a file. */
export const IMAGES = {
  PNG: [
    'image/png',
    (w, h) => join('\x89PNG\r\n\x1a\n', number(13, 4), 'IHDR', number(w, 4), number(h, 4), '\x08\x02\0\0\0'),
  ],
  GIF: ['image/gif', (w, h) => join('GIF89a', little(w, 2), little(h, 2), Buffer.alloc(8))],
  'progressive JPEG with a thumbnail': [
    'image/jpeg',
    (w, h) =>
      join(
        '\xff\xd8',
        segment('\xe1', 'Exif\0\0\xff\xd8', frame('\xc0', 160, 120), Buffer.alloc(3000, 0xfb)),
        segment('\xc4', Buffer.alloc(20, 1)),
        '\xff',
        frame('\xc2', w, h),
      ),
  ],
  'lossy WebP': ['image/webp', (w, h) => webp('VP8 ', '\0\0\0\x9d\x01\x2a', little(w, 2), little(h, 2))],
  'lossless WebP': ['image/webp', (w, h) => webp('VP8L', '\x2f', little(w - 1 + (h - 1) * 2 ** 14, 4))],
  'extended WebP': ['image/webp', (w, h) => webp('VP8X', '\0\0\0\0', little(w - 1, 3), little(h - 1, 3))],
};

/** The catalog, an outline with a `/Count` of its own, the page tree and the pages, by their object numbers. */
function objectsOf(pages) {
  const leaves = Array.from({ length: pages }, (_, index) => [index + 10, '<</Type/Page/Parent 3 0 R>>']);
  return [
    [1, '<</Type/Catalog/Outlines 2 0 R/Pages 3 0 R>>'],
    [2, '<</Type/Outlines/Count 999>>'],
    [3, `<</Type/Pages/Kids[${leaves.map(([id]) => `${id} 0 R`).join(' ')}]/Count ${pages}>>`],
    ...leaves,
  ];
}

/** A stream as an object of a PDF. */
export const pdfStream = (id, fields, data) =>
  join(`${id} 0 obj\n<<${fields}/Length ${data.length}>>\nstream\r\n`, data, '\nendstream\nendobj\n');

/** A PDF. With `isPacked` its objects are in a compressed object stream, whose bytes `encrypt` may change. */
export function pdfOf(pages, { isPacked = false, encrypt = (bytes) => bytes } = {}) {
  const objects = objectsOf(pages);
  if (!isPacked) {
    const bodies = objects.map(([id, body]) => `${id} 0 obj\n${body}\nendobj\n`);
    return join('%PDF-1.4\n', ...bodies, 'trailer\n<</Root 1 0 R>>\n%%EOF\n');
  }
  let [index, bodies] = ['', ''];
  for (const [id, body] of objects) [index, bodies] = [`${index}${id} ${bodies.length} `, `${bodies}${body}\n`];
  const fields = `/Type/ObjStm/N ${objects.length}/First ${index.length}/Filter/FlateDecode`;
  const packed = pdfStream(4, fields, encrypt(deflateSync(index + bodies)));
  return join('%PDF-1.5\n', packed, pdfStream(5, '/Type/XRef/Root 1 0 R', Buffer.alloc(4)), '%%EOF\n');
}
