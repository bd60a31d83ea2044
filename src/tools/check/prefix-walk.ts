import type { CallExpression, Function as FunctionNode, NewExpression, Node } from 'acorn';
import type { Source } from '../../compile/source.js';
import { childNodes, type SyntaxNode } from '../../compile/syntax-tree.js';
import { estimateTokens } from '../../model/text/estimate-tokens.js';
import { intlFormatOf, keepsOnlyDay, type Volatility, volatilityOf } from './clocks.js';
import { boundBy, type Element, fromJsx, isJsx, type Markup, type Prop, propOf } from './markup.js';
import {
  ASSIGNED_LATER,
  callScope,
  lookUp,
  nodeOf,
  resolve,
  returnsOf,
  type Scope,
  type Value,
  valueIn,
} from './scope.js';

/** A call that gives another value at each render. */
export interface Volatile {
  call: Node;
  type: Volatility;
}

/** What has printed so far. */
interface Prefix {
  volatiles: readonly Volatile[];
  /** At most how many tokens. Infinity once a value or a component of unknown size has printed. */
  tokens: number;
}

/** A `cache` prop, with what prints before the end of its element. */
export interface Mark extends Prefix {
  prop: Prop;
}

/** The built-in components that print only their children, their props, a tag and at most one sentence. */
const WRAPPERS =
  /^(?:System|User|Assistant|Message|Section|Prompt|Purpose|Background|Instructions?|Examples?|Constraints|UserInput|(?:In|Out)putFormat|Paragraph|Heading|List|Item|Bold|Italic|Quote|Code|Raw|Let|OneOf)$/;
const WRAPPER_TOKENS = 20;

/** The props that never print. */
const CONTROLS = /^(?:key|ref|id|tags|priority|fallback|cache|maxTokens|isolate|share)$/;

/** The methods that call their function at once, and whose result depends on what it returns. */
const ITERATORS = /^(?:map|flatMap|from|reduce|sort|toSorted|filter|find|then|replace|replaceAll)$/;

/** Components that use each other can multiply the work without end, so the walk gives up beyond these. */
const [MAX_STEPS, MAX_DEPTH] = [100_000, 200];

/** Walks a prompt's syntax tree in the order in which it prints, through the file's own constants and components. */
export class PrefixWalk {
  readonly marks: Mark[] = [];
  /** The volatile calls in tools and the output schema, which providers read before every message. */
  readonly leading: Volatile[] = [];
  /** Whether the prompt has, or may have, tools or an output schema. */
  mayDeclare = false;
  hasRoles = false;
  private prefix: Prefix = { volatiles: [], tokens: 0 };
  /** Set where only the day or a comparison of a time is used, which seldom changes. */
  private ignoresClocks = false;
  private readonly active = new Set<object>();
  private steps = 0;
  private readonly source: Source;
  private readonly isBuiltIn: (name: string) => boolean;

  /** `isBuiltIn` is asked about the components that the file neither declares nor imports. */
  constructor(source: Source, isBuiltIn: (name: string) => boolean) {
    this.source = source;
    this.isBuiltIn = isBuiltIn;
  }

