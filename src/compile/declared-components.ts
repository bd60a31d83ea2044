import type { AnyNode } from 'acorn';
import type { StatementToken, TagToken, Token } from './tokens.js';

/** Names that JSX takes for a component's, and that a tag in prose can have too: `_Box`, `Élan`, `ui.box`. */
const EITHER = /^(?:[_\p{Lu}]\p{ID_Continue}*|\p{ID_Continue}+(?:\.\p{ID_Continue}+)+)$/u;

/**
 * Makes components of the tags that have such a name, where the file imports or defines it as what may be one.
 * A tag with no partner stays prose, and so does one that is named after text or data, as in `<_rules>{_rules}</_rules>`.
 */
export function markDeclaredComponents(tokens: readonly Token[]): void {
  const tags = tokens.filter(
    (token): token is TagToken => token.type === 'tag' && !token.isComponent && EITHER.test(token.name),
  );
  if (tags.length === 0) return;
  const values = declaredValues(tokens.filter((token) => token.type === 'statement'));
  const open = new Map<string, TagToken[]>();
  for (const tag of tags) {
    const [root, ...members] = tag.name.split('.');
    if (!mayBeComponent(values.get(root!), members)) continue;
    if (!open.has(tag.name)) open.set(tag.name, []);
    if (tag.form === 'opening') open.get(tag.name)!.push(tag);
    const partner = tag.form === 'closing' ? open.get(tag.name)!.pop() : undefined;
    if (partner) partner.isComponent = true;
    if (partner || tag.form === 'self-closing') tag.isComponent = true;
  }
}

/** For each name of the module, the node that gives it its value. */
function declaredValues(statements: readonly StatementToken[]): Map<string, AnyNode> {
  const values = new Map<string, AnyNode>();
  for (const statement of statements.flatMap(({ program }) => program.body)) {
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    if (node?.type === 'ImportDeclaration' && !String(node.source.value).endsWith('.json'))
      for (const { local } of node.specifiers) values.set(local.name, node);
    else if (node?.type === 'FunctionDeclaration' || node?.type === 'ClassDeclaration') values.set(node.id.name, node);
    else if (node?.type === 'VariableDeclaration')
      for (const { id, init } of node.declarations) if (id.type === 'Identifier' && init) values.set(id.name, init);
  }
  return values;
}

function mayBeComponent(value: AnyNode | undefined, [member, ...rest]: readonly string[]): boolean {
  if (value?.type !== 'ObjectExpression') return /^(Import|Function|Class|Arrow|Identifier)/.test(value?.type ?? '');
  return value.properties.some(
    (one) =>
      one.type === 'Property' &&
      one.key.type === 'Identifier' &&
      one.key.name === member &&
      mayBeComponent(one.value, rest),
  );
}
