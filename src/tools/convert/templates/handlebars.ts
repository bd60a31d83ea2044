import type Handlebars from 'handlebars';
import { binary, call, type Expression, literal, member, not, operand } from './expression.js';
import { HANDLEBARS } from './functions.js';
import { roleMarker } from './messages.js';
import { type Loop, loopVariable, Reader, type ReaderInput } from './reader.js';
import { type Node, text, Unsupported } from './template.js';

type Statement = hbs.AST.MustacheStatement | hbs.AST.BlockStatement | hbs.AST.SubExpression;

/** How Handlebars and Mustache print differently from promptree. */
export const HANDLEBARS_PRINTING =
  "A list's items run together (ab, not a,b), and an object does not print as [object Object].";

/** What the user is told of a value that the original escaped for HTML. */
export const ESCAPING_NOTE =
  '{{x}} no longer escapes HTML: & < > " and \' in a value reach the model as they are, as with {{{x}}}.';

/** Reads a Handlebars template. */
export class HandlebarsReader extends Reader {
  readonly functions = HANDLEBARS;
  readonly printingNote = HANDLEBARS_PRINTING;
  override readonly removesTagLines = true;
  private readonly handlebars: typeof Handlebars;
  /** What `this` is, from the outermost block to the innermost. */
  private readonly contexts = [this.data];
  private readonly loops: { loop: Loop; source: Expression }[] = [];
  private readonly parameters: Map<string, Expression>[] = [];

  constructor(input: ReaderInput, handlebars: typeof Handlebars) {
    super(input);
    this.handlebars = handlebars;
  }

  read(): Node[] {
    let program: hbs.AST.Program;
    try {
      program = this.handlebars.parse(this.input.source);
    } catch (error) {
      const { message, lineNumber } = error as Error & { lineNumber?: number };
      const line = lineNumber ?? Number(/line (\d+)/.exec(message)?.[1] ?? 1);
      return [this.problem(line, `syntax that the parser refuses (${message.split('\n').at(-1)})`)];
    }
    return this.body(program);
  }

  private body(program: hbs.AST.Program | undefined): Node[] {
    return (program?.body ?? []).flatMap((node) => this.attempt(node.loc.start.line, () => this.statement(node)));
  }

  private statement(node: hbs.AST.Statement): Node[] {
    switch (node.type) {
      case 'ContentStatement':
        return [text((node as hbs.AST.ContentStatement).value)];
      case 'CommentStatement':
        return [];
      case 'MustacheStatement':
        return this.mustache(node as hbs.AST.MustacheStatement);
      case 'BlockStatement':
        return this.block(node as hbs.AST.BlockStatement);
      case 'PartialStatement': {
        const { name, params, hash, indent, loc } = node as hbs.AST.PartialStatement;
        if (name.type === 'SubExpression') throw new Unsupported('a partial with a computed name');
        const context = params[0] ? this.value(params[0]) : this.contexts.at(-1)!;
        const fieldValue = (field: string): Expression => this.option(hash, field) ?? member(context, field);
        return this.include(String(name.original), loc.start.line, fieldValue, indent);
      }
      default:
        throw new Unsupported('an inline partial, a partial block or a decorator');
    }
  }

  protected mustache(node: hbs.AST.MustacheStatement): Node[] {
    const nodes = this.print(node.params.length > 0 || node.hash ? this.helper(node) : this.path(node.path));
    if (node.escaped) this.noteEscaping();
    return nodes;
  }

  protected noteEscaping(): void {
    this.notes.add(ESCAPING_NOTE);
  }

  protected helper(node: Statement): Expression {
    const [target, key] = node.params.map((parameter) => this.value(parameter));
    if (nameOf(node) !== 'lookup' || !target || !key) throw new Unsupported(`the helper \`${nameOf(node)}\``);
    return { code: `${operand(target)}?.[${key.code}]`, type: 'mixed' };
  }

  /** The condition of a block helper that only chooses between its two bodies. */
  protected blockCondition(node: hbs.AST.BlockStatement): Expression {
    const name = nameOf(node);
    if (!/^(?:if|unless)$/.test(name) || node.params.length !== 1)
      throw new Unsupported(`the block helper \`${name}\``);
    if (node.hash) throw new Unsupported(`the option \`${node.hash.pairs[0]!.key}\` of \`${name}\``);
    const truth = this.truth(this.value(node.params[0]!));
    return name === 'if' ? truth : not(truth);
  }

  private block(node: hbs.AST.BlockStatement): Node[] {
    const { program, inverse, params } = node;
    const otherwise = inverse && (() => this.body(inverse));
    const name = params.length === 1 ? nameOf(node) : '';
    if (name === 'each') {
      const source = this.value(params[0]!);
      const readBody = (loop: Loop): Node[] => {
        this.loops.push({ loop, source });
        const hasKey = program?.blockParams?.length > 1;
        const nodes = this.within(program, hasKey ? [loop.item, this.loopData('key', 0)] : [loop.item]);
        this.loops.pop();
        return nodes;
      };
      return this.loop(this.items(source), program?.blockParams?.[0] ?? 'item', readBody, otherwise);
    }
    const entries: Parameters<Reader['condition']>[0][number][] = [];
    if (name === 'with') {
      const value = this.value(params[0]!);
      const isZero = call('Object.is', [value, literal(0)]);
      entries.push([() => binary(this.truth(value), '||', isZero), () => this.within(program, [value])]);
    } else entries.push([() => this.blockCondition(node), () => this.body(program)]);
    if (otherwise) entries.push([undefined, otherwise]);
    return this.condition(entries);
  }

