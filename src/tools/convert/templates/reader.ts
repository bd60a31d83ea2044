import { isBindable } from '../../../compile/bound-names.js';
import type { FieldSchema } from '../../../model/schema/fields-schema.js';
import {
  binary,
  call,
  choice,
  type Expression,
  IDENTIFIER,
  literal,
  member,
  not,
  operand,
  typeOf,
} from './expression.js';
import type { Functions } from './functions.js';
import { type Binding, type Branch, joinTexts, type Node, type Problem, text, Unsupported } from './template.js';

/** A partial that has been converted. */
export interface Partial {
  component: string;
  /** The path that imports it. */
  specifier: string;
  fields: string[];
  nodes: Node[];
}

/** What a reader is given. */
export interface ReaderInput {
  /** The template, with line breaks of LF. */
  source: string;
  /** The declared fields. The reader adds the other fields that the template reads. */
  schema: FieldSchema;
  isPartial: boolean;
  /** Whether Jinja ran with `trim_blocks` and `lstrip_blocks`. */
  trimBlocks: boolean;
  /** Converts the partial of this name. Throws `Unsupported` if there is none. */
  partial(name: string): Partial;
}

/** A loop's item and position, for the variables that a language offers inside it. */
export interface Loop {
  item: Expression;
  index(): Expression;
  length: Expression;
}

/** The file, or the body of a loop. */
interface Scope {
  names: Map<string, Expression>;
  bindings: Binding[];
  /** The conditions of the branches that are being read, which an assignment inside them depends on. */
  guards: Expression[];
  /** The names that were read from outside this scope. */
  outerReads: Set<string>;
}

/** Whether a path's use or name suggests a list, an object or a boolean, as the names `ids` and `is_new` do. */
export function suggestsMoreThanText({ code, field }: Expression): boolean {
  if (field?.items) return true;
  const name = /\w*(?=\W*$)/
    .exec(code)![0]
    .replace(/(?<=[a-z])(?=[A-Z])/g, '_')
    .toLowerCase();
  return /[^siu]s$|(?:^|_)(?:list|array|dict|map|json|schema|config|history|metadata|flag|enabled)$|^(?:is|has|can)_/.test(
    name,
  );
}

const newScope = (): Scope => ({ names: new Map(), bindings: [], guards: [], outerReads: new Set() });

/** What the readers of all languages share: names, conditions, loops, partials, and the list of problems. */
export abstract class Reader {
  readonly input: ReaderInput;
  readonly problems: Problem[] = [];
  readonly notes = new Set<string>();
  readonly partials = new Set<Partial>();
  /** The paths of unknown type that print by promptree's rules. */
  readonly untyped = new Map<{ code: string }, Expression>();
  readonly data: Expression;
  readonly scopes = [newScope()];
  abstract readonly functions: Functions;
  /** How values of unknown type print differently than they did. */
  abstract readonly printingNote: string;
  /** Whether the parser has removed the line of a block tag that stands alone. */
  readonly removesTagLines: boolean = false;
  private readonly levels = new Map<string, number>();
  private readonly nameCounts = new Map<string, number>();
  private readonly loopNames = new Set<string>();

  constructor(input: ReaderInput) {
    this.input = input;
    this.data = { code: 'data', field: input.schema, isPath: true };
  }

  protected abstract read(): Node[];

  /** Converts one construct, or records why that is not possible. */
  attempt(line: number, convert: () => Node[]): Node[] {
    try {
      return convert();
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      return [this.problem(line, error.message)];
    }
  }

  /** Records something that cannot be converted, and gives the node that stands in its place. */
  problem(line: number, message: string): Node {
    this.problems.push({ line, message });
    return { kind: 'problem', line, message };
  }

  /** The value of a name: the innermost variable, or else a field of the data. */
  variable(name: string): Expression {
    for (const scope of this.scopes.toReversed()) {
      const found = scope.names.get(name);
      if (found) return found;
      scope.outerReads.add(name);
    }
    return member(this.data, name);
  }

  /** Gives a name a value. Each assignment binds a new name at the start of its scope, since `Let` cannot change one. */
  assign(name: string, value: Expression): Node[] {
    const { names, bindings, guards } = this.scopes.at(-1)!;
    const guard = guards.length > 0 && guards.reduce((all, next) => binary(all, '&&', next));
    const result = guard ? choice(guard, value, this.variable(name)) : value;
    const code = result.code || operand(result);
    const bound = this.freshName(name);
    const level = 1 + Math.max(0, ...(code.match(/[\p{L}\p{N}_$]+/gu) ?? []).map((word) => this.levels.get(word) ?? 0));
    this.levels.set(bound, level);
    bindings.push({ name: bound, code, level });
    names.set(name, { ...result, code: bound, isCompound: false });
    return [];
  }

