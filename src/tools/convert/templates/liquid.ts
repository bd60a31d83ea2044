import type * as LiquidJs from 'liquidjs';
import { applyFilter, binary, call, type Expression, type Filter, literal, member, method, not } from './expression.js';
import { LIQUID } from './functions.js';
import { type Loop, lineFinder, loopVariable, Reader, type ReaderInput } from './reader.js';
import { type Node, text, Unsupported } from './template.js';

type Entries = Parameters<Reader['condition']>[0][number][];

/** Reads a Liquid template, as LiquidJS does with its default options. */
export class LiquidReader extends Reader {
  readonly functions = LIQUID;
  readonly printingNote = "A list's items run together, and an object does not print as [object Object].";
  private readonly liquid: typeof LiquidJs;
  private readonly lineAt = lineFinder(this.input.source);
  private readonly filters = liquidFilters(this);
  /** The names that a loop has assigned. Liquid keeps their values after the loop, and `Let` cannot. */
  private readonly assignedInLoop = new Set<string>();

  constructor(input: ReaderInput, liquid: typeof LiquidJs) {
    super(input);
    this.liquid = liquid;
  }

  read(): Node[] {
    let templates: LiquidJs.Template[];
    try {
      templates = new this.liquid.Liquid().parse(this.input.source);
    } catch (error) {
      const { message, token } = error as LiquidJs.LiquidError;
      return [this.problem(this.lineAt(token?.begin ?? 0), `syntax that the parser refuses (${message})`)];
    }
    return this.body(templates);
  }

  override variable(name: string): Expression {
    if (this.assignedInLoop.has(name) && !this.scopes.at(-1)!.names.has(name))
      throw new Unsupported(`\`${name}\`, whose value comes out of a loop`);
    return super.variable(name);
  }

  override assign(name: string, value: Expression): Node[] {
    if (this.input.isPartial)
      this.notes.add('A variable that this partial assigns is not seen by the file that includes it.');
    const nodes = super.assign(name, value);
    if (this.scopes.slice(1).some(({ outerReads }) => outerReads.has(name)))
      throw new Unsupported(`\`${name}\`, whose value passes from one turn of a loop to the next`);
    if (this.scopes.length > 1) this.assignedInLoop.add(name);
    for (const outer of this.scopes.slice(0, -1)) outer.names.delete(name);
    return nodes;
  }

  private body(templates: readonly LiquidJs.Template[] = []): Node[] {
    return templates.flatMap((one) => this.attempt(this.lineAt(one.token.begin), () => this.template(one)));
  }

  private template(node: LiquidJs.Template): Node[] {
    const { liquid } = this;
    if (liquid.TypeGuards.isHTMLToken(node.token)) return [text(node.token.getContent())];
    if (node instanceof liquid.Output) return this.print(this.value(node.value));
    if (node instanceof liquid.IfTag || node instanceof liquid.UnlessTag) {
      const entries: Entries = node.branches.map(({ value, templates }, index) => [
        () =>
          index === 0 && node.name === 'unless' ? not(this.truth(this.value(value))) : this.truth(this.value(value)),
        () => this.body(templates),
      ]);
      if (node.elseTemplates?.length) entries.push([undefined, () => this.body(node.elseTemplates)]);
      return this.condition(entries);
    }
    if (node instanceof liquid.CaseTag) return this.caseTag(node);
    if (node instanceof liquid.ForTag) return this.forTag(node);
    if (node instanceof liquid.CaptureTag) return this.assign(node.variable, this.captured(this.body(node.templates)));
    if (node instanceof liquid.LiquidTag) return this.body(node.templates);
    // The package's types keep the fields of these tags private.
    const tag = node as unknown as PrivateFields;
    switch (tag.name) {
      case 'assign':
        return this.assign(tag.key, this.value(tag.value));
      case 'echo':
        return tag.value ? this.print(this.value(tag.value)) : [];
      case 'raw':
        return tag.tokens.map((token) => text(token.getText()));
      case 'comment':
      case '#':
        return [];
      case 'include':
      case 'render':
        if (typeof tag.file !== 'string' || tag.withVar || tag.with || tag.forBinding)
          throw new Unsupported(`\`${tag.name}\` with a computed name, \`with\` or \`for\``);
        return this.include(tag.file, this.lineAt(node.token.begin), (field) => {
          if (Object.hasOwn(tag.hash.hash, field)) return this.token(tag.hash.hash[field]!);
          return tag.name === 'include' ? this.variable(field) : undefined;
        });
      default:
        throw new Unsupported(`the tag \`${tag.name}\``);
    }
  }