  /** Adds what a value prints. */
  print(value: Value): void {
    const { code, name } = resolve(value);
    if (code) for (const part of code.parts) this.printPart(part, code.scope);
    else if (name !== 'undefined') this.addTokens(Infinity);
    // The children that a caller passes may hold tools, and so may a value from another file.
    if (!code && /\bchildren$|\//.test(name ?? '')) this.mayDeclare = true;
  }

  /** Adds what a function returns, if the value is a function of this file. */
  printCall(value: Value, given: readonly Value[], runsOnce: boolean): boolean {
    const callee = resolve(value);
    const node = nodeOf(callee);
    if (!node || !('params' in node)) return false;
    const scope = callScope(node as FunctionNode, given, callee.code!.scope, runsOnce);
    this.printOneOf(returnsOf(node as FunctionNode, scope));
    return true;
  }

  private addTokens(tokens: number): void {
    this.prefix = { ...this.prefix, tokens: this.prefix.tokens + tokens };
  }

  /** Only one of the values prints, so a clock in one does not come before a mark in another. */
  private printOneOf(values: readonly Value[]): void {
    const start = this.prefix;
    let merged = start;
    for (const value of values) {
      this.prefix = start;
      this.print(value);
      const volatiles = [...merged.volatiles, ...this.prefix.volatiles.slice(start.volatiles.length)];
      merged = { volatiles, tokens: Math.max(merged.tokens, this.prefix.tokens) };
    }
    this.prefix = merged;
  }

  private withoutClocks(value: Value): void {
    const { ignoresClocks } = this;
    this.ignoresClocks = true;
    this.print(value);
    this.ignoresClocks = ignoresClocks;
  }

  /** A condition prints nothing itself, but a random one changes what prints. */
  private test(condition: Value): void {
    const { tokens } = this.prefix;
    this.withoutClocks(condition);
    this.prefix = { ...this.prefix, tokens };
  }

  private printPart(part: Markup | SyntaxNode, scope: Scope): void {
    if (typeof part === 'string') this.addTokens(estimateTokens(part));
    else if (
      part === ASSIGNED_LATER ||
      this.active.has(part) ||
      this.active.size > MAX_DEPTH ||
      this.steps++ > MAX_STEPS
    ) {
      this.addTokens(Infinity);
      this.mayDeclare = true;
    } else {
      this.active.add(part);
      if ('isComponent' in part) this.printElement(part, scope);
      else this.printNode(part as SyntaxNode, scope);
      this.active.delete(part);
    }
  }

  private printNode(node: SyntaxNode, scope: Scope): void {
    const of = (inner: Node): Value => valueIn(scope, inner as SyntaxNode);
    const resolved = resolve(of(node));
    if (nodeOf(resolved) !== node) this.print(resolved);
    else if (isJsx(node)) this.printElement(fromJsx(this.source, node), scope);
    else if (node.type === 'Literal') this.addTokens(estimateTokens(String(node.value)));
    else if (node.type === 'TemplateElement') this.addTokens(estimateTokens(node.value.raw));
    else if (node.type === 'CallExpression' || node.type === 'NewExpression') this.printCallOf(node, scope);
    else if (node.type === 'ConditionalExpression') {
      this.test(of(node.test));
      this.printOneOf([of(node.consequent), of(node.alternate)]);
    } else if (node.type === 'LogicalExpression' && node.operator === '&&') {
      this.test(of(node.left));
      this.print(of(node.right));
    } else if (node.type === 'LogicalExpression') {
      // In `data.now ?? Date.now()` the data decides whether the clock is read.
      this.print(of(node.left));
      this.withoutClocks(of(node.right));
    } else if (node.type === 'BinaryExpression' && /^[<>=!]/.test(node.operator))
      for (const side of [node.left, node.right]) this.withoutClocks(of(side));
    else if (node.type === 'Property') this.print(of(node.value));
    else if (node.type === 'MemberExpression') {
      this.addTokens(Infinity);
      for (const inner of node.computed ? [node.object, node.property] : [node.object]) this.print(of(inner));
    } else if ('params' in node || node.type.startsWith('Class')) this.addTokens(Infinity);
    else {
      if (!/^(?:ArrayExpression|TemplateLiteral)$/.test(node.type)) this.addTokens(Infinity);
      for (const child of childNodes(node)) this.print(of(child));
    }
  }

  private printCallOf(call: CallExpression | NewExpression, scope: Scope): void {
    const { callee } = call;
    const given = call.arguments.map((argument) => valueIn(scope, argument));
    const called = resolve(valueIn(scope, callee));
    if (this.printCall(called, given, scope.runsOnce)) return;
    this.addTokens(Infinity);
    const format = intlFormatOf(call, scope);
    const type = format === 'time' && given.length === 0 ? 'clock' : volatilityOf(called.name ?? '', call);
    const isNew = !this.prefix.volatiles.some((known) => known.call === call);
    if (type && isNew && !scope.runsOnce && !(type === 'clock' && this.ignoresClocks))
      this.prefix = { ...this.prefix, volatiles: [...this.prefix.volatiles, { call, type }] };
    const method = callee.type === 'MemberExpression' && 'name' in callee.property ? callee.property.name : '';
    if (callee.type === 'MemberExpression') {
      const receiver = valueIn(scope, callee.object);
      if (call.type === 'CallExpression' && keepsOnlyDay(method, call, scope)) this.withoutClocks(receiver);
      else this.print(receiver);
    } else if (!type && /[./]/.test(called.name ?? '')) this.mayDeclare = true;
    for (const argument of given) {
      if (ITERATORS.test(method) && this.printCall(argument, [], scope.runsOnce)) continue;
      if (format === 'day') this.withoutClocks(argument);
      // An object that is passed to other code holds its options, such as a request's id, which need not print.
      else if (method === 'stringify' || nodeOf(resolve(argument))?.type !== 'ObjectExpression') this.print(argument);
    }
  }

  private printElement(element: Element, scope: Scope): void {
    const props = propsOf(element, scope);
    if (isOff(props.get('when'))) return;
    const bound = element.isComponent ? lookUp(element.name.split('.')[0]!, scope) : undefined;
    // A component runs at each render, even if its element is a constant.
    if (bound && this.printCall(bound, [{ props }], false)) return;
    const builtIn = bound
      ? /^promptree\.(\w+)$/.exec(bound.name ?? '')?.[1]
      : element.isComponent && this.isBuiltIn(element.name) && element.name;
    const isTag = !element.isComponent;
    const declares = /^Tools?$/.test(builtIn || '') || (builtIn === 'OutputFormat' && props.has('schema'));
    const hasSpread = element.props.some(({ name }) => name === undefined);
    this.hasRoles ||= /^(?:System|User|Messages?)$/.test(builtIn || '');
    this.mayDeclare ||= declares || (!isTag && !builtIn) || (builtIn === 'OutputFormat' && hasSpread);
    this.addTokens(!hasSpread && (isTag || WRAPPERS.test(builtIn || '')) ? WRAPPER_TOKENS : Infinity);

    for (const [name, value] of builtIn === 'Let' ? [] : props) {
      const known = this.prefix.volatiles.length;
      if (name === 'when') this.test(value);
      else if (name === 'children') continue;
      else if (isTag ? name !== 'key' : !CONTROLS.test(name)) this.print(value);
      if (declares && /^(?:tools|name|description|parameters|schema)$/.test(name))
        this.leading.push(...this.prefix.volatiles.slice(known));
    }
    const names = new Map((boundBy(element) ?? []).map((name) => [name, (builtIn === 'Let' && props.get(name)) || {}]));
    const inner: Scope = { names, parent: scope, runsOnce: scope.runsOnce };
    const children = element.children.map((child) => valueIn(inner, child));
    if (children.length === 0 && props.has('children')) children.push(props.get('children')!);
    if (builtIn === 'OneOf') this.printOneOf(children);
    else
      for (const child of children)
        if (!this.printCall(child, builtIn === 'Let' ? [{ props }] : [], false)) this.print(child);

    const prop = propOf(element, 'cache') ?? element.props.find(({ name }) => name === undefined);
    if (!isTag && prop && props.has('cache') && !isOff(props.get('cache'))) this.marks.push({ prop, ...this.prefix });
  }
}

/** The values of an element's props, with its children and with the props that a component of the file spreads. */
function propsOf({ props, children }: Element, scope: Scope): Map<string, Value> {
  const values = new Map<string, Value>();
  for (const { name, text, expression } of props) {
    const value = valueIn(scope, expression ?? text ?? '');
    if (name !== undefined) values.set(name, value);
    else for (const [key, spread] of resolve(value).props ?? []) values.set(key, spread);
  }
  if (children.length > 0) values.set('children', { code: { parts: children, scope } });
  return values;
}

/** Whether a prop is given, and is sure to be falsy. */
function isOff(value: Value | undefined): boolean {
  const resolved = resolve(value ?? {});
  const node = nodeOf(resolved);
  return resolved.name === 'undefined' || (node?.type === 'Literal' && !node.value);
}
