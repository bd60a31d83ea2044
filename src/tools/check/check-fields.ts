import type { Expression, Identifier, Literal, Node } from 'acorn';
import type { Document } from '../../compile/parse.js';
import { plainPath } from '../../compile/plain-path.js';
import { childNodes, namesIn, type SyntaxNode } from '../../compile/syntax-tree.js';
import { alternativesOf, fieldAt } from '../../engine/schema/shape.js';
import { suggest } from '../../model/errors/nearest.js';
import type { JsonSchema } from '../../model/messages/messages.js';
import { type Finding, finding } from './finding.js';
import { boundBy, type Element, fromContent, fromJsx, isElement, isJsx, type Markup, propOf } from './markup.js';

/** The names that hold data, each with what the schema says of it. */
type Scope = ReadonlyMap<string, JsonSchema | undefined>;

/** Finds fields that a prompt uses but does not declare, and those that it declares but does not use. */
export function checkFields(
  document: Document,
  shape: JsonSchema,
  roots: readonly string[],
  isBuiltIn: (name: string) => boolean,
): Finding[] {
  const { source, frontMatter } = document;
  const findings: Finding[] = [];
  const used = new Set<string>();
  let isUsedWhole = false;

  /** Follows a plain path through the schema, and returns the field that it ends at. */
  const follow = (expression: Expression, scope: Scope): JsonSchema | undefined => {
    const path = plainPath(expression);
    let field = path && scope.get(path.root.name);
    if (!path || !field) return undefined;
    if (field === shape && path.keys.length > 1) used.add(path.keys[1]!);
    else if (field === shape) isUsedWhole = true;
    for (const [index, key] of path.keys.slice(1).entries()) {
      const holder: JsonSchema | undefined = field;
      field = fieldAt(holder, key);
      const known =
        field || key in Object.prototype || (holder === shape && key === 'children') ? undefined : allFields(holder);
      if (!known) continue;
      const problem = `\`${path.keys.slice(0, index + 2).join('.')}\` is not in the schema.`;
      const fix = `${suggest(key, known)} Declare it, or correct the name.`.trim();
      findings.push(finding(source.site(path.members[index]!.property.start), 'undeclared-field', problem, fix));
    }
    return path.keys.length > path.members.length ? field : undefined;
  };

  const visitCode = (node: SyntaxNode, outer: Scope): void => {
    if (isJsx(node)) {
      visit(fromJsx(source, node), outer);
      return;
    }
    const path = plainPath(node as Expression);
    const scope = 'params' in node ? without(outer, node.params.flatMap(namesIn)) : outer;
    if (path) follow(node as Expression, scope);
    const { computed, key, property } = node as { computed?: boolean; key?: Node; property?: Node };
    const inner = path
      ? path.members.flatMap((member) => (member.computed ? member.property : []))
      : childNodes(node).filter(
          (child) => computed || (node as { shorthand?: boolean }).shorthand || child !== (key ?? property),
        );
    for (const child of inner) visitCode(child, scope);
  };

  const visit = (markup: Markup, outer: Scope): void => {
    if (typeof markup === 'string') return;
    if (!isElement(markup)) {
      visitCode(markup, outer);
      return;
    }
    for (const { expression } of markup.props) if (expression) visitCode(expression, outer);
    const rows = markup.name === 'Table' && isBuiltIn('Table') ? propOf(markup, 'rows')?.expression : undefined;
    const known = rows && allFields(fieldAt(follow(rows, outer), '0'));
    for (const { key, start } of known ? columnKeys(markup) : []) {
      if (known!.includes(key)) continue;
      const problem = `The schema gives these rows no field \`${key}\`.`;
      const fix = `${suggest(key, known!)} Declare it, or correct the name.`.trim();
      findings.push(finding(source.site(start), 'undeclared-field', problem, fix));
    }
    const scope = new Map(outer);
    const items = propOf(markup, 'items')?.expression;
    boundBy(markup)?.forEach((name, index) => {
      const named = markup.name === 'Let' ? propOf(markup, name)?.expression : undefined;
      if (markup.name === 'Let') scope.set(name, named && follow(named, outer));
      else scope.set(name, index === 0 && items ? fieldAt(follow(items, outer), '0') : undefined);
    });
    for (const child of markup.children) visit(child, scope);
  };

  const scope: Scope = new Map(roots.map((root) => [root, shape]));
  for (const markup of fromContent(source, document.content)) visit(markup, scope);
  // A layout is given all the data.
  const hasLayout = document.statements.some(({ program }) => program.body[0]?.type === 'ExportDefaultDeclaration');
  for (const name of isUsedWhole || hasLayout ? [] : Object.keys(shape.properties ?? {})) {
    if (used.has(name)) continue;
    const offset = frontMatter.fields
      ? Math.max(...[name, `${name}?`].map((key) => frontMatter.offsetOf(['schema', key])))
      : Math.max(0, source.text.search(/^export\b.*\bschema\b/m));
    const unused = finding(
      source.site(offset),
      'unused-field',
      `The field \`${name}\` is never used.`,
      'Use it, or remove it from the schema.',
    );
    findings.push({ ...unused, severity: 'warning' });
  }
  return findings;
}

/** The keys that a `Table`'s `columns` spell out, each as a string or as the `key` of an object. */
function columnKeys(table: Element): { key: string; start: number }[] {
  const columns = propOf(table, 'columns')?.expression;
  return (columns?.type === 'ArrayExpression' ? columns.elements : []).flatMap((column) => {
    const properties = column?.type === 'ObjectExpression' ? column.properties : [];
    const property = properties.findLast(
      (one) =>
        one.type !== 'Property' ||
        one.computed ||
        ((one.key as Identifier).name ?? (one.key as Literal).value) === 'key',
    );
    const key = property?.type === 'Property' && !property.computed ? property.value : column;
    return key?.type === 'Literal' && typeof key.value === 'string' ? { key: key.value, start: key.start } : [];
  });
}

/** The names of an object's fields, if it can have no others. */
export function allFields(holder: JsonSchema | undefined): string[] | undefined {
  const alternatives = alternativesOf(holder).filter(({ type }) => type !== 'null');
  const isClosed = alternatives.length > 0 && alternatives.every((one) => one.properties && !one.additionalProperties);
  return isClosed ? alternatives.flatMap(({ properties }) => Object.keys(properties!)) : undefined;
}

function without(scope: Scope, names: readonly Identifier[]): Scope {
  return new Map([...scope].filter(([name]) => !names.some((shadow) => shadow.name === name)));
}
