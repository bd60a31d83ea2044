import type { Expression } from 'acorn';
import { readBraced, readStatement } from '../javascript.js';
import type { Source } from '../source.js';
import type { StatementToken, Token } from '../tokens.js';
import { MappedSource } from './mapped-source.js';
import type { MdxOutput, Printed } from './run-mdx.js';
import type { TreeNode } from './tree.js';

/** The text of a `MappedSource` while it is being written, with its tokens. Its JavaScript is parsed once it is whole. */
export class Draft {
  readonly original: Source;
  readonly tokens: Token[] = [];
  readonly statements: StatementToken[] = [];
  private readonly print: MdxOutput['print'];
  private readonly written: Printed;
  private readonly unread: ((source: MappedSource) => void)[] = [];

  /** It starts as a copy of the front matter. */
  constructor(original: Source, bodyStart: number, print: MdxOutput['print']) {
    this.original = original;
    this.print = print;
    this.written = { code: original.text.slice(0, bodyStart), pins: [[bodyStart, bodyStart]] };
  }

  /** Where the next text goes. */
  get end(): number {
    return this.written.code.length;
  }

  /** Adds text, and returns where it starts. It stands for the offset `from` in the file, or else for the last one given. */
  write(text: string, from?: number): number {
    const { end, written } = this;
    const last = written.pins.at(-1)!;
    if (last[0] === end) last[1] = from ?? last[1];
    else written.pins.push([end, from ?? last[1]]);
    written.code += text;
    return end;
  }

  /** Adds an expression and the `}` after it. `take` is given its tree when the draft is finished. */
  writeExpression(node: TreeNode, take: (expression: Expression) => void): void {
    const start = this.writePrinted({ type: 'ExpressionStatement', expression: node }, node.start, /;$/);
    this.write('}', node.end);
    this.unread.push((source) => {
      const read = readBraced(source, start, new Set());
      if ('failure' in read) throw unreadable(source, read.failure);
      take(read.expression!);
    });
  }

  /** Adds a module statement. */
  writeStatement(node: TreeNode): void {
    const start = this.writePrinted(node, node.start ?? 0);
    this.write('\n', node.end);
    this.unread.push((source) => {
      const read = readStatement(source, start);
      if ('failure' in read) throw unreadable(source, read.failure);
      this.statements.push({ type: 'statement', start, ...read });
    });
  }

  /** Ends the text, and parses its JavaScript. */
  finish(): MappedSource {
    this.write('');
    const source = new MappedSource(this.original, this.written);
    for (const read of this.unread) read(source);
    return source;
  }

  private writePrinted(statement: object, from: number | undefined, ending?: RegExp): number {
    const { code, pins } = this.print(statement);
    const text = ending ? code.replace(ending, '') : code;
    const start = this.write(text, from);
    for (const [printed, original] of pins)
      if (printed > 0 && printed < text.length) this.written.pins.push([start + printed, original]);
    return start;
  }
}

function unreadable(source: Source, { at, message }: { at: number; message: string }): Error {
  const fix = 'Correct the JavaScript, or the plug-in that made it.';
  return source.error(at, 'syntax', `This code cannot be read: ${message}.`, fix);
}
