import type {
  CacheLife,
  JsonSchema,
  MessagePart,
  ModelMessage,
  RequestForms,
  Role,
  ToolDefinition,
} from '../messages/messages.js';
import type { Guard, PromptOptions } from '../options/options.js';
import type { Elastic, OpenElastic, Trimmed } from './elastic.js';
import type { Layout } from './layout.js';
import type { Site } from './site.js';

/** The prompt tree. A string is a value; an array only groups; `null` prints nothing. */
export type Node =
  | string
  | null
  | Node[]
  | ProseNode
  | OmittedNode
  | AttributesNode
  | TagNode
  | SectionNode
  | FlowNode
  | JoinedNode
  | BlockNode
  | ListNode
  | ItemNode
  | RawNode
  | PartNode
  | ScopeNode
  | CutNode
  | LocatorNode
  | VariantNode
  | DeferredNode
  | LazyNode
  | TracedNode;

export type Attributes = [name: string, value: string][];

/** The author's own text: never guarded, and indented with its surroundings. */
export interface ProseNode {
  kind: 'prose';
  text: string;
  /** The element that the author wrote it in. A component's own markup has none. */
  site?: Site | undefined;
  /** Set when text from a prop stands in it, so that it may close no tag. */
  guarded?: boolean;
}

/** Stands where a section was left out, so that it can be reported in document order. */
export interface OmittedNode {
  kind: 'omitted';
  id: string | undefined;
  /** The section that a budget dropped. Without it, `when` or a variant excluded one. */
  dropped?: SectionNode;
}

/** Fills a hole inside a tag that the author wrote. */
export interface AttributesNode {
  kind: 'attributes';
  attributes: Attributes;
}

export interface TagNode {
  kind: 'tag';
  name: string;
  attributes: Attributes | undefined;
  selfClosing: boolean;
  content: Node;
}

/** What a component decides about its section. Users' own choices are `SectionControls`. */
export interface SectionShape {
  /** The tag's name. Without one the section is only a group. */
  name?: string | undefined;
  /** The id when the user gives none. A section with no id is not listed and cannot be named in a variant. */
  id?: string | undefined;
  /** The heading outside the xml format. By default the name, in title case. */
  title?: string | undefined;
  /** A `title` attribute for the xml format alone. */
  caption?: string | undefined;
  attributes?: Readonly<Record<string, unknown>> | undefined;
  /** Outside the xml format: print a list item, put the content in a fence, or keep the title even in the text format. */
  plain?: 'item' | 'fenced' | 'labelled';
  /** Print even with no content. */
  keepEmpty?: boolean;
  /** Print nothing, but keep what `declares` holds. */
  silent?: boolean;
  /** Makes the section a chat message. */
  role?: Role;
  /** A finished message that `renderMessages` returns in place of the content, which may then be a function that makes it. */
  message?: ModelMessage;
  /** Under a budget, lose the sections directly inside one at a time, from this end. */
  shrink?: 'start' | 'end';
  /** How many of them go at once. */
  step?: number | undefined;
  /** Under a budget, turn into the `fallback` and never go. Content that is no longer than the fallback stays. */
  keepsFallback?: boolean;
  /** What `renderWithMeta` reports for as long as the section is in the prompt. */
  declares?:
    | {
        tool?: ToolDefinition;
        /** Lets a budget count the tool or the output schema in the largest form that is sent. Pass `requestForms`. */
        forms?: RequestForms;
        terms?: readonly string[];
        outputSchema?: JsonSchema | undefined;
        reply?: { schema: JsonSchema | undefined; original: object | undefined; tag: string | undefined };
      }
    | undefined;
}

