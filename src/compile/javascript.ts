import { type Expression, Parser, type Program, type TokenType, tokTypes } from 'acorn';
import jsx from 'acorn-jsx';
import type { Source } from './source.js';

/** The parts of acorn's parser that plug-ins use and its types leave out. */
interface ParserInternals {
  input: string;
  pos: number;
  start: number;
  end: number;
  type: TokenType & { beforeExpr: boolean };
  value: unknown;
  context: unknown[];
  nextToken(): void;
  next(): void;
  finishToken(type: TokenType, value?: unknown): void;
  parseExpression(): Expression;
  parse(): Program;
}

const JsxParser = Parser.extend(jsx()) as unknown as new (options: object, input: string) => ParserInternals;
const OPTIONS = { ecmaVersion: 'latest', sourceType: 'module', allowAwaitOutsideFunction: true };

/** Why a parse stopped. Most attempts on prose fail, so this is not an Error, which would gather a stack. */
export interface Failure {
  message: string;
  at: number;
}

class Reader extends JsxParser {
  /** Set once the text has shown that it is meant as code. */
  isCode = false;
  private readonly roots: ReadonlySet<string>;

  constructor(text: string, start: number, roots: ReadonlySet<string>) {
    super(OPTIONS, text);
    // Passing the start to acorn would make it count the lines before it, on every attempt.
    this.pos = start;
    this.roots = roots;
  }

  override finishToken(type: TokenType, value?: unknown): void {
    const { label } = this.type;
    const isAccess = (type === tokTypes.dot || type === tokTypes.questionDot) && label === 'name';
    if (isAccess && this.roots.has(this.value as string)) this.isCode = true;
    if (label === 'jsxTagStart' && /^jsx(Name|TagEnd)$/.test(type.label)) this.isCode = true;
    super.finishToken(type, value);
  }

  raise(at: number, message: string): never {
    throw { at, message } satisfies Failure;
  }

  raiseRecoverable(at: number, message: string): never {
    return this.raise(at, message);
  }

  /** Acorn tests the error with a pattern while the stack is still full, and V8 aborts if it must compile one then. */
  catchStackOverflow<Result>(work: () => Result): Result {
    return work();
  }

  /** Turns what a parse threw into a failure, and counts the text that it read. */
  failed(thrown: unknown, source: Source, start: number): Failure {
    const failure = thrown as Failure;
    if (thrown instanceof Error) {
      const fix = 'Put such text in a code fence or an .md file, or pass it as data.';
      source.wasted(start, this.pos);
      throw source.error(start, 'limit', 'The brackets that start here nest too deeply.', fix);
    }
    source.wasted(start, failure.message === 'Unterminated comment' ? source.text.length : this.pos);
    return failure;
  }
}

/** A parse that ended at a closing brace, or did not. With no expression, the braces hold only comments or space. */
export type Braced = { expression: Expression | undefined; end: number } | { failure: Failure; isCode: boolean };

/** Reads an expression and the `}` after it. `roots` are the names whose use, as in `data.`, marks it as code. */
export function readBraced(source: Source, start: number, roots: ReadonlySet<string>): Braced {
  const reader = new Reader(source.text, start, roots);
  try {
    reader.nextToken();
    const expression = reader.type === tokTypes.braceR ? undefined : reader.parseExpression();
    if (reader.type === tokTypes.braceR) return { expression, end: reader.end };
    const isFar = source.position(reader.start).line > source.position(expression?.end ?? start).line;
    return reader.raise(isFar ? start - 1 : reader.start, 'Expected `}`');
  } catch (thrown) {
    const failure = reader.failed(thrown, source, start);
    return {
      failure: failure.at < source.text.length ? failure : { ...failure, at: start - 1 },
      isCode: reader.isCode,
    };
  }
}

const LINE_END = /[ \t]*(?:\/\/.*|\/\*.*?\*\/[ \t]*)?(?=\n|$)/y;
const GOES_ON = /\n[ \t]*(?:\??\.[\w$]|[?:] |&&|\|\||\?\?|from\s*['"]|=[ >])|\n[ \t]+[+*/] /y;
const BODY_OPENS = /\s*\{/y;

/** Ends at the first line where the statement could end, so that the prose after it is not read as more of it. */
class StatementReader extends Reader {
  stoppedAt: number | undefined;
  private brackets = 0;
  private awaitsBody = false;

  override finishToken(type: TokenType, value?: unknown): void {
    if (type === tokTypes.bracketL) this.brackets++;
    if (type === tokTypes.bracketR) this.brackets--;
    if (this.context.length === 1 && /^(function|class)$/.test(type.label)) this.awaitsBody = true;
    super.finishToken(type, value);
    if (type === tokTypes.braceR && this.context.length === 1) this.awaitsBody = false;
  }

  override nextToken(): void {
    const { type, pos, input } = this;
    const matches = (pattern: RegExp, at: number): boolean => {
      pattern.lastIndex = at;
      return pattern.test(input);
    };
    const couldEnd =
      type === tokTypes.semi || !(type.beforeExpr || /^(eof|import|export|const|var|\.)$/.test(type.label));
    if (couldEnd && this.context.length === 1 && this.brackets === 0 && matches(LINE_END, pos)) {
      const end = LINE_END.lastIndex;
      if (type === tokTypes.semi || !(matches(GOES_ON, end) || (this.awaitsBody && matches(BODY_OPENS, end)))) {
        this.stoppedAt = end;
      }
    }
    if (this.stoppedAt === undefined) super.nextToken();
    else {
      this.start = pos;
      this.finishToken(tokTypes.eof);
    }
  }

  /** `export { a }` may name something that another statement of the file declares. */
  checkLocalExport(): void {}
}

/** Reads an `import` or `export` statement, up to the end of its last line. */
export function readStatement(source: Source, start: number): { program: Program; end: number } | { failure: Failure } {
  const reader = new StatementReader(source.text, start, new Set());
  try {
    return { program: reader.parse(), end: reader.stoppedAt ?? source.text.length };
  } catch (thrown) {
    return { failure: reader.failed(thrown, source, start) };
  }
}