  private caseTag({ value, branches, elseTemplates }: LiquidJs.CaseTag): Node[] {
    const written = branches.flatMap(({ values }) => values.map((one) => one.getText()));
    if (new Set(written).size < written.length) throw new Unsupported('`case` with the same value twice');
    const entries: Entries = branches.map(({ values, templates }) => [
      () =>
        values
          .map((one) => this.operate(this.value(value), '==', this.token(one)))
          .reduce((all, next) => binary(all, '||', next)),
      () => this.body(templates),
    ]);
    if (elseTemplates.length > 0) entries.push([undefined, () => this.body(elseTemplates)]);
    return this.condition(entries);
  }

  private forTag({ variable, collection, hash, templates, elseTemplates }: LiquidJs.ForTag): Node[] {
    let items = this.items(this.token(collection));
    const { offset, limit } = hash.hash;
    if (offset?.getText() === 'continue') throw new Unsupported('`offset: continue`');
    if (offset) items = method(items, 'slice', [this.token(offset)], 'list');
    if (limit) items = method(items, 'slice', [literal(0), this.token(limit)], 'list');
    if ('reversed' in hash.hash) items = method(method(items, 'slice', []), 'reverse', [], 'list');
    const readBody = (loop: Loop): Node[] => {
      const { names } = this.scopes.at(-1)!;
      names.set(variable, loop.item);
      names.set('forloop', { code: '', members: (key) => loopVariable(loop, key.replace('rindex', 'revindex')) });
      return this.body(templates);
    };
    return this.loop(items, variable, readBody, elseTemplates.length > 0 ? () => this.body(elseTemplates) : undefined);
  }

  private value({ initial, filters }: LiquidJs.Value): Expression {
    const stack: Expression[] = [];
    for (const token of initial.postfix) {
      if (!this.liquid.TypeGuards.isOperatorToken(token)) stack.push(this.token(token));
      else if (stack.length < (token.operator === 'not' ? 1 : 2)) throw new Unsupported('an operator with no operand');
      else if (token.operator === 'not') stack.push(not(this.truth(stack.pop()!)));
      else {
        const [left, right] = stack.splice(-2);
        stack.push(this.operate(left!, token.operator, right!));
      }
    }
    if (stack.length !== 1) throw new Unsupported('this expression');
    return filters.reduce((value, { name, args }) => {
      const rest = args.map((argument) => {
        if (Array.isArray(argument)) throw new Unsupported(`a named argument of \`${name}\``);
        return this.token(argument);
      });
      return applyFilter(this.filters, 'filter', name, [value, ...rest]);
    }, stack[0]!);
  }

  private operate(left: Expression, operator: string, right: Expression): Expression {
    if (operator === 'and' || operator === 'or')
      return binary(this.truth(left), operator === 'and' ? '&&' : '||', this.truth(right), 'boolean');
    if (operator === 'contains') return call('contains', [left, right], 'boolean');
    if (operator === '!=' || operator === '<>') return not(this.operate(left, '==', right));
    if (operator !== '==') return binary(left, operator, right, 'boolean');
    for (const [one, other] of [
      [left, right],
      [right, left],
    ] as const) {
      if (one === EMPTY || one === BLANK) return call(one === EMPTY ? 'isEmpty' : 'isBlank', [other], 'boolean');
      if (one.code === 'null') return binary(other, '==', one, 'boolean');
    }
    return this.equal(left, right);
  }