  /** The text that some nodes print, as a value. */
  captured(nodes: readonly Node[]): Expression {
    const parts = nodes.map((node): Expression => {
      if (node.kind === 'text') return literal(node.text);
      if (node.kind === 'print') {
        this.untyped.delete(node);
        return this.show({ code: node.code });
      }
      throw new Unsupported('captured text that holds a condition, a loop or a partial');
    });
    return { code: parts.map(operand).join(' + ') || "''", type: 'string', isCompound: parts.length > 1 };
  }

  /** Whether two values are equal. The type check refuses `===` between a constant's name and another constant. */
  equal(left: Expression, right: Expression): Expression {
    const isScalar = ({ type, code }: Expression): boolean =>
      code === 'null' || /string|number|float|boolean/.test(type ?? '');
    const isPlain = [left, right].some(isScalar) && ![left, right].some(({ code }) => this.levels.has(code));
    return isPlain ? binary(left, '===', right, 'boolean') : call('equal', [left, right], 'boolean');
  }

  /** Whether a value is true in this language. */
  truth(value: Expression): Expression {
    return value.type === 'boolean' ? value : call('truthy', [value], 'boolean');
  }

  /** A value as the text that this language prints for it. */
  show(value: Expression): Expression {
    if (value.type === 'string' && !value.isPath) return value;
    return call(value.type === 'float' ? 'showFloat' : 'show', [value], 'string');
  }

  /** A value as text for a filter of strings. A path that could print as a plain path needs none of `show`'s rules. */
  asText(value: Expression): Expression {
    const isUntyped = value.isPath && !value.type && value !== this.data;
    if (isUntyped && !suggestsMoreThanText(value)) this.untyped.set({ code: value.code }, value);
    else if (!value.isPath || value.type !== 'string') return this.show(value);
    return call('asText', [value], 'string');
  }

