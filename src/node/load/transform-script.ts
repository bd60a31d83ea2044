import { type Options, type Transform, type TransformResult, transform } from 'sucrase';
import type { Source } from '../../compile/source.js';
import { PromptError } from '../../model/errors/prompt-error.js';

/** Drops a script's types and turns its JSX into calls, as its ending calls for. Its lines keep their numbers. */
export function transformScript(source: Source, options: Partial<Options>): TransformResult {
  const { path } = source.file;
  const transforms: Transform[] = [];
  if (/\.[cm]?tsx?$/.test(path)) transforms.push('typescript');
  if (!/\.[cm]?ts$/.test(path)) transforms.push('jsx');
  try {
    return transform(source.text.replace(/^#!.*/, ''), {
      ...options,
      transforms: [...transforms, ...(options.transforms ?? [])],
      jsxRuntime: 'automatic',
      disableESTransforms: true,
      filePath: path,
    });
  } catch (error) {
    throw unreadableScript(error, source);
  }
}

/** The error for what Sucrase or acorn threw at a script. */
export function unreadableScript(error: unknown, { file }: Source): PromptError {
  const { message, loc } = error as Error & { loc?: { line: number; column: number } };
  const problem = message.replace(/^Error transforming .*?: /, '').replace(/ \(\d+:\d+\)$/, '');
  const site = { file, line: loc?.line ?? 1, column: loc?.column || 1 };
  return new PromptError('syntax', `This code cannot be read: ${problem}.`, { fix: 'Correct the syntax.', site });
}
