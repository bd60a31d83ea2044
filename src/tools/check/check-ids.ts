import type { Document } from '../../compile/parse.js';
import { childNodes, type SyntaxNode } from '../../compile/syntax-tree.js';
import { idFromTitle } from '../../model/tree/names.js';
import { type Finding, finding } from './finding.js';
import { type Element, fromContent, fromJsx, isElement, isJsx, type Markup, propOf } from './markup.js';

/** Finds sections that share an id. Two that are both conditional may be alternatives, and pass. */
export function checkIds({ source, content }: Document, isBuiltIn: (name: string) => boolean): Finding[] {
  const findings: Finding[] = [];
  const seen = new Map<string, { line: number; isConditional: boolean }>();
  const visitCode = (node: SyntaxNode): void => {
    if (isJsx(node)) visit(fromJsx(source, node), true);
    else childNodes(node).forEach(visitCode);
  };
  const visit = (markup: Markup, within: boolean): void => {
    if (typeof markup === 'string') return;
    if (!isElement(markup)) {
      visitCode(markup);
      return;
    }
    const isConditional = within || propOf(markup, 'when') !== undefined;
    const id = isBuiltIn(markup.name) ? idOf(markup) : undefined;
    if (id !== undefined) {
      const site = source.site(markup.start);
      const first = seen.get(id);
      if (!first) seen.set(id, { line: site.line, isConditional });
      else if (!(first.isConditional && isConditional)) {
        const problem = `The id \`${id}\` is already used on line ${first.line}.`;
        findings.push(finding(site, 'duplicate-id', problem, 'Give each section its own `id`.'));
      }
    }
    for (const child of markup.children) visit(child, isConditional || markup.name === 'OneOf');
  };
  for (const markup of fromContent(source, content)) visit(markup, false);
  return findings;
}

function idOf(element: Element): string | undefined {
  // A call and its result share an id of another kind.
  if (/^Tool(Call|Result)$/.test(element.name)) return undefined;
  const id = propOf(element, 'id');
  const title = !id && element.name === 'Section' ? propOf(element, 'title')?.text : undefined;
  return id?.text ?? (title && idFromTitle(title));
}
