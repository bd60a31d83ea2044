import { type Compiled, compile } from '../../compile/compile.js';
import type { Target } from '../../compile/generator.js';
import { type Document, parse } from '../../compile/parse.js';
import type { Source } from '../../compile/source.js';
import type { PromptError } from '../../model/errors/prompt-error.js';
import type { MdxOptions } from '../../model/mdx/mdx-options.js';

/** A prompt that is parsed, as the dialect or as standard MDX. */
export interface ParsedPrompt {
  document: Document;
  /** The file's own text, which the offsets of the compiled prompt refer to. */
  source: Source;
  compile(builtIns: ReadonlySet<string>, target: Target): Compiled;
}

/** How to read a prompt. */
export interface Reading {
  /** With these, whose plug-ins are loaded, it is standard MDX. */
  mdx?: MdxOptions | undefined;
  /** Its absolute path, if that is not the one that errors name. */
  file?: string;
  /** Gathers faults, as for `parse`. */
  faults?: PromptError[];
}

/** Parses a prompt's text by the route that its options choose. */
export async function readPrompt(
  path: string,
  text: string,
  { mdx, file = path, faults }: Reading,
): Promise<ParsedPrompt> {
  if (mdx === undefined) {
    const document = await parse(path, text, faults);
    return { document, source: document.source, compile: (builtIns, target) => compile(document, builtIns, target) };
  }
  // @mdx-js/mdx takes longer to load than a whole first render in the dialect.
  const { parseStandard, compileStandard } = await import('../../compile/standard/index.js');
  const document = await parseStandard(path, text, { options: mdx, file }, faults);
  const { original } = document.source;
  return { document, source: original, compile: (builtIns, target) => compileStandard(document, builtIns, target) };
}
