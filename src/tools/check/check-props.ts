import type { Document } from '../../compile/parse.js';
import { childNodes, type SyntaxNode } from '../../compile/syntax-tree.js';
import { definitionOf } from '../../engine/react/define-component.js';
import { quotedWhen, unknownProp } from '../../engine/react/prop-slips.js';
import { fromContent, fromJsx, isElement, isJsx, type Markup } from './markup.js';

/** The props of a prompt or of a user's component are not known here, but these are no words. */
const MISSPELT_WHEN = /^(?!when$)(?:[Ww]hen+|WHEN|wen|wh[ne]|hwen|wehn|whne|wwhen|whhen|wheen|if)$/;

/**
 * Finds the props that a render would refuse or warn of, also where no render comes, and adds them to the source's
 * faults and warnings. `builtIn` gives the component for a name, unless the project or the file overrides it.
 * The compiler cannot do this: a render may yet be given other `components`, or `strict: false`.
 */
export function checkPropNames({ source, content, statements }: Document, builtIn: (name: string) => unknown): void {
  const visitCode = (node: SyntaxNode): void => {
    if (isJsx(node)) visit(fromJsx(source, node));
    else childNodes(node).forEach(visitCode);
  };
  const visit = (markup: Markup): void => {
    if (typeof markup === 'string') return;
    if (!isElement(markup)) {
      visitCode(markup);
      return;
    }
    const definition = definitionOf(builtIn(markup.name));
    const given = markup.props.flatMap(({ name }) => name ?? []);
    for (const { name, text, expression, start } of markup.props) {
      if (expression) visitCode(expression);
      if (markup.isComponent && !definition && name && MISSPELT_WHEN.test(name) && !given.includes('when')) {
        const place = { start, end: start + name.length };
        const problem = `\`${name}\` is passed on as a prop, and does not switch <${markup.name}> off.`;
        const edits = [{ ...place, text: 'when' }];
        source.warn({ ...place, code: 'unknown-prop', problem, fix: 'Did you mean `when`?', edits });
      }
      if (!definition || name === undefined) continue;
      const isQuotedWhen = name === 'when' && text !== undefined;
      const slip = isQuotedWhen ? quotedWhen(text) : definition.props && unknownProp(definition, name, given);
      if (!slip) continue;
      const edits = slip.meant === undefined ? undefined : [{ start, end: start + name.length, text: slip.meant }];
      const place = { start, end: start + name.length, edits };
      if (slip.isCertain) source.report(source.error(place, slip.code, slip.problem, slip.fix));
      else source.warn({ ...place, ...slip });
    }
    markup.children.forEach(visit);
  };
  for (const { program } of statements) visitCode(program);
  fromContent(source, content).forEach(visit);
}
