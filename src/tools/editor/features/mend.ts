import { type Document, parse } from '../../../compile/parse.js';
import type { Span } from '../../../compile/source.js';
import { type Target, targetAt } from './target.js';

/** A prompt with a name in place of what is being typed, and with what was left open around it closed. */
export interface Mended {
  document: Document;
  target: Target;
}

/** Stands for the word at the cursor. Its text means nothing. */
const PLACEHOLDER = 'beingTyped';

/** What may be missing after the word, and then at the end of its line. */
const CLOSINGS = ['', '}', '"', ')}', ')', ']}', ' : 0}', ' : 0', '))}', '`}', ']'];
const TAG_ENDS = ['', ' />'];

/**
 * Half-typed text such as `{data.` is prose to the scanner. This finds the least that makes the word at the cursor part
 * of an expression or a tag, so that one parser serves here too. Nothing, if the word is prose however it goes on.
 */
export async function mend({ source }: Document, word: Span): Promise<Mended | undefined> {
  const { text, file } = source;
  const before = text.slice(0, word.start);
  const paragraph = before
    .slice(-2000)
    .split(/\n\s*\n/)
    .at(-1)!;
  const isInBraces = paragraph.split('{').length > paragraph.split('}').length;
  const isInTag = /<[A-Z](?:[^<>]|=>| [<>]=? )*$/.test(paragraph);
  const [, line, rest] = /^(.*)([\s\S]*)/.exec(text.slice(word.end))!;
  for (const tagEnd of isInTag ? TAG_ENDS : ['']) {
    for (const closing of isInBraces ? CLOSINGS : isInTag ? ['', '"'] : ['']) {
      const document = await parse(file.path, `${before}${PLACEHOLDER}${closing}${line}${tagEnd}${rest}`, []);
      const target = targetAt(document, word.start + 1);
      if (target) return { document, target };
    }
  }
  return undefined;
}