  /** Reads a block whose context is the first of `values`. Its block parameters name them in order. */
  private within(program: hbs.AST.Program, values: Expression[]): Node[] {
    // `../` skips a block that leaves the context as it was.
    const isNew = values[0]!.code !== this.contexts.at(-1)!.code;
    if (isNew) this.contexts.push(values[0]!);
    this.parameters.push(new Map(values.map((value, index) => [program?.blockParams?.[index] ?? '', value])));
    const nodes = this.body(program);
    this.parameters.pop();
    if (isNew) this.contexts.pop();
    return nodes;
  }

  protected option(hash: hbs.AST.Hash | undefined, name: string): Expression | undefined {
    const pair = hash?.pairs.find(({ key }) => key === name);
    return pair && this.value(pair.value);
  }

  protected value(node: hbs.AST.Expression): Expression {
    if (node.type === 'SubExpression') return this.helper(node as hbs.AST.SubExpression);
    if (node.type === 'PathExpression') return this.path(node as hbs.AST.PathExpression);
    return node.type === 'UndefinedLiteral' ? { code: 'undefined' } : literal((node as hbs.AST.StringLiteral).value);
  }

  private path(node: hbs.AST.PathExpression | hbs.AST.Literal): Expression {
    if (!('parts' in node)) return member(this.contexts.at(-1)!, String((node as hbs.AST.StringLiteral).original));
    const { data, depth, parts, original } = node;
    const [first = '', ...rest] = parts;
    if (data) return rest.reduce(member, this.loopData(first, depth));
    const parameter = /^(?:\.|this\b)/.test(original)
      ? undefined
      : this.parameters.findLast((names) => names.has(first));
    if (parameter) return rest.reduce(member, parameter.get(first)!);
    const context = this.contexts.at(-1 - depth);
    if (!context) throw new Unsupported(`\`${original}\`, which leads out of the template`);
    if (context === this.data && parts.length === 0 && this.input.isPartial)
      throw new Unsupported('`this` as the whole context of a partial');
    return parts.reduce(member, context);
  }

  private loopData(name: string, depth: number): Expression {
    if (name === 'root' && !this.input.isPartial) return this.data;
    const { loop, source } = this.loops.at(-1 - depth) ?? {};
    if (!loop || !source || !/^(?:index|key|first|last)$/.test(name)) throw new Unsupported(`\`@${name}\``);
    if (name === 'key') return call('keyAt', [source, loop.index()], 'mixed');
    return loopVariable(loop, name === 'index' ? 'index0' : name);
  }
}

function nameOf({ path }: Statement): string {
  return String((path as hbs.AST.PathExpression).original);
}

/** Reads the body of a Dotprompt file, which is Handlebars with a few helpers and no HTML escaping. */
export class DotpromptReader extends HandlebarsReader {
  protected override noteEscaping(): void {}

  protected override mustache(node: hbs.AST.MustacheStatement): Node[] {
    const { line } = node.loc.start;
    switch (nameOf(node)) {
      case 'role': {
        const [role] = node.params;
        if (!role) return super.mustache(node);
        if (role.type === 'StringLiteral') return [roleMarker((role as hbs.AST.StringLiteral).value, line)];
        const { code } = this.value(role);
        const props = ` role={${code} === 'model' ? 'assistant' : ${code}}`;
        return [{ kind: 'role', component: 'Message', props, line, body: [] }];
      }
      case 'history': {
        this.notes.add('{{history}} now reads the messages in `data.history`.');
        const tag = `<Messages messages={${member(this.data, 'history').code} ?? []} />`;
        return [{ kind: 'element', tag, isMessage: true }, roleMarker('model', line)];
      }
      case 'media': {
        const [url, type] = [this.option(node.hash, 'url'), this.option(node.hash, 'contentType')];
        if (!url) return super.mustache(node);
        const component = !type || type.code.startsWith("'image/") ? 'Image' : 'Attachment';
        if (!type) this.notes.add('{{media}} with no contentType became <Image>. Use <Attachment> for any other file.');
        return [
          { kind: 'element', tag: `<${component} src={${url.code}}${type ? ` mediaType={${type.code}}` : ''} />` },
        ];
      }
      default:
        return super.mustache(node);
    }
  }

  protected override helper(node: Statement): Expression {
    if (nameOf(node) !== 'json' || node.params.length !== 1) return super.helper(node);
    const [value, indent] = [this.value(node.params[0]!), this.option(node.hash, 'indent')];
    const json = call('JSON.stringify', indent ? [value, literal(null), indent] : [value]);
    return binary(json, '??', literal('undefined'), 'string');
  }

  protected override blockCondition(node: hbs.AST.BlockStatement): Expression {
    const operator = { ifEquals: '===', unlessEquals: '!==' }[nameOf(node)];
    if (typeof operator !== 'string' || node.params.length !== 2) return super.blockCondition(node);
    return binary(this.value(node.params[0]!), operator, this.value(node.params[1]!), 'boolean');
  }
}
