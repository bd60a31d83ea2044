import type { PassedOver } from '../../engine/prompt/stand-in.js';
import type { PromptError } from '../../model/errors/prompt-error.js';
import type { MdxOptions } from '../../model/mdx/mdx-options.js';
import { type Document, parse } from '../parse.js';
import { Draft } from './draft.js';
import type { MappedSource } from './mapped-source.js';
import { passOverImports } from './pass-over-imports.js';
import { runMdx } from './run-mdx.js';
import { takeApart } from './take-apart.js';
import { writeContent } from './write-content.js';

/** A standard MDX file, in the form that the dialect's parser gives. */
export interface StandardDocument extends Document {
  source: MappedSource;
  hasLayout: boolean;
  /** The imports that were left out. It is set only with the option `sitePages`. */
  passedOver: PassedOver[] | undefined;
}

/** What a file is compiled with. */
export interface StandardSettings {
  /** With every plug-in loaded. */
  options: MdxOptions;
  /** The file's absolute path, for plug-ins. */
  file: string;
}

const DEFAULT_LAYOUT = { type: 'ExportDefaultDeclaration', declaration: { type: 'Identifier', name: 'MDXLayout' } };

/** Parses a file with `@mdx-js/mdx`. Unlike `parse`, it throws at MDX's first fault even if it is given `faults`. */
export async function parseStandard(
  path: string,
  text: string,
  { options, file }: StandardSettings,
  faults?: PromptError[],
): Promise<StandardDocument> {
  const { source: original, frontMatter } = await parse(path, text, faults, { isProse: true });
  const output = await runMdx(original, frontMatter.end, file, options);
  const module = takeApart(original, output.statements);
  const passedOver = options.sitePages ? passOverImports(original, module) : undefined;
  const { statements, content: returned, hasLayout } = module;
  const draft = new Draft(original, frontMatter.end, output.print);
  const content = writeContent(draft, returned);
  draft.write('\n');
  for (const statement of hasLayout ? [...statements, DEFAULT_LAYOUT] : statements) draft.writeStatement(statement);
  const source = draft.finish();
  const tokens = [...draft.tokens, ...draft.statements];
  const parts = { content, tokens, statements: draft.statements, faulty: [], unpaired: [] };
  return { source, frontMatter, isProse: false, hasLayout, passedOver, ...parts };
}
