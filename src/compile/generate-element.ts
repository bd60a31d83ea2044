import type { Expression } from 'acorn';
import type { WrittenProps } from '../engine/evaluate/check-props.js';
import { boundNames, isBindable } from './bound-names.js';
import { type Code, commaSeparated, literal, propertyKey } from './code.js';
import type { Bindings, Generator } from './generator.js';

/** A prop in either syntax. With no name it is a spread. */
export interface Prop {
  name: string | undefined;
  code: Code;
  /** Its value when that is quoted text; else its expression, if it has one. */
  text?: string | undefined;
  expression?: Expression | undefined;
}

/** An element's children, and what the runtime should know of them. */
export interface Children {
  code: Code;
  awaits?: boolean;
  prose?: string;
}

/** What is common to an element in prose and one in JavaScript. */
export interface ElementSyntax {
  name: string;
  start: number;
  props: Prop[];
  /** Writes its children, given the names in reach there. */
  children(bindings: Bindings): Children | undefined;
}

/** The call that makes an element. Under `when` its children wait, and under `Each` and `Let` they are a function of what those name. */
export function generateElement(generator: Generator, element: ElementSyntax, bindings: Bindings): Code {
  const { name, start, props } = element;
  const isComponent = generator.isComponent(name, bindings);
  const type = isComponent ? generator.component(name, start, bindings) : literal(name);
  if (isComponent) generator.noteId(name, new Map(props.map((prop) => [prop.name, spelling(prop)])));
  const bound = boundNames(name, props);
  if (bound) checkBoundNames(generator, element, bound, bindings);
  const unwatched = generator.unwatched.length;
  const children = element.children(
    bound ? new Map([...bindings, ...bound.map((item) => [item, true] as const)]) : bindings,
  );
  if (bound && generator.unwatched.length > unwatched) generator.unwatched.push('later');
  const site = generator.site(start, {
    ...(children?.prose !== undefined && { prose: children.prose }),
    ...(props.length > 0 && { props: writtenProps(props) }),
  });
  const key = props.findLast((prop) => prop.name === 'key');
  const fields = props.flatMap((prop): Code[] => {
    if (prop.name === 'key') return [];
    return [prop.name === undefined ? ['...', prop.code] : [propertyKey(prop.name), ': ', prop.code]];
  });
  const call = (method: string, ...rest: Code[]): Code => [
    start,
    `_pt.${method}(`,
    commaSeparated([site, type, ['{ ', commaSeparated(fields), ' }'], ...rest, ...(key ? [key.code] : [])]),
    ')',
  ];
  const lambda = (parameters: string): Code => [
    children?.awaits ? 'async ' : '',
    `(${parameters}) => `,
    children?.code ?? 'null',
  ];
  if (bound && name === 'Let') return children ? call('when', lambda(`{ ${bound.join(', ')} }`)) : call('element');
  if (bound) fields.push(['children: ', lambda(bound.join(', '))]);
  else if (children && isComponent && props.some((prop) => prop.name === 'when' || prop.name === undefined))
    return call('when', lambda(''));
  else if (children) fields.push(['children: ', children.code]);
  return call('element');
}

function checkBoundNames({ source }: Generator, element: ElementSyntax, bound: string[], bindings: Bindings): void {
  const { name, start, props } = element;
  if (name === 'Each' && (bound.length > 2 || !bound.every(isBindable)))
    throw source.error(start, 'syntax', '`as` is not a name.', 'Write as="item", or as="item, index".');
  const unusable = name === 'Let' && !bindings.has(name) && props.find((prop) => prop.name && !isBindable(prop.name));
  if (unusable) {
    const problem = `\`${unusable.name}\` cannot be the name of a value.`;
    source.report(source.error(start, 'syntax', problem, 'Use a name that a JavaScript variable could have.'));
  }
}

function writtenProps(props: readonly Prop[]): WrittenProps {
  const hasQuotedWhen = props.findLast(({ name }) => name === 'when')?.text !== undefined;
  return { names: props.flatMap(({ name }) => name ?? []), ...(hasQuotedWhen && { hasQuotedWhen }) };
}

/** As much of a prop's text as the source spells out, with `*` for the rest. */
function spelling({ text, expression }: Prop): string {
  if (text !== undefined) return text;
  if (expression?.type === 'Literal') return String(expression.value);
  if (expression?.type !== 'TemplateLiteral') return '*';
  return `${expression.quasis[0]?.value.cooked}${expression.expressions.length ? '*' : ''}`;
}
