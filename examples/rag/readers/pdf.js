// unpdf 1.7 is the last that runs on Node 20.
import { extractText } from 'unpdf';
import { passagesOf } from './text.js';
import { UnreadableFile } from './unreadable-file.js';

const DAMAGED = 'It is damaged, or is not a PDF. Export it again.';

/** The errors of PDF.js that are the file's fault. Any other is the server's. */
const PROBLEMS = new Map([
  ['PasswordException', 'It needs a password. Save a copy without one.'],
  ['InvalidPDFException', DAMAGED],
  ['UnknownErrorException', DAMAGED],
]);

/** The passages of a PDF, each with its page. */
export async function readPdf(bytes, { warn }) {
  const { text: pages } = await extractText(bytes).catch((cause) => {
    throw PROBLEMS.has(cause.name) ? new UnreadableFile(PROBLEMS.get(cause.name), { cause }) : cause;
  });
  const blank = pages.flatMap((text, index) => (text.trim() ? [] : index + 1));
  if (blank.length === pages.length)
    throw new UnreadableFile('No page has any text, so it may be a scan. Run text recognition (OCR) on it first.');
  if (blank.length > 0) warn(`These pages have no text, and may be scans: ${blank.join(', ')}.`);
  return pages.flatMap((text, index) => passagesOf(text, { page: index + 1 }));
}
