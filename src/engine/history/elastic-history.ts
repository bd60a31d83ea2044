import type { MessagePart, ModelMessage, ToolOutputItem } from '../../model/messages/messages.js';
import { clearedResult } from '../../model/messages/placeholder.js';
import type { OpenElastic, Shrunk } from '../../model/tree/elastic.js';
import { isEmpty } from '../../model/tree/is-empty.js';
import type { Node, SectionNode } from '../../model/tree/node.js';
import { holdsMessage, is } from '../../model/tree/walk.js';
import { type Block, type Entry, NOTHING_REQUIRED, requiredAfter } from './blocks.js';
import type { CompactOptions } from './compact.js';
import { CUT_MARKER, cutResult, withText } from './cut-result.js';
import { isBoundThinking, Ledger, measureHistory, type Result } from './ledger.js';
import { maxResultTokens, type Plan, type Policy, planWithin } from './plan.js';
import { reportOf } from './report.js';
import { whatFollows } from './what-follows.js';

/** A history, and how it is to give way. */
export interface History {
  entries: readonly Entry[];
  /** Evaluates an entry, or that entry with another message. Most of a long history is never evaluated. */
  nodeOf(index: number, message?: ModelMessage): Node;
  compact: CompactOptions | undefined;
  step: number | undefined;
  summary: Node;
}

