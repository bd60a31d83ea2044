// promptree keeps a plain path's value inside its list item, quote or table row. A template engine does not, so a
// converted file prints such a value through a call, which promptree leaves unchanged.

import { bodiesOf, type Node } from './template.js';

type Print = Extract<Node, { kind: 'print' }>;

/** Stand for a value and for the tag of a block in the text of a line. A marker can follow a tag. */
const [VALUE, TAG] = ['\ue000', '\ue001'];
const LIST_MARKER = /(?:^|\ue001)[ \t>]*(?:[-*+]|[\d\ue000]+[.)])[ \t\ue001]/;
const QUOTE_OR_ROW = /(?:^|\ue001)[ \t]*>|\|/;

/** The values that promptree could lay out. In doubt a value is included, since the call changes no text. */
export function valuesInContainers(nodes: readonly Node[]): Set<Node> {
  const found = new Set<Node>();
  let line = '';
  let onLine: Print[] = [];
  let followsList = false;
  /** Set from a block that opens on a container's line, to the end of the line on which the block closes. */
  let isCarried = false;
  const isContainer = (): boolean =>
    isCarried || LIST_MARKER.test(line) || QUOTE_OR_ROW.test(line) || (followsList && /^\ue001*[ \t]/.test(line));
  const endLine = (): void => {
    if (isContainer()) for (const value of onLine) found.add(value);
    followsList ||= LIST_MARKER.test(line);
    [line, onLine, isCarried] = ['', [], false];
  };
  const visit = (node: Node, isInside: boolean): void => {
    if (node.kind === 'text') {
      for (const [index, part] of node.text.split('\n').entries()) {
        if (index > 0) endLine();
        line += part;
      }
    } else if (node.kind === 'print') {
      line += VALUE;
      onLine.push(node);
      if (isInside) found.add(node);
    } else {
      // A long line is taken for a container, so that the time stays linear.
      const opensInContainer = line.length > 500 || (/[^ \t\ue001]/.test(line) && isContainer());
      for (const body of node.kind === 'include' ? [] : bodiesOf(node)) {
        line += TAG;
        for (const child of body) visit(child, isInside || opensInContainer);
      }
      line += TAG;
      isCarried ||= opensInContainer;
    }
  };
  for (const node of nodes) visit(node, false);
  endLine();
  return found;
}

/** Whether some code is a name with properties, and perhaps a default. */
export function isPlainPath(code: string): boolean {
  return /^[\p{L}_$][^\s(]*(?: \?\? '')?$/u.test(code.replace(/'(?:\\.|[^'\\])*'/g, "''"));
}