  private token(token: LiquidJs.Token): Expression {
    const is = this.liquid.TypeGuards;
    if (is.isQuotedToken(token) || is.isNumberToken(token)) return literal(token.content);
    if (is.isRangeToken(token))
      return call(
        'range',
        [call('Number', [this.token(token.lhs)]), binary(call('Number', [this.token(token.rhs)]), '+', literal(1))],
        'list',
      );
    if (is.isLiteralToken(token)) {
      if (token.literal === 'empty' || token.literal === 'blank') return token.literal === 'empty' ? EMPTY : BLANK;
      return literal(typeof token.content === 'boolean' ? token.content : null);
    }
    if (!is.isPropertyAccessToken(token)) throw new Unsupported(`the expression \`${token.getText()}\``);
    let value = token.variable && this.token(token.variable);
    for (const step of token.props) {
      const key = is.isWordToken(step) || is.isQuotedToken(step) ? step.content : undefined;
      if (!value && key === undefined) throw new Unsupported('a variable with a computed name');
      if (!value) value = this.variable(key!);
      else if (key === undefined) value = call('at', [value, this.token(step)], 'mixed');
      else if (/^(?:size|first|last)$/.test(key) && !value.members)
        value = call('property', [value, literal(key)], 'mixed');
      else value = member(value, key);
    }
    return value!;
  }
}

interface PrivateFields {
  name: string;
  key: string;
  value: LiquidJs.Value;
  tokens: LiquidJs.Token[];
  file: unknown;
  hash: { hash: Record<string, LiquidJs.Token> };
  withVar?: unknown;
  with?: unknown;
  forBinding?: unknown;
}

const EMPTY: Expression = literal('');
const BLANK: Expression = literal('');

function liquidFilters(reader: Reader): Record<string, Filter> {
  const show = (value: Expression): Expression => reader.show(value);
  const array = (value: Expression): Expression => call('array', [value]);
  const number = (value: Expression): Expression =>
    value.type === 'number' ? value : binary(call('Number', [value]), '||', literal(0));
  const onText = (name: string): Filter => [0, 0, (value) => method(show(value), name, [], 'string')];
  const arithmetic = (operator: string): Filter => [
    1,
    1,
    (left, right) => binary(number(left), operator, number(right), 'number'),
  ];
  const replace = (value: Expression, from: Expression, to = literal('')): Expression =>
    method(method(show(value), 'split', [show(from)]), 'join', [show(to)], 'string');
  const end = (index: number): Filter => [
    0,
    0,
    (value) => binary(call(`(${value.code})?.at?.`, [literal(index)]), '??', literal(''), 'mixed'),
  ];
  return {
    upcase: onText('toUpperCase'),
    downcase: onText('toLowerCase'),
    strip: onText('trim'),
    lstrip: onText('trimStart'),
    rstrip: onText('trimEnd'),
    capitalize: [0, 0, (value) => call('capitalize', [show(value)], 'string')],
    append: [1, 1, (value, other) => binary(show(value), '+', show(other), 'string')],
    prepend: [1, 1, (value, other) => binary(show(other), '+', show(value), 'string')],
    replace: [2, 2, replace],
    remove: [1, 1, replace],
    strip_newlines: [
      0,
      0,
      (value) => method(show(value), 'replace', [{ code: String.raw`/\r?\n/g` }, literal('')], 'string'),
    ],
    truncate: [0, 2, (value, ...rest) => call('truncate', [show(value), ...rest], 'string')],
    split: [1, 1, (value, separator) => call('split', [show(value), show(separator)], 'list')],
    join: [0, 1, (value, separator = literal(' ')) => method(array(value), 'join', [show(separator)], 'string')],
    map: [1, 1, (value, key) => call('pluck', [array(value), key], 'list')],
    reverse: [0, 0, (value) => method(method(array(value), 'slice', []), 'reverse', [], 'list')],
    size: [0, 0, (value) => binary({ code: `(${value.code})?.length` }, '??', literal(0), 'number')],
    first: end(0),
    last: end(-1),
    default: [1, 1, (value, fallback) => call('orElse', [value, fallback], 'mixed')],
    json: [0, 1, (value, ...indent) => call('JSON.stringify', [value, literal(null), ...indent], 'mixed')],
    plus: arithmetic('+'),
    minus: arithmetic('-'),
    times: arithmetic('*'),
  };
}
