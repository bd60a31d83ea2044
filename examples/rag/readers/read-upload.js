import { mediaTypeOf } from 'promptree/primitives';
import { readCsv } from './csv.js';
import { readHtml } from './html.js';
import { readPdf } from './pdf.js';
import { readText } from './text.js';
import { UnreadableFile } from './unreadable-file.js';
import { readWord } from './word.js';

const READERS = new Map([
  ['application/pdf', readPdf],
  ['application/vnd.openxmlformats-officedocument.wordprocessingml.document', readWord],
  ['text/csv', readCsv],
  ['text/tab-separated-values', readCsv],
  ['text/html', readHtml],
  ['text/markdown', readText],
  ['text/plain', readText],
]);

/** The passages of an uploaded `File`, each as `{ content, source, metadata }`, which `Documents` takes. */
export async function readUpload(file, { encoding, warn }) {
  const named = (text) => `${file.name}: ${text}`;
  try {
    if (file.size === 0) throw new UnreadableFile('It is empty.');
    const bytes = new Uint8Array(await file.arrayBuffer());
    const type = mediaTypeOf(bytes, { names: [file.name], type: file.type });
    const read = READERS.get(type);
    if (!read) throw new UnreadableFile(`Its type is ${type ?? 'not known'}. Send PDF, .docx, CSV, HTML or text.`);
    const passages = await read(bytes, { encoding, warn: (text) => warn(named(text)) });
    if (passages.length === 0) throw new UnreadableFile('It has no text.');
    return passages.map((passage) => ({ ...passage, source: file.name }));
  } catch (error) {
    throw error instanceof UnreadableFile ? new UnreadableFile(named(error.message), { cause: error.cause }) : error;
  }
}
