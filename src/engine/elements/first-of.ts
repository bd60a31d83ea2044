import type { ReactElement } from 'react';
import { holesIn, type Layout, type Line } from '../../model/tree/layout.js';
import { primitiveOf } from '../react/primitive.js';
import { primitive } from './primitive-element.js';

/** The first of a component's children that prints something. Later ones are not evaluated. */
export function firstOf(children: unknown): ReactElement {
  return primitive({ kind: 'first', content: alternatives(children) });
}

function alternatives(children: unknown): unknown[] {
  if (Array.isArray(children)) return children.flatMap(alternatives);
  const node = primitiveOf(children);
  return node?.kind === 'flow' ? splitFlow(node.layout, node.content) : [children];
}

/** In an author's layout, each hole on a line with no prose is a child, and so is each run of other lines. */
function splitFlow(layout: Layout, values: readonly unknown[]): unknown[] {
  const children: unknown[] = [];
  let run: Line[] = [];
  let depth = 0;
  const endRun = (): void => {
    if (run.length === 0) return;
    const used = new Set(run.flatMap(holesIn));
    const content = values.map((value, index) => (used.has(index) ? value : null));
    const lines = [{ ...run[0]!, gap: '' }, ...run.slice(1)];
    children.push(primitive({ kind: 'flow', layout: { ...layout, lines, tail: '' }, content }));
    run = [];
  };
  for (const line of layout.lines) {
    if (line.hollow && depth === 0) {
      endRun();
      for (const hole of holesIn(line)) children.push(...alternatives(values[hole]));
      continue;
    }
    run.push(line);
    let closed = false;
    for (const part of line.parts) {
      closed = typeof part === 'object' && 'close' in part && --depth === 0;
      if (typeof part === 'object' && 'open' in part && part.paired) depth++;
    }
    if (closed) endRun();
  }
  endRun();
  return children;
}
