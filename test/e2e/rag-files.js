import { createRequire } from 'node:module';
import { join } from 'node:path';

/** The packages that write the files. They are installed beside the example, and are no part of it. */
export const WRITERS = ['@cantoo/pdf-lib@2', 'fflate@0.8'];

/** Functions that write real PDF and Word files, with the packages installed in `folder`. */
export function writersIn(folder) {
  const require = createRequire(join(folder, 'package.json'));
  const { PDFDocument } = require('@cantoo/pdf-lib');
  const { zipSync } = require('fflate');
  return {
    /** A page for each text. An empty one holds only a drawing, as a scan does. */
    async pdf(pages, userPassword) {
      const document = await PDFDocument.create();
      for (const text of pages) {
        const page = document.addPage();
        if (text) page.drawText(text, { x: 40, y: 780, size: 10 });
        else page.drawRectangle({ x: 40, y: 40, width: 100, height: 100 });
      }
      if (userPassword) document.encrypt({ userPassword });
      return document.save();
    },
    docx: (body) =>
      zipSync({
        '[Content_Types].xml': Buffer.from(`<Types xmlns="${SCHEMAS}/package/2006/content-types"/>`),
        'word/document.xml': Buffer.from(
          `<w:document xmlns:w="${SCHEMAS}/wordprocessingml/2006/main"><w:body>${body}</w:body></w:document>`,
        ),
      }),
  };
}

const SCHEMAS = 'http://schemas.openxmlformats.org';

/** A paragraph of a Word file. */
export const paragraph = (text, style) =>
  `<w:p>${style ? `<w:pPr><w:pStyle w:val="${style}"/></w:pPr>` : ''}<w:r><w:t>${text}</w:t></w:r></w:p>`;

/** A table of a Word file. */
export const table = (rows) =>
  `<w:tbl>${rows.map((row) => `<w:tr>${row.map((cell) => `<w:tc>${paragraph(cell)}</w:tc>`).join('')}</w:tr>`).join('')}</w:tbl>`;
