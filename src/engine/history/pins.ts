import type { ToolCallPart } from '../../model/messages/messages.js';
import type { Block, Entry } from './blocks.js';

/** `compact.pin`, with a function that already knows the stored messages. */
export type Pin = readonly string[] | ((index: number) => boolean) | undefined;

/** Something in a block that is kept from the budget. */
export interface Pinned {
  /** The one call that is pinned, with its result. Without it, the whole block is pinned. */
  toolCallId: string | undefined;
  /** The index of the first entry of the later step that takes the pin over, or Infinity. */
  until: number;
}

/** The pins of each block that has any. */
export type Pins = ReadonlyMap<Block, readonly Pinned[]>;

/** Finds what `pin` keeps, and for how long. */
export function pinsOf(entries: readonly Entry[], blocks: readonly Block[], pin: Pin): Pins {
  const pins = new Map<Block, Pinned[]>();
  if (!pin) return pins;
  const add = (block: Block | undefined, pinned: Pinned): void => {
    // A call that was answered in a later block needs that block too.
    for (let one = block; one; one = one.answeredIn) pins.set(one, [...(pins.get(one) ?? []), pinned]);
  };
  const latest = new Map<string, Pinned>();
  for (const block of blocks) {
    const own = entries.slice(block.start, block.end);
    if (typeof pin === 'function') {
      if (own.flatMap(storedIndices).some(pin)) add(block, { toolCallId: undefined, until: Infinity });
      continue;
    }
    for (const { toolName, toolCallId } of own.flatMap(callsIn)) {
      if (!pin.includes(toolName)) continue;
      const pinned = { toolCallId, until: Infinity };
      const earlier = latest.get(toolName);
      if (earlier) earlier.until = block.start;
      latest.set(toolName, pinned);
      add(block, pinned);
    }
  }
  return pins;
}

function storedIndices({ from, to }: Entry): number[] {
  return Array.from({ length: to - from + 1 }, (_, offset) => from + offset);
}

function callsIn({ message: { content } }: Entry): ToolCallPart[] {
  return typeof content === 'string' ? [] : content.filter((part) => part.type === 'tool-call');
}

/** Whether a block is pinned while `newest` is the last block. With a `toolCallId`, whether that call in the block is pinned. */
export function isPinned(pins: Pins, block: Block, newest: Block, toolCallId?: string): boolean {
  const holds = (pinned: Pinned): boolean =>
    newest.start < pinned.until && (toolCallId === undefined || (pinned.toolCallId ?? toolCallId) === toolCallId);
  return pins.size > 0 && pins.get(block)?.some(holds) === true;
}
