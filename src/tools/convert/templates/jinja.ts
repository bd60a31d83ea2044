// Reads Jinja with the parser of Nunjucks. Where the two languages differ, the result follows Jinja.

import {
  applyFilter,
  binary,
  call,
  choice,
  type Expression,
  literal,
  member,
  method,
  not,
  operand,
} from './expression.js';
import { PYTHON } from './functions.js';
import { jinjaFilters, PARAMETERS, SKIPPED, TESTS } from './jinja-filters.js';
import { loopVariable, Reader, type ReaderInput } from './reader.js';
import { type Node, text, Unsupported } from './template.js';

type Child =
  'cond' | 'body' | 'arr' | 'name' | 'target' | 'val' | 'left' | 'right' | 'args' | 'expr' | 'key' | 'template';

/** A node of the parser's tree. Its `typename` says which fields it has. */
interface Syntax extends Record<Child | 'start' | 'stop' | 'step', Syntax> {
  typename: string;
  lineno: number;
  colno: number;
  value: unknown;
  type: string;
  else_: Syntax | null;
  children: Syntax[];
  targets: Syntax[];
  ops: Syntax[];
}

/** The part of the package `nunjucks` that is used. */
export interface Nunjucks {
  parser: { parse(source: string): Syntax };
  /** Teaches the parser slices, and gives a function that undoes this. */
  installJinjaCompat(): () => void;
}

/** How Python and promptree print differently. */
export const PYTHON_PRINTING =
  "A list's items run together (ab, not ['a', 'b']), and true, null and 2.0 print as true, nothing and 2, not as True, None and 2.0.";

/** Jinja's precedence of each operator. Nunjucks nests them in another order. */
const PRECEDENCE: Record<string, number> = { Add: 1, Sub: 1, Concat: 2, Mul: 3, Div: 3, FloorDiv: 3, Mod: 3, Pow: 4 };
const CONSTANTS: Record<string, boolean | null> = { True: true, False: false, None: null };
const STATEMENTS: Record<string, string> = {
  Macro: 'a macro',
  Import: '`import`',
  FromImport: '`import`',
  Extends: '`extends`',
};

