import type { ModelMessage } from '../../model/messages/messages.js';
import type { Node, SectionNode } from '../../model/tree/node.js';
import { is } from '../../model/tree/walk.js';
import type { Block } from './blocks.js';
import type { Counting } from './measure-history.js';
import type { Plan, Policy } from './plan.js';
import { shortenedMessage } from './shorten-message.js';

/** All that is needed to turn the plans for one history into nodes. */
export interface HistoryLayout {
  section: SectionNode;
  isQuoted: boolean;
  policy: Policy;
  counting: Counting;
  nodeOf(index: number, message?: ModelMessage): Node;
  /** The `summary` that was given as content, and the notes for a gap and for a gap that holds earlier messages. */
  summary: Node;
  note: Filler;
  noteOnEarlier: Filler;
  sizeOfFiller(node: Node): number;
}

/** The nodes of what a plan leaves of a history, and their tokens. */
export function layOut(plan: Plan, room: number, layout: HistoryLayout): { content: Node[]; tokens: number } {
  const { ledger, unsettled } = plan;
  const { section, isQuoted, counting, nodeOf } = layout;
  const { entries, blocks } = ledger.history;
  let first = firstFiller(plan, room, layout);
  const cutBlocks = new Set([...ledger.limits.keys()].map(({ block }) => block));
  const content: Node[] = [];
  let tokens = 0;
  let dropped: Block[] = [];
  let isGapOpen = false;
  let holdsEarlier = false;
  let lastKept = -1;
  const fillGap = (): void => {
    if (!isGapOpen) return;
    const [node, size] = first ?? (plan.hasNotes ? (holdsEarlier ? layout.noteOnEarlier : layout.note) : [null, 0]);
    content.push(node);
    tokens += size;
    [first, isGapOpen] = [undefined, false];
  };
  for (let number = 0; number < blocks.length; number++) {
    const block = blocks[number]!;
    if (number === unsettled && lastKept >= 0 && section.cache && !isQuoted)
      content[lastKept] = withFields(content[lastKept]!, { cache: section.cache, isCacheOptional: true });
    if (ledger.isDropped(number)) {
      if (dropped.push(block) === 1) content.push(new DroppedBlocks(dropped, layout));
      isGapOpen = ledger.endsGap(number);
      continue;
    }
    if (dropped.length > 0) dropped = [];
    if (block.kind !== 'system') {
      fillGap();
      holdsEarlier = ledger.isInGap(number);
    }
    // The ledger knows what a cleared piece takes, but only the limit of a piece that is cut.
    const isExact = counting.emptySize !== undefined && !cutBlocks.has(number);
    for (let index = block.start; index < block.end; index++) {
      const message = shortenedMessage(ledger, number, index, counting);
      const isChanged = message !== entries[index]!.message;
      // Nothing is left of an old reminder, or of a message that held only thinking.
      if (message.content.length === 0 && isChanged) continue;
      tokens += isChanged && !isExact ? counting.sizeOf(index, message) : ledger.sizeOfEntry(index);
      const node = nodeOf(index, message);
      // The node of a changed message is new, so it needs no copy.
      if (isChanged && is(node, 'section')) node.shortened = true;
      content.push(block.neverGoes ? withFields(node, { priority: Infinity }) : node);
      if (is(node, 'section')) lastKept = content.length - 1;
    }
  }
  fillGap();
  return { content, tokens };
}

/** What is sent in a gap, and its tokens. */
export type Filler = [node: Node, tokens: number];

/** The first gap gets the summary; or the section's `fallback`, if all earlier turns have gone and it fits. */
function firstFiller({ ledger, hasSummary, hasNotes }: Plan, room: number, layout: HistoryLayout): Filler | undefined {
  const { section, policy } = layout;
  if (hasSummary) return [layout.summary, policy.summaryTokens!];
  if (section.fallback === undefined || !ledger.hasDropped) return undefined;
  const current = Math.max(policy.required?.user ?? Infinity, 0);
  const { blocks, pins } = ledger.history;
  // `compact` keeps the user's messages and the pins of a turn that has otherwise gone.
  const isLeft = (block: Block, index: number): boolean =>
    !ledger.isDropped(index) && !block.neverGoes && (!policy.compact || (block.kind === 'step' && !pins.has(block)));
  if (blocks.slice(0, current).some(isLeft)) return undefined;
  const tokens = layout.sizeOfFiller(section.fallback);
  return ledger.total - (hasNotes ? policy.noteTokens! : 0) + tokens <= room ? [section.fallback, tokens] : undefined;
}

/**
 * Stands for dropped blocks in the outline. Their messages are evaluated only if the outline is read. It is a class because
 * a getter in an object literal would keep the whole render alive until the next full garbage collection.
 */
class DroppedBlocks {
  readonly kind = 'omitted';
  readonly id = undefined;
  private readonly blocks: readonly Block[];
  private readonly layout: HistoryLayout;

  constructor(blocks: readonly Block[], layout: HistoryLayout) {
    this.blocks = blocks;
    this.layout = layout;
  }

  get dropped(): SectionNode {
    const { section, nodeOf } = this.layout;
    const content = this.blocks.flatMap(({ start, end }) =>
      Array.from({ length: end - start }, (_, at) => nodeOf(start + at)),
    );
    return {
      ...section,
      id: undefined,
      priority: undefined,
      maxTokens: undefined,
      shape: {},
      open: undefined,
      content,
    };
  }
}

function withFields(node: Node, fields: Partial<SectionNode>): Node {
  return is(node, 'section') ? { ...node, ...fields } : node;
}
