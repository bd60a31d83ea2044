import { createRequire } from 'node:module';
import type * as Parser from 'sucrase/dist/types/parser/index.js';
import { literal } from '../../compile/code.js';
import type { Source } from '../../compile/source.js';
import { unreadableScript } from '../../node/load/transform-script.js';

/** A string by which a script names another module. `start` is its opening quote, and `end` follows its import attributes. */
export interface Specifier {
  text: string;
  start: number;
  end: number;
}

/** The specifiers of a script's imports, re-exports, `import()` calls and types. The path's ending says what syntax it has. */
export function specifiersIn(source: Source): Specifier[] {
  const tokens = tokensOf(source);
  const textAt = (index: number): string =>
    tokens[index] ? source.text.slice(tokens[index].start, tokens[index].end) : '';
  return tokens.flatMap(({ start }, index) => {
    const isCall = textAt(index - 1) === '(' && textAt(index - 2) === 'import' && textAt(index - 3) !== '.';
    if (!isCall && !/^(from|import|module)$/.test(textAt(index - 1))) return [];
    if (!/^['"]/.test(textAt(index))) return [];
    // In `import('./a' + name)`, the string is only a part of the specifier.
    if (isCall && !/^[,)]$/.test(textAt(index + 1))) return [];
    let last = index;
    if ((isCall ? /^,$/ : /^(with|assert)$/).test(textAt(index + 1)) && textAt(index + 2) === '{') {
      last += 2;
      for (let depth = 1; depth > 0 && tokens[last + 1]; ) {
        last++;
        if (textAt(last) === '{') depth++;
        else if (textAt(last) === '}') depth--;
      }
    }
    return { text: unquote(textAt(index)), start, end: tokens[last]!.end };
  });
}

/**
 * A script with other specifiers. `link` gives each its replacement, or nothing to leave it. A replaced import loses its
 * attributes, because a JSON file has become JavaScript. Every line keeps its number.
 */
export async function replaceSpecifiers(
  source: Source,
  link: (specifier: Specifier) => Promise<string | undefined>,
): Promise<string> {
  let replaced = '';
  let at = 0;
  for (const specifier of specifiersIn(source)) {
    const target = await link(specifier);
    if (target === undefined) continue;
    const lineBreaks = source.text.slice(specifier.start, specifier.end).replace(/[^\n]/g, '');
    replaced += source.text.slice(at, specifier.start) + literal(target) + lineBreaks;
    at = specifier.end;
  }
  return replaced + source.text.slice(at);
}

function tokensOf(source: Source): { start: number; end: number }[] {
  // Sucrase's `transform` drops the imports of types, and acorn cannot read TypeScript, so this calls Sucrase's parser.
  const { parse }: typeof Parser = createRequire(import.meta.url)('sucrase/dist/parser/index.js');
  const { path } = source.file;
  try {
    return parse(source.text, !/\.[cm]?ts$/.test(path), /\.[cm]?tsx?$/.test(path), false).tokens;
  } catch (error) {
    throw unreadableScript(error, source);
  }
}

function unquote(string: string): string {
  try {
    return JSON.parse(
      `"${string.slice(1, -1).replace(/\\(.)|"/gs, (all, escaped) => (escaped === "'" ? "'" : escaped ? all : '\\"'))}"`,
    );
  } catch {
    // The string has an escape that JSON lacks. Resolving the specifier reports that there is no such file.
    return string.slice(1, -1);
  }
}
