import type { Expression, Identifier } from 'acorn';
import type { Document } from '../../compile/parse.js';
import { isFunction, resultsOf } from '../../compile/printed-values.js';
import { type Finding, finding } from './finding.js';
import { type Element, elementsIn, fromContent, fromJsx, isElement, isJsx, type Markup } from './markup.js';

/** The built-in components that make messages. */
const MESSAGE = /^(?:System|User|Assistant|Messages?)$/;

/** Finds a message inside a message, which a render refuses only once its conditions hold. */
export function checkRoles({ source, content, statements }: Document, isBuiltIn: (name: string) => boolean): Finding[] {
  const isMessage = ({ name }: Element): boolean => MESSAGE.test(name) && isBuiltIn(name);
  const messagesIn = (markup: Markup): Element[] => {
    if (typeof markup === 'string') return [];
    if (!isElement(markup))
      return isJsx(markup) ? messagesIn(fromJsx(source, markup)) : printedBy(markup).flatMap(messagesIn);
    if (isMessage(markup)) return [markup];
    // A user's component may print its children as text, or not at all.
    return markup.isComponent && !isBuiltIn(markup.name) ? [] : markup.children.flatMap(messagesIn);
  };
  const elements = elementsIn(source, [...statements.map(({ program }) => program), ...fromContent(source, content)]);
  return elements.filter(isMessage).flatMap((outer) =>
    outer.children.flatMap(messagesIn).map(({ name, start }) => {
      const problem = `<${name}> stands inside the <${outer.name}> on line ${source.position(outer.start).line}.`;
      const fix = 'Put messages side by side. To quote a chat, use <ChatHistory>.';
      return finding(source.site(start), 'invalid-message', problem, fix);
    }),
  );
}

/** The parts of an expression that may print where the expression stands. */
function printedBy(node: Expression): Expression[] {
  if (node.type === 'LogicalExpression') return [node.right];
  if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate];
  if (node.type === 'ChainExpression') return [node.expression];
  if (node.type === 'ArrayExpression')
    return node.elements.filter((item) => item !== null && item.type !== 'SpreadElement');
  if (isFunction(node)) return resultsOf(node);
  const isMap =
    node.type === 'CallExpression' &&
    node.callee.type === 'MemberExpression' &&
    (node.callee.property as Identifier).name === 'map';
  return isMap ? node.arguments.filter((argument) => argument.type !== 'SpreadElement') : [];
}
