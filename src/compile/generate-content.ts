import type { Expression } from 'acorn';
import { decodeHTMLStrict } from 'entities/decode';
import { buildLayout, type LayoutMode, type Piece } from '../model/tree/build-layout.js';
import { findContainers } from '../model/tree/find-containers.js';
import { type Hole, holesIn, type Layout, type Line, type OpeningTag } from '../model/tree/layout.js';
import { type Code, commaSeparated, literal, propertyKey } from './code.js';
import { checkedAttribute, watched } from './generate-checks.js';
import { type Children, generateElement, type Prop } from './generate-element.js';
import { enterJavaScript, generateChild, generateProp, type PropSyntax } from './generate-expression.js';
import type { Bindings, Generator } from './generator.js';
import { isChildren, plainPath } from './plain-path.js';
import { printsOnlyPaths } from './prints-only-paths.js';
import { awaits, isConstant } from './syntax-tree.js';
import type { Attribute, ComponentElement, Content, TagToken } from './tokens.js';

/** A stretch of content as a layout, with the code for each of its holes. */
interface Flow {
  layout: Layout;
  values: Code[];
}

interface Place {
  generator: Generator;
  bindings: Bindings;
  /** Whether an enclosing element is already a constant. */
  inConstant: boolean;
  /** How many elements enclose it. */
  depth: number;
  /** The innermost `Each` or `Let`, for the advice on an unknown name. */
  binder?: TagToken | undefined;
}

/** The code for a file's body. */
export function generateBody(
  generator: Generator,
  content: readonly Content[],
  start: number,
  bindings: Bindings,
): Code {
  const place = { generator, bindings, inConstant: false, depth: 0 };
  const before = generator.unwatched.length;
  return watched(generator, before, [], call(generator, 'flow', toFlow(place, content, start, 'file')));
}

function call(generator: Generator, method: string, { layout, values }: Flow): Code {
  const index = generator.layouts.push(layout) - 1;
  return [`_pt.${method}(${index}, `, method === 'alone' ? values : ['[', commaSeparated(values), ']'], ')'];
}

function toFlow(place: Place, content: readonly Content[], start: number, mode: LayoutMode): Flow {
  const { source, layouts } = place.generator;
  const holes: Hole[] = [];
  const values: Code[] = [];
  const asWritten: Hole[] = [];
  const components = new Map<number, Layout[]>();
  const tokens = new Map<number, Content>();
  const addHole = (offset: number, value: Code, attributes?: true): number => {
    holes.push({ ...source.position(offset), ...(attributes && { attributes }) });
    return values.push(['\n', value]) - 1;
  };
  const pieces = content.map((token): Piece => {
    if (token.type === 'text') return source.text.slice(token.start, token.end);
    if (token.type === 'literal') return { literal: token.value };
    const endLine = source.position(token.end).line;
    if (token.type === 'element' || token.type === 'hole') tokens.set(holes.length, token);
    if (token.type === 'element') {
      const from = layouts.length;
      const part = addHole(token.start, generateComponent(place, token));
      components.set(part, layouts.slice(from));
      return { part, endLine };
    }
    if (token.type === 'tag') return tagPiece(place, token, (offset, value) => addHole(offset, value, true), endLine);
    if (token.type !== 'hole') return { endLine };
    const part = addHole(token.start, guarded(place, token.expression));
    const path = plainPath(token.expression);
    if (path && isChildren(path)) asWritten.push(holes[part]!);
    return { part, endLine };
  });
  const layout = buildLayout(pieces, holes, source.position(start).line, mode);
  for (const hole of asWritten) delete hole.separator;
  for (const { line } of findContainers(layout))
    for (const inner of holesIn(line).flatMap((hole) => components.get(hole) ?? [])) findContainers(inner, true);
  // A line of a component's content may yet turn out to be a row of a table around the component.
  const mayContain = ({ container, parts }: Line): boolean =>
    container !== undefined || parts.some((part) => typeof part === 'string' && part.includes('|'));
  for (const hole of layout.lines.filter(mayContain).flatMap(holesIn)) {
    const token = tokens.get(hole);
    if (token && printsOnlyPaths(token, place.generator, place.bindings)) holes[hole]!.contained = 'fully';
  }
  return { layout, values };
}

/** The code for a child, or for the prop `of` a tag, made to report its place in the file if it throws. */
function guarded(
  { generator, bindings, binder }: Place,
  expression: Expression,
  of?: Omit<PropSyntax, 'expression'>,
): Code {
  const inner = enterJavaScript(generator, expression, bindings, { binder, prop: of });
  generator.holeStart = of?.tag.start ?? generator.source.text.lastIndexOf('{', expression.start - 1);
  const code = of ? generateProp(generator, { ...of, expression }, inner) : generateChild(generator, expression, inner);
  generator.holeStart = undefined;
  if (plainPath(expression) || isConstant(expression)) return code;
  return [`_pt.run(${generator.site(expression.start)}, ${awaits(expression) ? 'async ' : ''}() => `, code, ')'];
}

