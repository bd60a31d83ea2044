import { decode } from './decode.js';
import { group } from './group.js';

/** The passages of a text or markdown file. */
export function readText(bytes, { encoding }) {
  return passagesOf(decode(bytes, encoding));
}

/** Splits text into passages at the ends of lines, and gives each the same `metadata`. */
export function passagesOf(text, metadata = {}) {
  return group(text.split('\n'))
    .map((lines) => ({
      content: lines
        .join('\n')
        .replace(/^\s*\n/, '')
        .trimEnd(),
      metadata,
    }))
    .filter(({ content }) => content);
}
