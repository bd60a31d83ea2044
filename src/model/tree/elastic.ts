import type { ModelMessage, Role } from '../messages/messages.js';
import type { Tokenizer } from '../options/options.js';
import type { Node, SectionNode } from './node.js';

/** How a budget counts, for a section that works out for itself what fits. */
export interface Sizes {
  maxTokens: number;
  count: Tokenizer;
  /** The tokens of a node as text, and as the kind of result that the budget is for. */
  ofNode(node: Node): number;
  ofTree(node: Node): number;
  /** The tokens of a node as text in the section's place, with the indentation and the guards that it would have there. */
  inPlace(node: Node): number;
  /** The tokens of a message. Present when the budget is for messages, and not for text. */
  ofMessage: ((message: ModelMessage) => number) | undefined;
}

/** A section that shrinks to whatever room is left for it, such as a history or a long text. */
export interface Elastic {
  /** Its content until its turn comes. */
  whole: Node;
  /** What `whole` has lost already. */
  trimmed?: (() => Trimmed[]) | undefined;
  /** Set when it alone is over the budget. `whole` then need hold only its required parts, and is never counted. */
  isTooLarge: boolean;
  /** Set when part of the section stays, even if a section around it is dropped. */
  isRequired: boolean;
  /** Set when part of the section is cut only after everything else in the prompt has gone, whatever the priorities are. */
  hasLastResort?: boolean;
  /** The most that fits into `room` tokens, or else the least that it can be. `whole` is after any steps inside it. */
  within(room: number, whole: Node, isLastResort: boolean): Shrunk;
  /** All of its content, if `whole` is not that. */
  all?(): Node;
}

/** What is left of an elastic section. */
export interface Shrunk {
  content: Node;
  /** What the section takes by its own count, which the budget then checks. */
  tokens: number;
  trimmed?: () => Trimmed[];
}

/** Prepares an elastic section for one budget. `root` is the tree that it stands in. */
export type OpenElastic = (section: SectionNode, sizes: Sizes, root: Node) => Elastic;

/** Something that a budget took. */
export interface Trimmed {
  /** `cleared`: a placeholder, a fallback or a stored summary stands for it. `cut`: some of it is left. */
  action: 'cleared' | 'cut' | 'dropped';
  /**
   * `tool-call` is the arguments of a call. `reasoning` is Claude's thinking, which goes when the messages before it
   * have changed.
   */
  type: 'section' | 'item' | 'message' | 'tool-call' | 'tool-result' | 'image' | 'reasoning' | 'text' | 'summary';
  /** Its own id, and that of the nearest section around it. */
  id?: string;
  within?: string;
  role?: Role;
  /** Its place in the `messages` that the history was given, or among the items of its list. */
  index?: number;
  toolCallId?: string;
  toolName?: string;
}
