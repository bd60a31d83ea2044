import type { PromptTemplate } from '../../engine/prompt/create-prompt.js';
import { type Renderable, renderWithMeta } from '../../engine/render/render.js';
import type { RenderResult } from '../../engine/render/result.js';
import { writeWarningOnce } from '../../model/errors/warning.js';
import { mergeOptions, type PromptOptions } from '../../model/options/options.js';

/**
 * The content of one section, without the rest of the prompt. It is `null` if the section is switched off, empty or
 * dropped. An id that the prompt cannot have is an error.
 */
export function renderSection<Data>(
  prompt: PromptTemplate<Data>,
  id: string,
  data?: Data,
  options?: PromptOptions,
): Promise<string | null>;
export function renderSection(node: Renderable, id: string, options?: PromptOptions): Promise<string | null>;
export async function renderSection(
  source: PromptTemplate | Renderable,
  id: string,
  third?: object,
  fourth?: PromptOptions,
): Promise<string | null> {
  const render = (more?: PromptOptions): Promise<RenderResult> =>
    typeof source === 'function'
      ? source.renderWithMeta(third, mergeOptions(fourth, more))
      : renderWithMeta(source, mergeOptions(third, more));
  const { sections, outline } = await render();
  if (Object.hasOwn(sections, id)) return sections[id]!;
  // A variant that names the section fails unless other data could give the prompt such a section.
  if (!outline.some((entry) => entry.id === id)) await render({ without: [id], onWarning: writeWarningOnce });
  return null;
}
