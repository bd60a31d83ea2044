import type { Token } from 'acorn';
import { primitive } from '../../engine/elements/primitive-element.js';
import { primitiveOf } from '../../engine/react/primitive.js';
import type { Layout, Line } from '../../model/tree/layout.js';
import type { SourceFile } from '../../model/tree/site.js';

type Tag = ((strings: TemplateStringsArray, ...values: unknown[]) => unknown) & { raw?: Tag };

/** If a template with the imported tag `text` or `text.raw` starts at this token: the line of its first text, then of each hole. */
export function textTemplateAt(tokens: readonly (Token & { value?: unknown })[], index: number): number[] | undefined {
  const label = (at: number): string | undefined => tokens[at]?.type.label;
  // Sucrase writes an import as a member of a variable whose name starts with `_`.
  const tick = index + (label(index + 3) === '.' && tokens[index + 4]?.value === 'raw' ? 5 : 3);
  const isTag = tokens[index + 2]?.value === 'text' && label(index + 1) === '.' && label(tick) === '`';
  if (!isTag || label(index - 1) === '.' || !String(tokens[index]!.value).startsWith('_')) return undefined;
  const first = tokens[tick + 1]!;
  const lines = [first.loc!.start.line + (/^[ \t]*\n/.test(String(first.value)) ? 1 : 0)];
  for (let at = tick + 1, depth = 0; depth > 0 || label(at) !== '`'; at++) {
    if (label(at) === '${' && depth === 0) lines.push(tokens[at]!.loc!.start.line);
    if (label(at) === '${' || label(at) === '{') depth++;
    else if (label(at) === '}') depth--;
  }
  return lines;
}

/** Makes tags whose templates know their lines in a file, as an `.mdx` file's prose does, for errors and traces. */
export function templatePlacer(file: SourceFile): (lines: number[], tag: Tag) => Tag {
  const placed = new WeakMap<Layout, Layout>();
  const placing =
    (lines: number[], tag: Tag): Tag =>
    (strings, ...values) => {
      const result = tag(strings, ...values);
      const flow = primitiveOf(result);
      if (flow?.kind !== 'flow' || flow.layout.holes.length !== values.length) return result;
      if (!placed.has(flow.layout)) placed.set(flow.layout, place(flow.layout, file, lines));
      return primitive({ kind: 'flow', layout: placed.get(flow.layout)!, content: flow.content });
    };
  return (lines, tag) => Object.assign(placing(lines, tag), tag.raw && { raw: placing(lines, tag.raw.bind(tag)) });
}

function place(layout: Layout, file: SourceFile, [first, ...holeLines]: number[]): Layout {
  const breaksIn = (text: unknown): number => (typeof text === 'string' ? text.split('\n').length - 1 : 0);
  let next = first!;
  const lines = layout.lines.map((line): Line => {
    const hole = line.parts.find((part) => typeof part === 'number');
    const at = hole === undefined ? next + breaksIn(line.gap) : holeLines[hole]!;
    next = at + breaksIn(line.parts[0]) + 1;
    return { ...line, at };
  });
  const holes = layout.holes.map((hole, index) => ({ ...hole, file, line: holeLines[index]!, column: 1 }));
  return { ...layout, lines, holes, file };
}
