import type { Emitted } from '../../compile/code.js';
import type { Span } from '../../compile/source.js';

/** A stretch of a generated module that is the prompt's own text. */
export interface CopiedSpan {
  generated: number;
  original: number;
  length: number;
}

/** The stretches that a module has copied from its prompt, in the module's order. Some are copied twice. */
export function copiedSpans({ code, marks }: Emitted, text: string): CopiedSpan[] {
  return marks.flatMap(([generated, original], index) => {
    const room = (marks[index + 1]?.[0] ?? code.length) - generated;
    let length = 0;
    while (length < room && code[generated + length] === text[original + length]) length++;
    return length > 0 ? { generated, original, length } : [];
  });
}

/** Where a character of the prompt stands in its module, if it is there. */
export function generatedOffset(spans: readonly CopiedSpan[], offset: number): number | undefined {
  const span = spans.findLast(({ original, length }) => original <= offset && offset < original + length);
  return span && span.generated + offset - span.original;
}

/** The offset in the prompt that an offset in its module came from. */
export function originalOffset({ marks }: Emitted, offset: number): number {
  const [generated, original] = marks.findLast(([start]) => start <= offset) ?? [offset, 0];
  return original + offset - generated;
}

/** Where the part of the prompt ends that a span of its module was made from. */
export function originalEnd(spans: readonly CopiedSpan[], { start, end }: Span): number {
  return spans
    .filter(({ generated, length }) => generated < end && start < generated + length)
    .reduce((last, span) => Math.max(last, span.original + Math.min(span.length, end - span.generated)), 0);
}
