import type { ReactNode } from 'react';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { CacheLife, MediaReader } from '../../model/messages/messages.js';
import type { PromptOptions } from '../../model/options/options.js';
import type { OpenElastic } from '../../model/tree/elastic.js';
import type { Layout } from '../../model/tree/layout.js';
import type { BlockShape, Node, PartNode, SectionShape } from '../../model/tree/node.js';
import type { Site } from '../../model/tree/site.js';
import type { PromptBody } from './prompt-body.js';
import { isElement } from './react-internals.js';

/** The props by which users control a section or a message. */
export interface SectionControls {
  /** The name that variants and `renderWithMeta` know it by. */
  id?: string | undefined;
  /** When given and falsy, even as `undefined`, it prints nothing. */
  when?: unknown;
  /** Labels for the `filter` option. */
  tags?: readonly string[] | undefined;
  /** Lets a budget drop it. The lowest goes first; content with no priority is required. */
  priority?: number | undefined;
  /** Shorter content that a budget tries before dropping it. */
  fallback?: ReactNode;
  /**
   * A budget of its own: a number of tokens, or a share of the nearest budget around it, such as `"25%"`.
   * The content is fitted into it by its own priorities, and a list or a history shrinks.
   */
  maxTokens?: number | `${number}%` | undefined;
  /** Compares the priorities inside only with each other. To the outside, all of the content has this `priority`. */
  isolate?: boolean | undefined;
  /** Makes a budget cut the longest documents or children first, towards an equal length, in place of losing the last. */
  share?: boolean | undefined;
  /** Asks providers to cache the request up to its end: for their usual time, or for `5m` or `1h`. */
  cache?: boolean | CacheLife | undefined;
}

/** Where a plain path such as `{data.user.name}` stands, and what it is made of. */
export interface PathSite extends Site {
  /** The root's name, then the keys up to the first computed one. */
  keys: string[];
  text: string;
}

/** A section that, with a priority and under a budget, shrinks in a way of its own. Otherwise it is an ordinary one. */
export interface ElasticPrimitive {
  kind: 'elastic';
  controls: SectionControls;
  shape: SectionShape;
  /** Makes its content. Under a budget `sample` may stand for that, so that what will go is never evaluated. */
  makeContent(): unknown;
  sample?: unknown;
  /** Present if it can hold images or files. */
  readMedia?: MediaReader;
  /** What may be wrong with it. */
  warnings?: readonly { problem: string; fix: string }[] | undefined;
  /** `evaluate` may be called now, or while the budget is fitted, when it can no longer wait for a promise. */
  prepare(evaluate: (value: unknown) => Node, options: PromptOptions): OpenElastic;
}

/**
 * What an element of our own stands for, which `evaluate` turns straight into a node.
 */
export type Primitive =
  | { kind: 'section'; controls: SectionControls; shape: SectionShape; content: unknown }
  | ElasticPrimitive
  | { kind: 'flow'; layout: Layout; content: readonly unknown[] }
  | { kind: 'joined'; separator: string; guarded?: boolean; content: readonly unknown[] }
  | { kind: 'block'; shape: BlockShape; content: unknown }
  | { kind: 'list'; start: number | undefined; tight?: boolean | undefined; content: unknown }
  | { kind: 'item'; checked: boolean | undefined; content: unknown }
  | { kind: 'raw'; content: unknown }
  | { kind: 'prose'; content: string; site?: Site }
  | { kind: 'first'; content: readonly unknown[] }
  | { kind: 'part'; part: PartNode['part']; readMedia: MediaReader; content: unknown }
  | { kind: 'truncated'; maxTokens: SectionControls['maxTokens']; open: OpenElastic; content: unknown }
  | { kind: 'path'; site: PathSite; root: unknown; schema: unknown; content: boolean | undefined }
  | { kind: 'prompt'; body: PromptBody; options: PromptOptions | undefined; data: unknown };

/** Marks the type of our own elements, in any copy of the package. JSON cannot hold a symbol, so data cannot forge one. */
export const PRIMITIVE: unique symbol = Symbol.for('promptree.primitive');

/** The primitive that a value stands for, if it is such an element. */
export function primitiveOf(value: unknown): Primitive | undefined {
  return isElement(value) && PRIMITIVE in Object(value.type) ? (value.props.node as Primitive) : undefined;
}

/**
 * Carries the author's layout on an array of children, which components can still map and count.
 * A string in its place is the separator between them.
 */
export const LAYOUT: unique symbol = Symbol.for('promptree.layout');

export type LaidOut = readonly unknown[] & { [LAYOUT]?: Layout | string };

/** Whether a component's `when` prop lets it print. */
export function isOn(props: { when?: unknown }): boolean {
  const { when } = props;
  if (!when) return !('when' in props);
  if (typeof when !== 'function' && !(when instanceof Promise)) return true;
  const problem = `\`when\` is a ${when instanceof Promise ? 'promise' : 'function'}, which would always hold.`;
  throw new PromptError('invalid-prop', problem, { fix: 'Call it or await it, and pass the result.' });
}