const TAG =
  /\{\{[\s\S]*?\}\}|(?:^[ \t]+)?(\{%-?\s*raw\s*%\}[\s\S]*?\{%\s*endraw\s*%\}|\{%[\s\S]*?%\}|\{#[\s\S]*?#\})(\n?)/gm;

/**
 * Applies `trim_blocks` and `lstrip_blocks`, since the parser's options of those names pass over comments. The line break
 * after a tag moves into the tag, so no line number changes.
 */
function trimmed(source: string): string {
  return source.replace(TAG, (whole, tag: string | undefined, lineBreak: string) => {
    if (!tag) return whole;
    return tag.at(-3) === '-' ? tag + lineBreak : tag.slice(0, -2) + lineBreak + tag.slice(-2);
  });
}

/** The parser does not know `with`, so it is given a `call` block of this name, with the variables as arguments. */
const WITH = '$with';

function withAsCall(source: string): string {
  return source.replace(TAG, (whole) =>
    whole
      .replace(
        /^([ \t]*\{%-?\s*)with\b([\s\S]*?)(\s*-?%\}\n?)$/,
        (_, open, names, close) => `${open}call ${WITH}(${names})${close}`,
      )
      .replace(/^([ \t]*\{%-?\s*)endwith\b/, '$1endcall'),
  );
}

/** Whether `trim_blocks` or `lstrip_blocks` would change more than blank lines here. */
function dependsOnTrimming(line: string): boolean {
  const touchesEdge = /^[ \t]+\{%[^-]/.test(line) || /[^-]%\}$/.test(line);
  return touchesEdge && /\S/.test(line.replace(/\{%(?:[^%]|%(?!\}))*%\}/g, ''));
}

/** A declared number may be optional, and the type check allows no arithmetic on `undefined`. */
function asOperand(value: Expression): Expression {
  return value.isPath && value.type === 'number' ? call('Number', [value], 'number') : value;
}

/** Reads a Jinja template. */
export class JinjaReader extends Reader {
  readonly functions = PYTHON;
  readonly printingNote = PYTHON_PRINTING;
  override readonly removesTagLines = this.input.trimBlocks;
  private readonly nunjucks: Nunjucks;
  private readonly tables = jinjaFilters(this);
  private readonly source = withAsCall(this.input.trimBlocks ? trimmed(this.input.source) : this.input.source);
  private readonly lines = this.source.split('\n');

  constructor(input: ReaderInput, nunjucks: Nunjucks) {
    super(input);
    this.nunjucks = nunjucks;
  }

  read(): Node[] {
    const misread = this.lines.findIndex((line) => /\{%-?\s*(?:end)?raw\s*-%\}|\{%-\s*endraw/.test(line));
    if (misread >= 0) return [this.problem(misread + 1, 'white-space control on `raw`')];
    if (!this.input.trimBlocks && this.lines.some(dependsOnTrimming))
      this.notes.add('If your program sets trim_blocks and lstrip_blocks, convert again with --trim-blocks.');
    if (this.constructor === JinjaReader && this.lines.some((line) => /^#? ?(?:system|user|assistant): *$/.test(line)))
      this.notes.add('Lines such as `user:` stay text. With --from prompty they start messages.');
    const uninstall = this.nunjucks.installJinjaCompat();
    let root: Syntax;
    try {
      // Jinja drops the line break at the end of a template.
      root = this.nunjucks.parser.parse(this.source.replace(/\n$/, ''));
    } catch (error) {
      const { lineno, message } = error as Error & { lineno?: number };
      return [this.problem(lineno || this.lines.length, `syntax that the parser refuses (${message})`)];
    } finally {
      uninstall();
    }
    return this.body(root);
  }

  override truth(value: Expression): Expression {
    return value.type === 'string' || value.type === 'number' ? { ...value, type: 'mixed' } : super.truth(value);
  }

  /** In Python, `True == 1` and `False == 0`. */
  override equal(left: Expression, right: Expression): Expression {
    const rulesOut = ({ type, code }: Expression): boolean => type === 'string' || /^(?:null|[2-9]|\d\d+)$/.test(code);
    const canMix = left.type !== right.type && ![left, right].some(rulesOut);
    return canMix ? call('equal', [left, right], 'boolean') : super.equal(left, right);
  }

  private body(list: Syntax | null): Node[] {
    const nodes = list?.typename === 'If' ? [list] : (list?.children ?? []);
    return nodes.flatMap((node) => this.attempt(node.lineno + 1, () => this.statement(node)));
  }

  private statement(node: Syntax): Node[] {
    switch (node.typename) {
      case 'Output':
        if (node.children[0]?.name?.value === WITH) return this.withBlock(node.children[0].args);
        if (node.children[0]?.typename === 'Group' && node.children[0].children.length > 1)
          throw new Unsupported('a printed tuple');
        return node.children.flatMap((child) =>
          child.typename === 'TemplateData' ? text(child.value as string) : this.print(this.expression(child)),
        );
      case 'If': {
        const entries: Parameters<Reader['condition']>[0][number][] = [];
        let next: Syntax | null = node;
        for (; next?.typename === 'If'; next = next.else_) {
          const { cond, body } = next;
          entries.push([() => this.test(cond), () => this.body(body)]);
        }
        if (next) entries.push([undefined, () => this.body(next)]);
        return this.condition(entries);
      }
      case 'For':
        return this.forLoop(node);
      case 'Set': {
        const [target] = node.targets;
        if (node.targets.length > 1 || target?.typename !== 'Symbol')
          throw new Unsupported('`set` of anything but one name');
        const value = node.value ? this.expression(node.value as Syntax) : this.captured(this.body(node.body.body));
        return this.assign(target.value as string, value);
      }
      case 'Include':
        if (node.template.typename !== 'Literal') throw new Unsupported('`include` of a computed name');
        return this.include(String(node.template.value), node.lineno + 1, (field) => this.variable(field));
      case 'Block':
        if (this.scopes.length > 1 || this.scopes[0]!.names.size > 0) throw new Unsupported('`block` among variables');
        return this.body(node.body);
      default:
        throw new Unsupported(STATEMENTS[node.typename] ?? `the statement ${node.typename}`);
    }
  }

  /** The parser adds the block's body as the last named argument. No variable that the block sets outlives it. */
  private withBlock(args: Syntax): Node[] {
    if (args.children.length > 1) throw new Unsupported('this form of `with`');
    const pairs = [...args.children[0]!.children];
    const { body } = pairs.pop()!.value as Syntax;
    const values = pairs.map(({ value }) => this.expression(value as Syntax));
    const { names } = this.scopes.at(-1)!;
    const outer = [...names];
    for (const [index, { key }] of pairs.entries()) this.assign(key.value as string, values[index]!);
    const nodes = this.body(body);
    names.clear();
    for (const [name, value] of outer) names.set(name, value);
    return nodes;
  }

  private forLoop({ arr, name, body, else_ }: Syntax): Node[] {
    const names = (name.typename === 'Array' ? name.children : [name]).map(({ value }) => value);
    if (!names.every((one) => typeof one === 'string')) throw new Unsupported("brackets around a loop's names");
    const itemName = names.length > 1 ? 'entry' : names[0]!;
    const bind = (item: Expression): void => {
      for (const [index, one] of names.entries())
        this.scopes.at(-1)!.names.set(one, names.length > 1 ? member(item, index) : item);
    };
    const isFiltered = arr.typename === 'InlineIf' && !arr.else_;
    let items = this.items(this.expression(isFiltered ? arr.body : arr));
    if (isFiltered) {
      const all = items;
      this.loop(all, itemName, ({ item }) => {
        bind(item);
        const source = all.isPath ? call('list', [all]) : all;
        items = method(source, 'filter', [{ code: `(${item.code}) => ${this.test(arr.cond).code}` }], 'list');
        return [];
      });
    }
    return this.loop(
      items,
      itemName,
      (loop) => {
        // The body gets a variable for each name of a pair. The filter is one expression, so it reads `entry[0]` instead.
        if (names.length > 1) for (const [index, one] of names.entries()) this.assign(one, member(loop.item, index));
        else bind(loop.item);
        this.scopes.at(-1)!.names.set('loop', { code: '', members: (key) => loopVariable(loop, key) });
        return this.body(body);
      },
      else_ ? () => this.body(else_) : undefined,
    );
  }

  /** An expression of which only the truth counts. */
  private test(node: Syntax): Expression {
    if (node.typename === 'Group' && node.children.length === 1) return this.test(node.children[0]!);
    if (node.typename === 'Filter' && /^(?:selectattr|rejectattr|map|items)$/.test(node.name.value as string))
      this.notes.add(
        `Line ${node.lineno + 1}: in Jinja, a condition that ends in \`${node.name.value}\` always held. Now it holds only if there is an item.`,
      );
    if (node.typename !== 'And' && node.typename !== 'Or') return this.truth(this.expression(node));
    return binary(this.test(node.left), node.typename === 'And' ? '&&' : '||', this.test(node.right));
  }

  private expression(node: Syntax): Expression {
    if (node.typename in PRECEDENCE) return this.arithmetic(node);
    switch (node.typename) {
      case 'Literal':
        return this.constant(node);
      case 'Symbol': {
        const name = node.value as string;
        return Object.hasOwn(CONSTANTS, name) ? literal(CONSTANTS[name]!) : this.variable(name);
      }
      case 'Group':
        if (node.children.length === 1) return this.expression(node.children[0]!);
        return { code: `[${this.values(node).map(operand).join(', ')}]`, type: 'list' };
      case 'Array':
        return { code: `[${this.values(node).map(operand).join(', ')}]`, type: 'list' };
      case 'Dict': {
        const pairs = node.children.map(
          ({ key, value }) => `[${this.expression(key).code}]: ${operand(this.expression(value as Syntax))}`,
        );
        return { code: `Object({ ${pairs.join(', ')} })`, type: 'mixed' };
      }
      case 'LookupVal':
        return this.lookUp(this.expression(node.target), node.val);
      case 'Not':
        return not(this.test(node.target));
      case 'Neg': {
        const value = this.expression(node.target);
        return { code: `-${operand(value)}`, type: value.type === 'float' ? 'float' : 'number', isCompound: true };
      }
      case 'And':
      case 'Or': {
        const [left, right] = [this.expression(node.left), this.expression(node.right)];
        return node.typename === 'Or' ? choice(this.truth(left), left, right) : choice(this.truth(left), right, left);
      }
      case 'InlineIf':
        return choice(
          this.test(node.cond),
          this.expression(node.body),
          node.else_ ? this.expression(node.else_) : SKIPPED,
        );
      case 'In':
        return call('contains', [this.expression(node.right), this.expression(node.left)], 'boolean');
      case 'Is': {
        const { right } = node;
        const isCall = right.typename === 'FunCall';
        const name = String((isCall ? right.name : right).value).replace(/^(?:null|None)$/, 'none');
        if (!isCall && !/^(?:Symbol|Literal)$/.test(right.typename)) throw new Unsupported('this test');
        return applyFilter(TESTS, 'test', name, [
          this.expression(node.left),
          ...(isCall ? this.values(right.args) : []),
        ]);
      }
      case 'Compare':
        return node.ops
          .map(({ type, expr }, index) => this.compare(node.ops[index - 1]?.expr ?? node.expr, type, expr))
          .reduce((all, next) => binary(all, '&&', next, 'boolean'));
      case 'Filter':
        return applyFilter(this.tables.filters, 'filter', node.name.value as string, this.filterValues(node));
      case 'FunCall':
        return this.functionCall(node);
      case 'Capture':
        return this.captured(this.body(node.body));
      default:
        throw new Unsupported(`the expression ${node.typename}`);
    }
  }

  private values(list: Syntax): Expression[] {
    return list.children.map((child) => this.expression(child));
  }

  /** The parser keeps neither the point of `1.0` nor the backslash of `\u00e9`, so the source is asked. */
  private constant({ value, lineno, colno }: Syntax): Expression {
    const written = this.lines[lineno]?.slice(colno, colno + 2 * String(value).length + 4) ?? '';
    if (typeof value === 'number' && /^\d+\./.test(written)) return { code: String(value), type: 'float' };
    const quoted = /^(['"])(?:\\.|(?!\1)[^\\])*/.exec(written)?.[0] ?? '';
    if (value instanceof RegExp || quoted.replace(/\\[nrt\\'"]/g, '').includes('\\'))
      throw new Unsupported('this escape in a string');
    return literal(value as string);
  }

  private lookUp(target: Expression, key: Syntax): Expression {
    if (key.value === 'length' && !target.members)
      this.notes.add('`.length` gives the length of a list or a string, as in Nunjucks. In Jinja it was undefined.');
    // An index of a string counts characters in Python, and UTF-16 units in JavaScript.
    if (key.typename === 'Literal' && (target.type !== 'string' || typeof key.value !== 'number'))
      return member(target, key.value as string | number);
    if (key.typename !== 'Slice') return call('at', [target, this.expression(key)], 'mixed');
    const [start, stop, step] = [key.start, key.stop, key.step].map((part) => this.expression(part));
    if (step!.code !== '1') throw new Unsupported('a slice with a step');
    const bounds = [start!.code === 'null' ? literal(0) : start!, ...(stop!.code === 'null' ? [] : [stop!])];
    return call('slice', [target, ...bounds], 'mixed');
  }

  private compare(leftNode: Syntax, operator: string, rightNode: Syntax): Expression {
    const [left, right] = [this.expression(leftNode), this.expression(rightNode)];
    if (!/^[=!]=/.test(operator)) return binary(asOperand(left), operator, asOperand(right), 'boolean');
    return operator[0] === '=' ? this.equal(left, right) : not(this.equal(left, right));
  }

  private arithmetic(root: Syntax): Expression {
    const operands: Expression[] = [];
    const operators: string[] = [];
    const reduce = (precedence: number): void => {
      while (operators.length > 0 && PRECEDENCE[operators.at(-1)!]! >= precedence) {
        const [left, right] = operands.splice(-2);
        operands.push(this.operate(left!, operators.pop()!, right!));
      }
    };
    const visit = (node: Syntax): void => {
      if (!(node.typename in PRECEDENCE)) return void operands.push(asOperand(this.expression(node)));
      visit(node.left);
      reduce(PRECEDENCE[node.typename]!);
      operators.push(node.typename);
      visit(node.right);
    };
    visit(root);
    reduce(0);
    return operands[0]!;
  }

  private operate(left: Expression, operator: string, right: Expression): Expression {
    const types = [left.type, right.type];
    const numeric = types.includes('float') ? 'float' : 'number';
    const isNumber = (type: Expression['type']): boolean => type === 'number' || type === 'float';
    switch (operator) {
      case 'Concat':
        return binary(this.show(left), '+', this.show(right), 'string');
      case 'Add':
        if (types.includes('string')) return binary(left, '+', right, 'string');
        return types.some(isNumber) ? binary(left, '+', right, numeric) : call('add', [left, right], 'mixed');
      case 'Mul':
        if (numeric === 'float' || types.every(isNumber)) return binary(left, '*', right, numeric);
        return call('multiply', [left, right], 'mixed');
      case 'Div':
        return binary(left, '/', right, 'float');
      case 'FloorDiv':
        return call('Math.floor', [binary(left, '/', right)], numeric);
      case 'Mod':
        if (left.type === 'string') throw new Unsupported('formatting with `%`');
        return call('modulo', [left, right], numeric);
      default:
        return binary(left, operator === 'Sub' ? '-' : '**', right, numeric);
    }
  }

  /** A filter's value and arguments, with named arguments in their places. */
  private filterValues({ name, args }: Syntax): Expression[] {
    const named = args.children.find(({ typename }) => typename === 'KeywordArgs');
    const values = args.children.filter((child) => child !== named).map((child) => this.expression(child));
    for (const { key, value } of named?.children ?? []) {
      const index = PARAMETERS[name.value as string]?.indexOf?.(key.value as string) ?? -1;
      if (index < 0) throw new Unsupported(`the argument \`${key.value}\` of the filter \`${name.value}\``);
      values[index + 1] = this.expression(value as Syntax);
    }
    if (name.value === 'map' && values[1]) throw new Unsupported('`map` with a filter');
    return Array.from(values, (value) => value ?? SKIPPED);
  }

  private functionCall({ name, args }: Syntax): Expression {
    if (name.typename === 'LookupVal') {
      const [target, key] = [this.expression(name.target), String(name.val.value)];
      // Python's own methods have no underscore, apart from `format_map`, so such a method is the program's.
      if (!target.isPath || !/^[a-z]+(?:_[a-z]+)+$/.test(key) || args.children.length > 0)
        return applyFilter(this.tables.methods, 'method', key, [target, ...this.values(args)]);
      this.notes.add(`The data must supply the method \`${key}\` as a JavaScript function.`);
      return call(member(target, key).code, [], 'mixed');
    }
    if (name.value !== 'range') throw new Unsupported(`the call of \`${name.value}\``);
    const bounds = this.values(args);
    return call('range', bounds.length === 1 ? [literal(0), ...bounds] : bounds, 'list');
  }
}
