import { createHash } from 'node:crypto';
import type { Compiled } from '../../compile/compile.js';
import { MAX_SOURCE_SIZE } from '../../compile/source.js';
import { readText } from '../files/read-text.js';
import { resolveOwnFile } from './resolve-import.js';

/**
 * The specifier of a statement, an `import()` or a `require()`. A toolchain compiles one file at a time, so the others
 * are only searched for these, in the same way whatever loads the prompt. An import of types alone changes no prompt.
 */
const SPECIFIER =
  /(?:(?:^|;)[ \t]*(?:import|export)\b(?!\s+type\s+[^,f])[^'"`;=()]{0,2000}?|\b(?:import|require)\s*\(\s*)['"]([^'"\n]+)['"]/gm;

/**
 * Gives a compiled prompt the hash of its text and of the user's files that it reaches, which `onFile` is told of.
 * Paths and line endings are left out, so that every checkout gives the same.
 */
export async function addHash(compiled: Compiled, path: string, onFile?: (path: string) => void): Promise<void> {
  const hash = createHash('sha256');
  // The same text can print otherwise as standard MDX.
  if (compiled.elements) hash.update('mdx:');
  const seen = new Set([path]);
  const add = async (file: string, given: string, specifiers: readonly string[]): Promise<void> => {
    const text = given.replace(/\r\n?/g, '\n');
    hash.update(`${text.length}:${text}`);
    for (const specifier of specifiers) {
      const found = await resolveOwnFile(specifier.replace(/\?.*/s, ''), file);
      if (found === undefined || seen.has(found) || !/\.(mdx?|json|[cm]?[jt]sx?)$/i.test(found)) continue;
      seen.add(found);
      onFile?.(found);
      const imported = textOf(found);
      const isCode = !/\.(md|json)$/i.test(found);
      await add(found, imported, isCode ? Array.from(imported.matchAll(SPECIFIER), (match) => match[1]!) : []);
    }
  };
  const specifiers = compiled.imports.map(({ specifier }) => specifier);
  await add(path, compiled.data.source ?? '', specifiers);
  compiled.data.hash = hash.digest('hex').slice(0, 16);
}

function textOf(path: string): string {
  try {
    return readText(path, MAX_SOURCE_SIZE);
  } catch {
    // Importing it reports that, at the import's line.
    return '';
  }
}