export interface SectionNode {
  kind: 'section';
  shape: SectionShape;
  id: string | undefined;
  attributes: Attributes | undefined;
  priority: number | undefined;
  fallback: Node | undefined;
  /** The section's own budget, in tokens. The `ScopeNode` around the section enforces it. */
  maxTokens?: number | undefined;
  isolate?: boolean;
  share?: boolean;
  cache: boolean | CacheLife;
  /** Set on a message whose mark a budget added, which a provider with too many marks may leave out. */
  isCacheOptional?: boolean;
  site: Site | undefined;
  /** The section's entry in the cache of constant parts, which only that cache reads. */
  constant: object | undefined;
  /** Set once a budget has taken something from the content, or put the fallback in its place. */
  shortened?: boolean;
  /** The content that a budget took as a whole, the required sections `kept` from it, and whether the fallback replaced it. */
  lost?: { content: Node; kept: readonly SectionNode[]; hasFallback: boolean };
  /** Present on a section that shrinks in a way of its own: `open` before a budget has looked at it, then `elastic`. */
  open?: OpenElastic | undefined;
  elastic?: Elastic | undefined;
  /** What such a section says that it lost, where its nodes do not show that. */
  trimmed?: (() => Trimmed[]) | undefined;
  content: Node;
}

/** An author's layout with one node for each of its holes. */
export interface FlowNode {
  kind: 'flow';
  layout: Layout;
  content: Node[];
}

export interface JoinedNode {
  kind: 'joined';
  separator: string;
  /** Set when the separator came from a prop, so that it may close no tag. */
  guarded?: boolean | undefined;
  content: Node[];
}

/** What a block's `wrap` function may know of its surroundings. */
export interface BlockContext {
  /** How many named sections enclose the block. */
  depth: number;
  /** What has been done to the values in the content. */
  guard: Guard;
}

/** How a block stands among its neighbours and what it does to its printed content. */
export interface BlockShape {
  /** Set off by a blank line (the default), on lines of its own, or inside the sentence. */
  spacing?: 'paragraph' | 'line' | 'inline';
  /** Turns the printed content, guards applied, into the block's text. */
  wrap?: (content: string, context: BlockContext) => string;
  /** The content is code, where markdown's escapes would be read literally. */
  code?: boolean;
  /** `wrap` prefixes or joins the lines, so the result may be indented like prose. */
  contains?: boolean;
  /** Call `wrap` even when the content prints nothing. */
  keepEmpty?: boolean;
}

export interface BlockNode {
  kind: 'block';
  shape: BlockShape;
  content: Node;
}

export interface ListNode {
  kind: 'list';
  /** The first number, or nothing for bullets. */
  start: number | undefined;
  /** Set when the list follows the line before it with no blank line. */
  tight?: boolean | undefined;
  content: Node;
}

export interface ItemNode {
  kind: 'item';
  checked: boolean | undefined;
  content: Node;
}

export interface RawNode {
  kind: 'raw';
  content: Node;
}

/** A part of a message that is not text. In string output its content stands for it. */
export interface PartNode {
  kind: 'part';
  /** A tool result without `output` takes the printed content as its text. */
  part: MessagePart | (Omit<Extract<MessagePart, { type: 'tool-result' }>, 'output'> & { isError: boolean });
  site: Site | undefined;
  content: Node;
}

/** Content with a budget of its own. Fitting replaces `content`, before anything is printed. */
export interface ScopeNode {
  kind: 'scope';
  maxTokens: number;
  /** What has the budget: the section that is the `content`, the text of a `Truncate`, or a variant. */
  owner: 'section' | 'text' | 'variant';
  /** How many scopes enclose the content, this scope included. */
  depth: number;
  /** The options that hold inside the scope. */
  options: PromptOptions;
  site: Site | undefined;
  content: Node;
}

/** What is left of a text that was truncated. */
export interface CutNode {
  kind: 'cut';
  content: Node;
}

/** Asks the printer about the place where it stands. It is found only in a trial print, never in a result. */
export interface LocatorNode {
  kind: 'locator';
  /** Is given a function that prints any node as it would print in this place. */
  found(printHere: (node: Node) => string): void;
  content: Node;
}

/** A variant that is used as a component, and prints by options of its own. */
export interface VariantNode {
  kind: 'variant';
  /** The options that hold inside it. */
  options: PromptOptions;
  site: Site | undefined;
  content: Node;
}

/** Keeps the place of content that is evaluated later: after a promise, or on a fresh call stack. */
export interface DeferredNode {
  kind: 'deferred';
  content: Node;
}

/** The text of a stored message, which is made only if the message is printed as text. */
export interface LazyNode {
  kind: 'lazy';
  make(): Node;
}

/** Says where its content came from. Only present when a trace was asked for. */
export interface TracedNode {
  kind: 'traced';
  site: Site;
  content: Node;
}
