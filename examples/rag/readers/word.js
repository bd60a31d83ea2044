import mammoth from 'mammoth';
import { passagesOfHtml } from './html.js';
import { UnreadableFile } from './unreadable-file.js';

/** Only a picture's description is used, so its data need not be read. */
const convertImage = mammoth.images.imgElement(() => ({ src: '' }));

/** The passages of a .docx file, as markdown. Word works out pages as it draws them, so headings stand for those. */
export async function readWord(bytes) {
  const { value } = await mammoth.convertToHtml({ buffer: Buffer.from(bytes) }, { convertImage }).catch((cause) => {
    const problem = 'It is damaged, locked or an old .doc file. Save it from Word as a .docx with no password.';
    throw new UnreadableFile(problem, { cause });
  });
  return passagesOfHtml(value);
}
