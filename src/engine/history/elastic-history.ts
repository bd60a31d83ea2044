import type { MessagePart, ModelMessage } from '../../model/messages/messages.js';
import { clearedResult } from '../../model/messages/placeholder.js';
import type { OpenElastic, Shrunk } from '../../model/tree/elastic.js';
import { isEmpty } from '../../model/tree/is-empty.js';
import type { JoinedNode, Node, SectionNode } from '../../model/tree/node.js';
import { childrenOf, holdsMessage, is } from '../../model/tree/walk.js';
import { valueText } from '../../model/values/value-text.js';
import { backlogOf } from './backlog.js';
import { NOTHING_REQUIRED, requiredAfter } from './blocks.js';
import type { CompactOptions } from './compact-options.js';
import { isImage, outputItems } from './cut-content.js';
import type { HistoryNode } from './fitted-history.js';
import { cuttableTokens, lossOfTask } from './last-resort.js';
import { type Filler, type HistoryLayout, layOut } from './lay-out.js';
import type { Ledger } from './ledger.js';
import { type Counting, measureHistory, type Piece } from './measure-history.js';
import type { OutlinedHistory } from './outline-history.js';
import { type Plan, type Policy, planWhole, planWithin } from './plan.js';
import { reportOf } from './report.js';
import type { StoredSummary } from './stored-summary.js';
import { whatFollows } from './what-follows.js';

/** A history, and how it is to give way. */
export interface History {
  outlined: OutlinedHistory;
  /** Evaluates an entry, or that entry with another message. Most of a long history is never evaluated. */
  nodeOf(index: number, message?: ModelMessage): Node;
  compact: CompactOptions | undefined;
  step: number | undefined;
  /** The `summary` prop, if it is content, and if it is a stored summary. */
  summary: Node;
  stored: StoredSummary | undefined;
  warn(problem: string, fix: string): void;
}

/** The default of `gapNote`. It holds no count, so that it stays the same while its gap grows. */
const GAP_NOTE = '[The conversation went on here. That part was removed to save space.]';

/** The default note after the user's earlier messages, which the model must not take for open requests. */
const NOTE_ON_EARLIER = '[The messages above already had replies, which were removed to save space.]';

