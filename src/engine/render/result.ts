import type { CacheMark, ModelMessage } from '../../model/messages/messages.js';
import { type PromptOptions, SCALING, type Scaling } from '../../model/options/options.js';
import type { Trimmed } from '../../model/tree/elastic.js';
import type { Node } from '../../model/tree/node.js';
import { copyOf } from '../../model/values/copy.js';
import type { Evaluated } from '../evaluate/evaluate-root.js';
import { type Conversation, printMessages } from '../print/messages.js';
import { printRoot } from '../print/print.js';
import { createPrinter } from '../print/printer.js';
import { type TraceRange, traceText } from '../print/trace.js';
import type { PromptBody } from '../react/prompt-body.js';
import type { ReplyFormat } from '../schema/reply-format.js';
import { withinBudgets } from './budget.js';
import { countWarnings } from './count-warnings.js';
import { type Declarations, declarationsForResult } from './declarations.js';
import { once, withLazyFields } from './lazy-fields.js';
import { measureEither } from './measure.js';
import { type OutlineEntry, outlineOf } from './outline.js';
import { trimmedIn } from './trimmed.js';

/** Which prompt a result came from. Inline JSX has none of these. */
export interface Origin {
  name?: string;
  /** The `version` in its front matter or its definition. */
  version?: string | number;
  /** Of the prompt's file and the files of yours that it imports, the same however it was loaded. */
  hash?: string;
}

/** Everything that `renderWithMeta` knows about a rendered prompt. `ReplySchema` gives `parseReply` its type. */
export interface RenderResult<ReplySchema = object | undefined> extends Omit<Declarations, 'replyFormat'>, Origin {
  /** The schema and the tag that `parseReply` reads: those of `OutputFormat`, or else the prompt's `replySchema`. */
  replyFormat?: ReplyFormat<ReplySchema>;
  text: string;
  messages: ModelMessage[];
  /** The text of the system messages, for APIs that take instructions apart from the turns. */
  system: string | undefined;
  /** Each section's content, by id. Sections that share an id are joined by line breaks. */
  sections: Record<string, string>;
  /** Ids of the sections that printed, in document order. */
  included: string[];
  /** Ids of those that `when` or a variant left out, or that had no content. */
  excluded: string[];
  /** Ids of those that the budget took. */
  dropped: string[];
  /** Every message, item, result and text that the budget or a `Truncate` cleared, cut or dropped, with or without an id. */
  trimmed: Trimmed[];
  /** Every section and message, nested, with what became of it. */
  outline: OutlineEntry[];
  /** The size of the messages if the prompt has roles or media, else of the text. */
  tokens: number;
  /** True when no `tokenizer` was given, so that `tokens` is an estimate. */
  estimated: boolean;
  /** Where `cache` props ask providers to end a cached prefix. */
  cacheMarks: CacheMark[];
  warnings: string[];
  /** Where each range of `text` came from. Present with the `trace` option. */
  trace?: TraceRange[];
}

/** Holds the fitted tree on a result, for the tools that break it down further. It is neither spread nor serialised. */
export const FITTED: unique symbol = Symbol.for('promptree.fitted');

/** What `FITTED` holds. */
export interface FittedTree {
  tree: Node;
  options: PromptOptions;
}

/** Fits and prints a tree in every way that `renderWithMeta` reports. */
export function toResult(evaluated: Evaluated, given: PromptOptions, body?: PromptBody): RenderResult {
  const options = optionsAsTheyAre(given);
  const { tree: whole, warnings } = evaluated;
  const printed = new Map<Node, Conversation>();
  const measure = measureEither(options, evaluated.run, whole, printed);
  const { tree, tokens } = withinBudgets(evaluated, options, measure) ?? { tree: whole, tokens: measure.ofTree(whole) };
  const { messages, cacheMarks } = printed.get(tree) ?? printMessages(tree, options);
  const system = messages.filter(({ role }) => role === 'system').map(({ content }) => content);
  if (!options.tokenizer && options.maxTokens != null) {
    warnings.push('The budget was applied to an estimate. Pass a `tokenizer` for exact counts.');
  }
  warnings.push(...countWarnings(tree, messages, options, evaluated.run));
  const printer = createPrinter(options);
  if (options.trace) printer.pieces = [];
  // An agent's step reads only the messages. The rest would print all of its history, so it waits until it is read.
  const text = once(() => printRoot(tree, printer));
  const outline = once(() => outlineOf(tree, options));
  const ids = once(() => idsIn(outline()));
  const result = {
    ...(body && originOf(body)),
    text,
    messages: copyOf(messages),
    system: system.length ? system.join('\n\n') : undefined,
    sections: () => ids().sections,
    included: () => ids().included,
    excluded: () => ids().excluded,
    dropped: () => ids().dropped,
    trimmed: once(() => trimmedIn(tree)),
    outline: () => {
      // They are worked out first, so that a change to the outline does not show in them.
      ids();
      return outline();
    },
    tokens,
    estimated: !options.tokenizer,
    ...declarationsForResult(tree, body?.replySchema),
    cacheMarks,
    // Content that is evaluated for a lazy field may add to the render's own list.
    warnings: [...warnings],
    ...(printer.pieces && { trace: traceText(text(), printer.pieces) }),
  };
  return Object.defineProperty(withLazyFields(result), FITTED, { value: { tree, options } }) as unknown as RenderResult;
}

/** A copy of the options for the lazy fields. Before those are read, the caller may edit the options or teach the tokenizer. */
function optionsAsTheyAre(options: PromptOptions): PromptOptions {
  const scaling = (options.tokenizer as { [SCALING]?: Scaling } | undefined)?.[SCALING];
  if (!scaling) return { ...options };
  const tokenizer = Object.assign((text: string) => scaling.scale(scaling.base(text)), { [SCALING]: scaling });
  return { ...options, tokenizer };
}

function originOf({ name, hash, meta: { version } }: PromptBody): Origin {
  const isVersion = typeof version === 'string' || typeof version === 'number';
  return { name, ...(isVersion && { version }), ...(hash && { hash }) };
}

function idsIn(outline: OutlineEntry[]): Pick<RenderResult, 'sections' | 'included' | 'excluded' | 'dropped'> {
  const idsOf = (...statuses: OutlineEntry['status'][]): string[] => [
    ...new Set(outline.flatMap(({ id, status }) => (id !== undefined && statuses.includes(status) ? id : []))),
  ];
  const sections = new Map<string, string>();
  for (const { id, status, content } of outline) {
    if (id === undefined || status === 'dropped' || status === 'excluded') continue;
    sections.set(id, sections.has(id) ? `${sections.get(id)}\n${content}` : content);
  }
  return {
    sections: Object.fromEntries(sections),
    included: idsOf('included', 'shortened'),
    excluded: idsOf('excluded').filter((id) => !sections.has(id)),
    dropped: idsOf('dropped'),
  };
}
