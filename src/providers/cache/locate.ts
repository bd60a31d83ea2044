// Finds the section and the source line behind a difference. A trace describes a result's `text`, which has other
// indentation than its messages and has tags for the roles. So the two are matched with their white space taken out.
import type { TraceRange } from '../../engine/print/trace.js';
import type { MessagePart } from '../../model/messages/messages.js';
import { asParts } from '../../model/messages/parts.js';
import type { Node } from '../../model/tree/node.js';
import type { Site } from '../../model/tree/site.js';
import { childrenOf, is } from '../../model/tree/walk.js';
import { type Block, contentOf, fittedOf, type Request } from './blocks.js';
import type { Difference } from './compare-requests.js';

/** Where a difference comes from, as far as the results can tell. */
export type Place = Pick<TraceRange, 'section' | 'file' | 'line'>;

/** How many characters before a difference, and from it on, are looked for if the whole block is not in the text. */
const CONTEXTS = [
  [40, 1],
  [0, 40],
  [8, 8],
  [4, 1],
] as const;

/** The most characters that the tags between two messages take. */
const TAG_LENGTH = 40;

const squeeze = (text: string): string => text.replace(/\s+/g, '');

/** The place of a difference. `suspects` are the requests whose block may have caused it, the likeliest first. */
export function locate(suspects: readonly Request[], difference: Difference): Place {
  const { index, offset } = difference;
  const traced = suspects.flatMap((request) => {
    const range = rangeAt(request, difference);
    if (!range) return [];
    // A line that only one render printed is the likeliest cause. Next comes the exact character, and then a value.
    const isSameLine = ({ file, line }: TraceRange): boolean => file === range.file && line === range.line;
    const isUnique = suspects.some(({ result }) => result.trace && !result.trace.some(isSameLine));
    const isExact = /\S/.test(request.blocks[index]!.text[offset] ?? '');
    return { range, score: (isUnique ? 4 : 0) + (isExact ? 2 : 0) + (range.kind === 'value' ? 1 : 0) };
  });
  const best = traced.sort((a, b) => b.score - a.score)[0]?.range;
  if (best?.file !== undefined) return best;
  const declared = suspects.map((request) => placeInTree(request, request.blocks[index])).find(Boolean);
  const sections = suspects.flatMap((request) => sectionsAt(request, difference));
  const isChanged = (id: string): boolean => new Set(suspects.map(({ result }) => result.sections?.[id])).size > 1;
  return { ...declared, section: best?.section ?? sections.find(isChanged) ?? sections[0] ?? declared?.section };
}

/** The ids of the sections whose content or opening tag is at a difference, from the innermost out. */
export function sectionsAt({ result, blocks }: Request, { index, offset }: Difference): string[] {
  const block = blocks[index];
  if (block?.kind !== 'text') return [];
  const [text, at] = [squeeze(block.text), squeeze(block.text.slice(0, offset)).length];
  return Object.entries(result.sections ?? {})
    .map(([id, content]) => ({ id, content: squeeze(content) }))
    .filter(({ id, content }) => {
      const start = content ? text.indexOf(content, at - content.length) : -1;
      return start >= 0 && start - `<${id}>`.length <= at;
    })
    .sort((a, b) => a.content.length - b.content.length)
    .map(({ id }) => id);
}

function rangeAt({ result: { text, trace }, blocks }: Request, { index, offset }: Difference): TraceRange | undefined {
  const block = blocks[index];
  if (!trace || text === undefined || block?.kind !== 'text') return undefined;
  const whole = squeeze(text);
  const find = (piece: string, from: number): number => {
    const first = whole.indexOf(piece, from);
    if (first < 0) return first;
    // A short message such as "user" must not be found in the tag of a role.
    const near = Math.max(0, first - 1);
    const between = whole.slice(near, first + piece.length + TAG_LENGTH).indexOf(`>${piece}<`);
    return between < 0 ? first : near + between + 1;
  };
  let from = 0;
  for (const earlier of blocks.slice(0, index)) {
    const piece = earlier.kind === 'text' ? squeeze(earlier.text) : '';
    const start = piece ? find(piece, from) : -1;
    if (start >= 0) from = start + piece.length;
  }
  const own = squeeze(block.text);
  const at = Math.min(squeeze(block.text.slice(0, offset)).length, own.length - 1);
  if (at < 0) return undefined;
  // Headings and guards may print otherwise in the text than in a message, so ever smaller pieces are looked for.
  let remaining = -1;
  for (const [lead, trail] of [[at, own.length], ...CONTEXTS] as const) {
    const start = Math.max(0, at - lead);
    const found = find(own.slice(start, at + trail), from + start);
    if (found < 0) continue;
    remaining = found + at - start;
    break;
  }
  if (remaining < 0) return undefined;
  for (const word of text.matchAll(/\S+/g)) {
    if (remaining < word[0].length) return trace.find(({ end }) => end > word.index + remaining);
    remaining -= word[0].length;
  }
  return undefined;
}

/** The element that made a tool, a schema, an image or a stored message, which a trace may not show. */
function placeInTree(request: Request, block: Block | undefined): Place | undefined {
  const tree = fittedOf(request)?.tree;
  if (!tree || !block) return undefined;
  const madeBlock = (node: Node): boolean => {
    const shape = is(node, 'section') ? node.shape : undefined;
    if (block.kind === 'tool') return shape?.declares?.tool?.name === block.toolName;
    if (block.kind === 'schema') return JSON.stringify(shape?.declares?.outputSchema) === block.text;
    const parts = is(node, 'part') ? [node.part] : shape?.message ? asParts<MessagePart>(shape.message.content) : [];
    return parts.some((part) =>
      part.type === 'tool-call' || part.type === 'tool-result'
        ? part.type === `tool-${block.kind}` && part.toolCallId === block.toolCallId
        : contentOf(part)?.text === block.text,
    );
  };
  const search = (node: Node, outerSite: Site | undefined, outerId: string | undefined): Place | undefined => {
    const site = ((is(node, 'section') || is(node, 'part')) && node.site) || outerSite;
    const section = (is(node, 'section') && node.id) || outerId;
    if (madeBlock(node)) return { section, ...(request.result.trace && { file: site?.file.path, line: site?.line }) };
    for (const child of childrenOf(node)) {
      const found = search(child, site, section);
      if (found) return found;
    }
    return undefined;
  };
  return search(tree, undefined, undefined);
}
