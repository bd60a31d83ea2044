import { decodeHTMLStrict } from 'entities/decode';

const ESCAPE = /\\[!-/:-@[-`{-~]|&(?:#\d{1,7}|#[xX][\da-fA-F]{1,6}|[A-Za-z][A-Za-z\d]{1,31});/g;
/** The characters that can be markdown's marks. `<` and the braces are escaped only for MDX's sake. */
const MARK = /^[\s!#$&()*+.=>[\\\]_`|~-]$/;

/**
 * Gives markdown's text back the escapes that its author wrote, and no others, so that `\*` stays no emphasis and
 * `snake_case` gains no backslash. `written` is its source, which a plug-in may have changed since.
 */
export function restoreEscapes(text: string, written: string, startsLine: boolean): string {
  if (!/[\\&]/.test(written)) return text;
  // What follows a line break is the indentation of a list or the mark of a quote.
  const bare = written.replace(/(?<![ \t])[ \t]*\n[ \t>]*/g, '\n');
  if (bare.replace(ESCAPE, decode) === text) return unescaped(bare, startsLine);
  const marks = new Set(
    [...bare.matchAll(ESCAPE)]
      .filter((one) => isNeeded(one[0], bare, one.index, startsLine))
      .map(([one]) => decode(one)),
  );
  return text.replace(/[!-/:-@[-`|~]/g, (character) => (marks.has(character) ? `\\${character}` : character));
}

/** Source text, with the character in the place of each escape that only MDX needs. */
export function unescaped(written: string, startsLine = false): string {
  return written.replace(ESCAPE, (found, at: number) =>
    isNeeded(found, written, at, startsLine) ? found : decode(found),
  );
}

function decode(found: string): string {
  return found[0] === '\\' ? found[1]! : decodeHTMLStrict(found);
}

function isNeeded(found: string, written: string, at: number, startsLine: boolean): boolean {
  const character = decode(found);
  if (character === '>') return at === 0 ? startsLine : written[at - 1] === '\n';
  if (found[0] === '\\') return !'<{}'.includes(character);
  if (character === '&') return /^#?\w+;/.test(written.slice(at + found.length, at + found.length + 40));
  return MARK.test(character) && character <= '~';
}