/** A tag that is no component prints as written, apart from the attributes that hold JavaScript. */
function tagPiece(
  place: Place,
  tag: TagToken,
  addHole: (offset: number, value: Code) => number,
  endLine: number,
): Piece {
  const { text } = place.generator.source;
  const written = text.slice(tag.start, tag.end);
  if (tag.form === 'closing') return tag.partner ? { part: { close: tag.name, text: written }, endLine } : written;
  const head: OpeningTag['head'] = [];
  let at = tag.start;
  for (const { name, expression, holes = [], spaceStart, start, end } of tag.attributes) {
    for (const hole of holes) {
      // Outside the <Each> that binds its name, it is text.
      if (!place.bindings.has(plainPath(hole.expression)?.root.name ?? '')) continue;
      const value = addHole(hole.start, ['{ value: ', guarded(place, hole.expression), ' }']);
      head.push(text.slice(at, hole.start), { hole: value, quote: text[end - 1]! });
      at = hole.end;
    }
    if (!expression) continue;
    const value = [
      '{ ',
      name === undefined ? '...' : [propertyKey(name), ': '],
      checkedAttribute(place.generator, name, expression, guarded(place, expression, { name, tag }), start),
      ' }',
    ];
    head.push(text.slice(at, spaceStart), { hole: addHole(start, value), space: text.slice(spaceStart, start) });
    at = end;
  }
  if (head.length === 0 && !tag.partner && tag.form === 'opening') return written;
  head.push(text.slice(at, tag.end));
  return { part: { open: tag.name, head, ...(tag.partner && { paired: true }) }, endLine };
}

function generateComponent(outer: Place, element: ComponentElement): Code {
  const { generator } = outer;
  const { tag } = element;
  const isNewConstant = !outer.inConstant && isConstantElement(outer, element);
  const binder = tag.name === 'Each' || tag.name === 'Let' ? tag : outer.binder;
  const place = { ...outer, inConstant: outer.inConstant || isNewConstant, depth: outer.depth + 1, binder };
  const expressions = tag.attributes.flatMap(({ expression }) => expression ?? []);
  const waits = expressions.some(awaits);
  const before = generator.unwatched.length;
  const props = tag.attributes.map((attribute) => toProp(place, attribute, tag));
  const children = (bindings: Bindings): Children | undefined =>
    toChildren(generator, toFlow({ ...place, bindings }, element.children, tag.end, 'content'), element);
  const made = generateElement(generator, { name: tag.name, start: tag.start, props, children }, place.bindings);
  const code = watched(generator, before, expressions, made);
  if (isNewConstant) return `_constants[${generator.constants.push(['_fix(', code, ')']) - 1}]`;
  const whole = waits ? [`_pt.run(${generator.site(tag.start)}, async () => `, code, ')'] : code;
  return place.depth % 100 === 0 ? apart(place, whole) : whole;
}

/** Moves code into a function of the names in its reach, and gives the call. */
function apart({ generator, bindings, inConstant }: Place, code: Code): Code {
  const call = `_deep${generator.deep.length}(${inConstant ? '' : [...bindings.keys()].join(', ')})`;
  generator.deep.push([`function ${call} { return `, code, '; }\n']);
  return call;
}

function toProp(place: Place, { name, text: written, expression, start }: Attribute, tag: TagToken): Prop {
  if (expression)
    return { name, expression, code: [awaits(expression) ? 'await ' : '', guarded(place, expression, { name, tag })] };
  const text = written === undefined ? undefined : decodeHTMLStrict(written);
  // A separator that the author spells out is their prose, and may close a tag: separator="</li><li>".
  if (tag.name === 'Each' && name === 'separator' && text?.includes('<'))
    return { name, text, code: `_pt.prose(${place.generator.site(start)}, ${literal(text)})` };
  return { name, text, code: text === undefined ? 'true' : literal(text) };
}

/** Gives a component the plainest children that keep the author's layout: a string, one value, an array, or an element. */
function toChildren(generator: Generator, flow: Flow, element: ComponentElement): Children | undefined {
  const { layout, values } = flow;
  const { lines } = layout;
  const hasGaps = layout.tail !== undefined || lines.some((line) => line.gap);
  const [only, second] = lines[0]?.parts ?? [];
  if (lines.every((line) => line.hollow) && values.length === 0) return undefined;
  if (lines.length === 1 && !hasGaps && second === undefined && typeof only === 'string' && !only.includes('\n')) {
    return { code: literal(only), prose: only };
  }
  const hasText = lines.some((line) => !line.hollow || line.parts.some((part) => typeof part === 'string'));
  if (hasText && !lines.every((line) => line.hollow && !line.glued && values.length > 1))
    return { code: call(generator, 'flow', flow) };
  if (values.length > 1 || hasGaps) return { code: call(generator, 'children', flow) };
  const isHole = element.children.some((child) => child.type === 'hole');
  return { code: isHole && layout.holes[0]!.separator === '\n' ? call(generator, 'alone', flow) : values };
}

/** Whether an element is made of built-in components, prose and literals alone. */
function isConstantElement(place: Place, { tag, children }: ComponentElement): boolean {
  const isLiteral = ({ expression, holes }: Attribute): boolean =>
    !holes?.length && (!expression || isConstant(expression));
  if (!place.generator.builtIns.has(tag.name) || place.bindings.has(tag.name) || !tag.attributes.every(isLiteral))
    return false;
  return children.every((child) => {
    if (child.type === 'element') return isConstantElement(place, child);
    return child.type === 'tag'
      ? child.attributes.every(isLiteral)
      : child.type !== 'hole' || isConstant(child.expression);
  });
}