/** Makes a section that holds a history shrink by turns, results and steps. */
export function elasticHistory({
  outlined,
  nodeOf,
  compact: given,
  step,
  summary,
  stored,
  warn,
}: History): OpenElastic {
  return (section, sizes, root) => {
    const { maxTokens, count } = sizes;
    const { entries, blocks } = outlined;
    const isQuoted = !holdsMessage(section.content);
    // A quoted conversation is only text, so nothing in it is bound.
    const compact = given && isQuoted ? { ...given, keepThinking: 'all' as const } : given;
    const ofMessage = isQuoted ? undefined : sizes.ofMessage;
    const counting: Counting = {
      sizeOf: (index, message) => (ofMessage ? ofMessage(message) : sizes.ofNode(nodeOf(index, message))),
      emptySize: ofMessage?.({ role: 'tool', content: [] }),
      count,
      placeholder: placeholderOf(compact),
    };
    const history = measureHistory(outlined, counting, piecesFor(compact));

    const follows = whatFollows(root, section);
    const last = blocks.findLast(({ kind }) => kind !== 'summary');
    const isUnanswered = !last || entries[last.end - 1]!.message.role !== 'assistant';
    const isCurrent = !follows.userMessage && (isQuoted ? isUnanswered || !follows.anything : !follows.looseText);
    const lastTurn = blocks.reduce(requiredAfter, NOTHING_REQUIRED);
    const required = isCurrent ? lastTurn : undefined;
    const sizeOfFiller = isQuoted ? sizes.ofNode : sizes.ofTree;
    const noteOf = (byDefault: string): Filler => {
      const text = compact && (compact.gapNote ?? byDefault);
      const node: Node = text ? { kind: 'prose', text, guarded: true } : null;
      return [node, node ? sizeOfFiller(node) : 0];
    };
    const [note, noteOnEarlier] = [noteOf(GAP_NOTE), noteOf(NOTE_ON_EARLIER)];
    const policy: Policy = {
      maxTokens,
      required,
      unanswered: compact && !isCurrent && last && isUnanswered ? lastTurn : undefined,
      compact,
      step,
      maxImages:
        compact?.maxImages === undefined ? Infinity : Math.max(0, compact.maxImages - imagesBeside(section, root)),
      summaryTokens: isEmpty(summary) ? undefined : sizeOfFiller(summary),
      noteTokens: note[0] ? Math.max(note[1], noteOnEarlier[1]) : undefined,
    };
    const layout: HistoryLayout = {
      section,
      isQuoted,
      policy,
      counting,
      nodeOf,
      summary,
      note,
      noteOnEarlier,
      sizeOfFiller,
    };

    const warnOfLosses = (ledger: Ledger, isGone: boolean): void => {
      if (!compact && !isGone && ofMessage && ledger.hasStaleThinking()) {
        warn(
          "The budget changed messages that come before Claude's signed thinking, which newer Claude models refuse.",
          "Add `compact`, which takes stale thinking out, or set the request's `prefix_mismatch_behavior` to 'drop_block'.",
        );
      }
      const loss = compact && lossOfTask(ledger, required ?? NOTHING_REQUIRED, isGone);
      if (loss) {
        warn(
          `The budget ${loss} the user's first task.`,
          'Raise `maxTokens`, or shorten the required content, such as the system message, the tools and the pins.',
        );
      }
    };

    const build = (plan: Plan, room: number): Shrunk => {
      const { ledger } = plan;
      const { content, tokens } = layOut(plan, room, layout);
      const lacksSummary = policy.summaryTokens !== undefined && !plan.hasSummary && ledger.hasDropped;
      const backlog = stored && { backlog: () => backlogOf(ledger, stored, sizes, nodeOf) };
      const cuttable = required && !compact?.cutUserMessage ? cuttableTokens(ledger, required) : 0;
      const node: HistoryNode = {
        kind: 'joined',
        separator: '\n',
        content,
        cuttableTokens: cuttable,
        warnOfLosses: (isGone) => warnOfLosses(ledger, isGone),
        ...backlog,
      };
      return {
        content: node,
        tokens,
        trimmed: () => reportOf(ledger, lacksSummary),
      };
    };

    const start = planWhole(history, policy);
    // The least that it can be is asked for at every probe.
    let least: Shrunk | undefined;
    const within = (room: number, _: Node, isLastResort: boolean): Shrunk => {
      if (room <= 0 && !isLastResort) {
        least ??= build(planWithin(start, 0, policy, false), 0);
        return least;
      }
      return build(planWithin(start, room, policy, isLastResort), room);
    };
    // In text, entries that are counted apart may come to a little more than they do together.
    const isTooLarge = start.ledger.total > (ofMessage ? 1 : 1.25) * maxTokens;
    const { content, trimmed } = isTooLarge ? within(0, null, false) : build(start, Infinity);
    return {
      // A history that may go whole must not look empty, or its loss would not be reported.
      whole: isEmpty(content) ? { ...(content as JoinedNode), content: [section.content] } : content,
      trimmed: isTooLarge ? undefined : trimmed,
      isTooLarge,
      isRequired: required !== undefined,
      hasLastResort: true,
      within,
      all: () => build(planWhole(history, { ...policy, compact: undefined }), Infinity).content,
    };
  };
}

/** The kinds of pieces that a policy shortens. */
function piecesFor(compact: CompactOptions | undefined): Piece['kind'][] {
  if (!compact) return ['result'];
  return compact.shortenArguments === false ? ['result', 'text'] : ['result', 'text', 'arguments'];
}

/** The text for a cleared result of a tool. The user's function is called once for each name. */
function placeholderOf(compact: CompactOptions | undefined): (toolName: string) => string {
  const custom = compact?.placeholder ?? clearedResult;
  const placeholders = new Map<string, string>();
  return (name) => {
    if (!placeholders.has(name)) placeholders.set(name, typeof custom === 'string' ? custom : valueText(custom(name)));
    return placeholders.get(name)!;
  };
}

/** How many images a tree holds outside a section. The section is known by its shape, which its copies share. */
function imagesBeside(section: SectionNode, node: Node): number {
  const imagesIn = (parts: readonly MessagePart[]): number =>
    parts.flatMap((part) => (part.type === 'tool-result' && part.output ? outputItems(part) : part)).filter(isImage)
      .length;
  if (is(node, 'part')) return imagesIn([node.part as MessagePart]);
  if (is(node, 'section') && node.shape === section.shape) return 0;
  const content = is(node, 'section') ? node.shape.message?.content : undefined;
  if (content !== undefined) return typeof content === 'string' ? 0 : imagesIn(content);
  return childrenOf(node).reduce((sum: number, child) => sum + imagesBeside(section, child), 0);
}
