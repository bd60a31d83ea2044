import type { ReactElement, ReactNode } from 'react';
import { primitive } from '../../engine/elements/primitive-element.js';
import { bodyOf } from '../../engine/react/prompt-body.js';
import { render } from '../../engine/render/render.js';
import { warningText, writeWarningOnce } from '../../model/errors/warning.js';
import { misplacedPlugins } from '../../model/mdx/mdx-options.js';
import { type LoadOptions, loadPrompt } from './load-prompt.js';

// mdx-prompt types `data` and `components` as any, and code written for it must still compile.
// biome-ignore lint/suspicious/noExplicitAny: see above.
type Untyped = any;

/** The arguments of `renderMDXPromptFile`. */
export interface RenderOptions {
  filePath: string;
  data?: Untyped;
  components?: Untyped;
  /** Compiles as standard MDX, as for `loadPrompt`. */
  mdx?: LoadOptions['mdx'];
}

/** mdx-prompt's name for `render`, with `strict: false`. */
export function renderMDX(element: ReactNode): Promise<string> {
  return render(element, { strict: false });
}

/** mdx-prompt's call for loading and rendering a file, with `strict: false`. */
export async function renderMDXPromptFile(options: RenderOptions): Promise<string> {
  const misplaced = misplacedPlugins('renderMDXPromptFile', options);
  if (misplaced) writeWarningOnce(warningText(...misplaced));
  return render(await toElement(options));
}

/** mdx-prompt's call for turning a file and its data into an element, which react-dom can render too. */
export async function compileMDXPromptFile(
  filePath: string,
  data?: Untyped,
  components?: Untyped,
): Promise<ReactElement> {
  return toElement({ filePath, data, components });
}

async function toElement({ filePath, data, components, mdx }: RenderOptions): Promise<ReactElement> {
  const body = bodyOf(await loadPrompt(filePath, { mdx }))!;
  return primitive({ kind: 'prompt', body, options: { strict: false, components }, data });
}
