import type { AnyNode, ImportDeclaration } from 'acorn';
import type { PassedOver } from '../../engine/prompt/stand-in.js';
import type { Source } from '../source.js';
import type { Parts } from './take-apart.js';
import { isTreeElement, namesComponent, type TreeElement, type TreeNode, visitTree, writtenName } from './tree.js';

/** What promptree can always import: itself, and the pages and data beside a page. */
const LOADABLE = /^promptree(\/|$)|^\..*\.(mdx?|json)$/i;

/**
 * For the option `sitePages`: removes each import that only the site's components need, such as the component itself
 * or a picture in its props, and the props that read such an import. Returns a warning for each removed import.
 */
export function passOverImports(source: Source, parts: Parts): PassedOver[] {
  const nodes = parts.statements as AnyNode[];
  const foreign = nodes.filter(
    (node): node is ImportDeclaration => node.type === 'ImportDeclaration' && !LOADABLE.test(String(node.source.value)),
  );
  const others = nodes.filter((node) => !foreign.includes(node as ImportDeclaration));
  const inStatements = identifiersIn(others);
  const siteTags: NonNullable<TreeElement['openingElement']>[] = [];
  visitTree(parts.content, (node) => {
    const tag = isTreeElement(node) ? node.openingElement : undefined;
    const name = tag && writtenName(tag.name);
    if (name && namesComponent(name) && !inStatements.has(name.split('.')[0]!)) siteTags.push(tag);
  });
  // The props are taken off while the content is searched, so that a name which only they read does not count.
  const props = siteTags.map((tag) => tag.attributes.splice(0));
  const needed = identifiersIn([parts.content, others]);
  const unneeded = foreign.filter(({ specifiers }) => specifiers.every(({ local }) => !needed.has(local.name)));
  const gone = new Set(unneeded.flatMap(({ specifiers }) => specifiers.map(({ local }) => local.name)));
  siteTags.forEach((tag, index) => {
    tag.attributes = props[index]!.filter((prop) => ![...identifiersIn(prop)].some((name) => gone.has(name)));
  });
  parts.statements = nodes.filter((node) => !unneeded.includes(node as ImportDeclaration));
  return unneeded.map(({ start = 0, source: { value } }) => ({
    specifier: String(value),
    ...source.position(start),
  }));
}

/** The names in some JavaScript. The name of a JSX tag is a node of another type, and is not among them. */
function identifiersIn(root: object): Set<string> {
  const names = new Set<string>();
  visitTree(root, (node) => node.type === 'Identifier' && names.add((node as TreeNode & { name: string }).name));
  return names;
}
