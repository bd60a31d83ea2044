// The form that every language's reader produces, and that the writer turns into `.mdx`. Code is JavaScript.

import type { Expression } from './expression.js';

/** A value that `set` or `assign` names. `level` is higher than that of every binding that its code reads. */
export interface Binding {
  name: string;
  code: string;
  level: number;
}

/** Something that could not be converted, with its line in the original. */
export interface Problem {
  line: number;
  message: string;
}

/** Content that prints if its condition is the first to hold. A branch with no `when` is the `else`. */
export interface Branch {
  when?: Expression | undefined;
  body: Node[];
}

/** A piece of a template. */
export type Node =
  | { kind: 'text'; text: string }
  | { kind: 'print'; code: string; isNumber?: boolean }
  | { kind: 'if'; branches: Branch[] }
  | { kind: 'each'; items: string; as: string; bindings: Binding[]; body: Node[] }
  /** A partial. `body` is its content, which says where its lines start and end. */
  | { kind: 'include'; tag: string; line: number; indent: string; body: Node[] }
  /** An image, or stored messages. */
  | { kind: 'element'; tag: string; isMessage?: boolean }
  /** A role marker. `groupMessages` gives it the content that follows it as its `body`. */
  | { kind: 'role'; component: string; props?: string; line: number; body: Node[] }
  | ({ kind: 'problem' } & Problem);

/** Thrown by a reader for a construct that it cannot convert. The message names the construct. */
export class Unsupported extends Error {}

/** A node of text. */
export function text(value: string): Node {
  return { kind: 'text', text: value };
}

/** The lists of nodes that a node holds. */
export function bodiesOf(node: Node): Node[][] {
  return node.kind === 'if' ? node.branches.map(({ body }) => body) : 'body' in node ? [node.body] : [];
}

/** Whether a node, or any node inside it, passes a test. */
export function holds(node: Node, test: (node: Node) => boolean): boolean {
  return test(node) || bodiesOf(node).some((body) => body.some((child) => holds(child, test)));
}

/** The nodes with neighbouring texts joined, and empty texts left out. */
export function joinTexts(nodes: readonly Node[]): Node[] {
  const joined: Node[] = [];
  for (const node of nodes) {
    const last = joined.at(-1);
    if (node.kind === 'text' && last?.kind === 'text') joined[joined.length - 1] = text(last.text + node.text);
    else if (node.kind !== 'text' || node.text) joined.push(node);
  }
  return joined;
}