/** Makes a section that holds a history shrink by turns, results and steps. */
export function elasticHistory({ entries, nodeOf, compact: given, step, summary }: History): OpenElastic {
  return (section, sizes, root) => {
    const { maxTokens, count } = sizes;
    const isQuoted = !holdsMessage(section.content);
    // A quoted conversation is only text, so nothing in it is bound.
    const compact = given && isQuoted ? { ...given, keepThinking: 'all' as const } : given;
    const custom = compact?.placeholder ?? clearedResult;
    const placeholders = new Map<string, string>();
    const placeholder = (name: string): string => {
      if (!placeholders.has(name)) placeholders.set(name, typeof custom === 'string' ? custom : String(custom(name)));
      return placeholders.get(name)!;
    };
    const ofMessage = isQuoted ? undefined : sizes.ofMessage;
    const sizeOf = (index: number, message: ModelMessage): number =>
      ofMessage ? ofMessage(message) : sizes.ofNode(nodeOf(index, message));
    const emptySize = ofMessage?.({ role: 'tool', content: [] });
    const history = measureHistory(entries, { sizeOf, emptySize, count, placeholder });
    const { blocks } = history;

    const follows = whatFollows(root, section);
    const isUnanswered = entries.at(-1)?.message.role !== 'assistant';
    const isCurrent = !follows.userMessage && (isQuoted ? isUnanswered || !follows.anything : !follows.looseText);
    const required = isCurrent ? blocks.reduce(requiredAfter, NOTHING_REQUIRED) : undefined;
    const sizeOfStandIn = isQuoted ? sizes.ofNode : sizes.ofTree;
    const summaryTokens = isEmpty(summary) ? undefined : sizeOfStandIn(summary);
    const policy: Policy = { maxTokens, required, compact, step, summaryTokens, markerTokens: count(CUT_MARKER) };

    /** An entry's message after what the ledger says. */
    const changed = (index: number, ledger: Ledger, results: readonly Result[]): ModelMessage => {
      const { message } = entries[index]!;
      const change = (part: MessagePart): MessagePart => {
        const result = results.find((one) => one.part === part);
        if (!result) return part;
        if (ledger.cleared.has(result)) return withText(result.part, placeholder(result.part.toolName));
        const sizeWith = (value: ToolOutputItem[]): number =>
          sizeOf(index, { role: 'tool', content: [{ ...result.part, output: { type: 'content', value } }] });
        return cutResult(result.part, ledger.limits.get(result)!, count, (items) => sizeWith(items) - sizeWith([]));
      };
      const parts = (message.content as MessagePart[]).filter(
        (part) => !ledger.stripped.has(index) || !isBoundThinking(part),
      );
      return { ...message, content: parts.map(change) } as ModelMessage;
    };

    const droppedNode = (dropped: readonly Block[]): Node => ({
      kind: 'omitted',
      id: undefined,
      get dropped() {
        const content = dropped.flatMap(({ start, end }) =>
          entries.slice(start, end).map((_, at) => nodeOf(start + at)),
        );
        return { ...section, id: undefined, priority: undefined, shape: {}, open: undefined, content };
      },
    });

    const build = ({ ledger, hasSummary, unsettled }: Plan, room: number): Shrunk => {
      const touched = new Map<number, Result[]>();
      for (const result of [...ledger.cleared, ...ledger.limits.keys()]) {
        if (!ledger.dropped.has(blocks[result.block]!))
          touched.set(result.entry, [...(touched.get(result.entry) ?? []), result]);
      }
      let tokens = hasSummary ? summaryTokens! : 0;
      let standIn = hasSummary ? summary : null;
      const lostAll = blocks.every(
        (block, index) =>
          ledger.dropped.has(block) || block.neverGoes || index >= Math.max(required?.user ?? Infinity, 0),
      );
      if (!hasSummary && ledger.dropped.size > 0 && lostAll && section.fallback !== undefined) {
        const size = sizeOfStandIn(section.fallback);
        if (ledger.total + size <= room) [standIn, tokens] = [section.fallback, size];
      }
      const content: Node[] = [];
      let dropped: Block[] = [];
      let hasDropped = false;
      let lastKept = -1;
      for (const [number, block] of blocks.entries()) {
        if (number === unsettled && lastKept >= 0 && section.cache && !isQuoted)
          content[lastKept] = withFields(content[lastKept]!, { cache: section.cache, isCacheOptional: true });
        if (ledger.dropped.has(block)) {
          if (dropped.push(block) === 1) content.push(droppedNode(dropped));
          hasDropped = true;
          continue;
        }
        dropped = [];
        if (hasDropped && standIn !== null && block.kind !== 'system') {
          content.push(standIn);
          standIn = null;
        }
        for (let index = block.start; index < block.end; index++) {
          const isChanged = touched.has(index) || ledger.stripped.has(index);
          const message = isChanged ? changed(index, ledger, touched.get(index) ?? []) : entries[index]!.message;
          // A message may have held nothing but thinking.
          if (message.content.length === 0 && isChanged) continue;
          tokens += isChanged ? sizeOf(index, message) : history.sizes[index]!;
          let node = nodeOf(index, message);
          if (isChanged) node = withFields(node, { shortened: true });
          lastKept = content.push(block.neverGoes ? withFields(node, { priority: Infinity }) : node) - 1;
        }
      }
      content.push(standIn);
      const lacksSummary = summaryTokens !== undefined && !hasSummary && ledger.dropped.size > 0;
      return {
        content: { kind: 'joined', separator: '\n', content },
        tokens,
        trimmed: () => reportOf(ledger, lacksSummary),
      };
    };

    // The least that it can be is asked for at every probe.
    let least: Shrunk | undefined;
    const within = (room: number, _: Node, isLastResort: boolean): Shrunk => {
      if (room > 0 || isLastResort) return build(planWithin(history, room, policy, isLastResort), room);
      least ??= build(planWithin(history, 0, policy, false), 0);
      return least;
    };
    const untouched = (longest: number): Plan => {
      const ledger = new Ledger(history, 0);
      for (const block of blocks) ledger.add(block);
      for (const result of history.results) ledger.cut(result, longest);
      return { ledger, hasSummary: false, unsettled: undefined };
    };
    const start = untouched(maxResultTokens(policy));
    // In text, entries that are counted apart may come to a little more than they do together.
    const isTooLarge = start.ledger.total > (ofMessage ? 1 : 1.25) * maxTokens;
    const { content, trimmed } = isTooLarge ? within(0, null, false) : build(start, Infinity);
    return {
      whole: isEmpty(content) ? section.content : content,
      trimmed: isTooLarge ? undefined : trimmed,
      isTooLarge,
      isRequired: required !== undefined,
      within,
      all: () => build(untouched(Infinity), Infinity).content,
    };
  };
}

function withFields(node: Node, fields: Partial<SectionNode>): Node {
  return is(node, 'section') ? { ...node, ...fields } : node;
}
