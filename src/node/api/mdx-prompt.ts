import type { ReactElement, ReactNode } from 'react';
import { primitive } from '../../engine/elements/primitive-element.js';
import { bodyOf } from '../../engine/react/prompt-body.js';
import { render } from '../../engine/render/render.js';
import { loadPrompt } from './load-prompt.js';

// mdx-prompt types `data` and `components` as any, and code written for it must still compile.
// biome-ignore lint/suspicious/noExplicitAny: see above.
type Untyped = any;

/** The arguments of `renderMDXPromptFile`. */
export interface RenderOptions {
  filePath: string;
  data?: Untyped;
  components?: Untyped;
}

/** mdx-prompt's name for `render`, with `strict: false`. */
export function renderMDX(element: ReactNode): Promise<string> {
  return render(element, { strict: false });
}

/** mdx-prompt's call for loading and rendering a file, with `strict: false`. */
export async function renderMDXPromptFile({ filePath, data, components }: RenderOptions): Promise<string> {
  return render(await compileMDXPromptFile(filePath, data, components));
}

/** mdx-prompt's call for turning a file and its data into an element, which react-dom can render too. */
export async function compileMDXPromptFile(
  filePath: string,
  data?: Untyped,
  components?: Untyped,
): Promise<ReactElement> {
  const body = bodyOf(await loadPrompt(filePath))!;
  return primitive({ kind: 'prompt', body, options: { strict: false, components }, data });
}
