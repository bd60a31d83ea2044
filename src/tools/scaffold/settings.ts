import { existsSync, readFileSync } from 'node:fs';
import { applyEdits, modify, stripComments } from 'jsonc-parser';
import { Source } from '../../compile/source.js';
import { parseJsonc } from '../../node/files/parse-jsonc.js';
import { decodeText, encodingOf } from '../../node/files/read-text.js';

/** A file's new content, or nothing if it needs no change. */
export type Edit = Uint8Array | string | undefined;

/** A setting, by the keys that lead to it. If the file has the `placeholder`, the setting counts as missing. */
export type Setting = [keys: string[], value: unknown, placeholder?: string];

/** Adds the settings that a JSON file lacks. Its values, comments, indentation and encoding stay. */
export function withSettings(path: string, settings: readonly Setting[]): Edit {
  return edit(path, (text, eol) => {
    const { value: current } = parseJsonc(new Source(path, text), 'invalid-option');
    const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
    const formattingOptions = { insertSpaces: indent[0] === ' ', tabSize: indent[0] === ' ' ? indent.length : 4, eol };
    const hasComments = stripComments(text) !== text;
    let edited = text || `{}${eol}`;
    for (const [keys, value, placeholder] of settings) {
      const found = keys.reduce<unknown>(
        (holder, key) => (holder as Record<string, unknown> | undefined)?.[key],
        current,
      );
      // At the end, a new key would come between the last one and its comment.
      const getInsertionIndex = (present: string[]): number => (hasComments ? 0 : present.length);
      if (found === undefined || found === placeholder)
        edited = applyEdits(edited, modify(edited, keys, value, { formattingOptions, getInsertionIndex }));
    }
    return edited;
  });
}

/** Adds the lines that a file lacks, at its end. */
export function withLines(path: string, lines: readonly string[]): Edit {
  return edit(path, (text, eol) => {
    const bare = (line: string): string => line.trim().replace(/^\/|\/$/g, '');
    const present = new Set(text.split('\n').map(bare));
    const missing = lines.filter((line) => !present.has(bare(line)));
    return missing.length ? `${text}${/[^\n]$/.test(text) ? eol : ''}${missing.join(eol)}${eol}` : text;
  });
}

function edit(path: string, change: (text: string, eol: string) => string): Edit {
  const bytes = existsSync(path) ? readFileSync(path) : Buffer.of();
  const text = decodeText(bytes, path);
  const changed = change(text, text.includes('\r\n') ? '\r\n' : '\n');
  if (changed === text) return undefined;
  const encoding = bytes.length > 1 ? encodingOf(bytes) : 'utf-8';
  if (encoding === 'utf-8') return bytes[0] === 0xef && bytes[1] === 0xbb ? `\ufeff${changed}` : changed;
  const wide = Buffer.from(`\ufeff${changed}`, 'utf16le');
  return encoding === 'utf-16be' ? wide.swap16() : wide;
}