  /** Prints a value. A path stays a plain path unless it is known to hold more than text or a number. */
  print(value: Expression): Node[] {
    const isTyped = value.type === 'string' || value.type === 'number';
    const isPlain = isTyped ? /[\p{L}']/u.test(value.code) : value.isPath && !value.type && value !== this.data;
    // The schema lets a field be missing, and cannot say that of a name that was given the field's value.
    const plain = value.isPath && this.levels.has(value.code) ? `${value.code} ?? ''` : value.code;
    const node = {
      kind: 'print' as const,
      code: isPlain ? plain : this.show(value).code,
      isNumber: value.type === 'number',
    };
    if (isPlain && !isTyped) this.untyped.set(node, value);
    return [node];
  }

  /** The code that prints a plain path through a call. */
  throughCall(node: { code: string }): string {
    const value = this.untyped.get(node);
    if (!value || !suggestsMoreThanText(value)) return `asText(${node.code.replace(/ \?\? ''$/, '')})`;
    this.untyped.delete(node);
    return this.show(value).code;
  }

  /** Reads the template. Only at its end is it known which paths a loop has shown to be lists. */
  readAll(): Node[] {
    const nodes = this.read();
    for (const [node, value] of this.untyped) {
      // A path inside a filter has no node of its own to rewrite, so it stays in the notes.
      if (!value.field?.items || !('kind' in node)) continue;
      node.code = this.show(value).code;
      this.untyped.delete(node);
    }
    return nodes;
  }

  /** A chain of `if`, `else if` and `else`. Each entry reads its condition, if it has one, and its body. */
  condition(entries: readonly [when: (() => Expression) | undefined, body: () => Node[]][]): Node[] {
    const { guards } = this.scopes.at(-1)!;
    const depth = guards.length;
    try {
      const branches = entries.map(([readWhen, readBody]): Branch => {
        const when = readWhen?.();
        if (when) guards.push({ code: operand(when) });
        const body = joinTexts(readBody());
        if (when) guards[guards.length - 1] = not(when);
        return { when, body };
      });
      // An `else` that holds only a condition continues the chain.
      const last = branches.at(-1);
      const inner = last && !last.when && last.body.length === 1 ? last.body[0] : undefined;
      return [
        { kind: 'if', branches: inner?.kind === 'if' ? [...branches.slice(0, -1), ...inner.branches] : branches },
      ];
    } finally {
      guards.length = depth;
    }
  }

  /** The items that this language's loop finds in a value. */
  items(value: Expression): Expression {
    // Files often declare a list as an object.
    if (value.field?.type === 'object' && !value.field.properties) delete value.field.type;
    if (value.field && !value.field.type) value.field.items ??= {};
    return value.type === 'list' ? value : call('list', [value], 'list');
  }

  /** A loop over a list, with what prints if the list is empty. */
  loop(items: Expression, name: string, readBody: (loop: Loop) => Node[], readEmpty?: () => Node[]): Node[] {
    const scope = newScope();
    const [item, index] = [name, 'index'].map((wanted) => {
      const free = this.freeName(wanted, 1);
      this.loopNames.add(free);
      return free;
    }) as [string, string];
    const field = items.field?.items;
    const length: Expression = { code: `${operand(items)}${items.isPath ? '?' : ''}.length`, type: 'number' };
    let as = item;
    const readIndex = (): Expression => {
      as = `${item}, ${index}`;
      return { code: index, type: 'number' };
    };
    let body: Node[];
    this.scopes.push(scope);
    try {
      const total = items.isPath ? binary(length, '??', literal(0), 'number') : length;
      body = readBody({
        item: { code: item, field, type: typeOf(field), isPath: true },
        index: readIndex,
        length: total,
      });
    } finally {
      this.scopes.pop();
      this.loopNames.delete(item);
      this.loopNames.delete(index);
    }
    const each: Node = { kind: 'each', items: items.code, as, bindings: scope.bindings, body: joinTexts(body) };
    if (!readEmpty) return [each];
    return this.condition([
      [() => length, () => [each]],
      [undefined, readEmpty],
    ]);
  }

  /** Uses a partial, and passes it each field that it reads. */
  include(name: string, line: number, fieldValue: (field: string) => Expression | undefined, indent = ''): Node[] {
    const partial = this.input.partial(name);
    const props = partial.fields.map((field) => {
      if (!IDENTIFIER.test(field) || /^(?:key|ref|children|components)$/.test(field))
        throw new Unsupported(`a partial that reads \`${field}\`, which cannot be a prop`);
      const value = fieldValue(field);
      return value ? ` ${field}={${value.code || operand(value)}}` : '';
    });
    this.partials.add(partial);
    // A prompt prints no line break at its end, so the file that includes it has to.
    const body = [...partial.nodes];
    const last = body.at(-1);
    const ending = last?.kind === 'text' ? last.text.slice(last.text.trimEnd().length) : '';
    const lineEnd = ending.includes('\n') ? ending.slice(ending.indexOf('\n')) : '';
    if (last?.kind === 'text' && lineEnd) body[body.length - 1] = text(last.text.slice(0, -lineEnd.length));
    const tag = `<${partial.component}${props.join('')} />`;
    return [{ kind: 'include', tag, line, indent, body: joinTexts(body) }, text(lineEnd)];
  }

  /** A name that no other binding of the file has. */
  private freshName(wanted: string): string {
    const count = (this.nameCounts.get(wanted) ?? 0) + 1;
    this.nameCounts.set(wanted, count);
    return this.freeName(wanted, count);
  }

  private freeName(wanted: string, from: number): string {
    const isReserved = /^(?:data|props|frontmatter|schema|when|key|ref|children|selected|undefined|_.*|[A-Z].*)$/.test(
      wanted,
    );
    const isUsable = IDENTIFIER.test(wanted) && isBindable(wanted) && !isReserved;
    const base = isUsable && !Object.hasOwn(this.functions, wanted) ? wanted : `the_${wanted.replace(/\W/g, '_')}`;
    for (let count = from; ; count++) {
      const name = count === 1 ? base : `${base}${count}`;
      if (!this.levels.has(name) && !this.loopNames.has(name)) return name;
    }
  }
}

/** A variable of a loop, by Jinja's name for it. */
export function loopVariable({ index, length }: Loop, name: string): Expression {
  const one = literal(1);
  switch (name) {
    case 'index0':
      return index();
    case 'index':
      return binary(index(), '+', one, 'number');
    case 'first':
      return binary(index(), '===', literal(0), 'boolean');
    case 'last':
      return binary(index(), '===', binary(length, '-', one), 'boolean');
    case 'length':
      return length;
    case 'revindex':
      return binary(length, '-', index(), 'number');
    case 'revindex0':
      return binary(binary(length, '-', index()), '-', one, 'number');
    default:
      throw new Unsupported(`the loop variable \`${name}\``);
  }
}

/** Gives the line number of any offset in a text. */
export function lineFinder(source: string): (offset: number) => number {
  const breaks = [...source.matchAll(/\n/g)].map(({ index }) => index);
  return (offset) => {
    let [low, high] = [0, breaks.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (breaks[middle]! < offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  };
}
