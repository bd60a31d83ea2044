// Finds components that are not used as they seem to be: given children that they never read, or named in lower case.
import type { Function as FunctionNode, Node, Program } from 'acorn';
import { parse } from '../../compile/parse.js';
import { isFunction, resultsOf } from '../../compile/printed-values.js';
import { MAX_SOURCE_SIZE, type Source } from '../../compile/source.js';
import { gatherNames } from '../../compile/syntax-tree.js';
import { readText } from '../../node/files/read-text.js';
import type { Element } from './markup.js';
import { codeThatReadsData } from './prose-view.js';

type Statement = Program['body'][number];

/** Of some imports, each a specifier and its file, the specifiers of the prompts that never read their children. */
export async function childlessPrompts(imports: Iterable<[specifier: string, path: string]>): Promise<Set<string>> {
  const childless = new Set<string>();
  for (const [specifier, path] of imports) {
    if (!/\.mdx?$/i.test(path)) continue;
    try {
      const document = await parse(path, readText(path, MAX_SOURCE_SIZE));
      const body = codeThatReadsData(document);
      if (body && !mayReadChildren(document.source, body, ['data', 'props'])) childless.add(specifier);
    } catch {
      // Loading the prompt reports that.
    }
  }
  return childless;
}

/** Warns of children that are given to one of the `childless` imports, or to a function of the file that never reads them. */
export function checkChildren(
  source: Source,
  statements: readonly Statement[],
  elements: readonly Element[],
  childless: ReadonlySet<string>,
): void {
  const fixes = new Map<string, string>();
  for (const [name, specifier] of importedPrompts(statements)) {
    const place = /\.md$/i.test(specifier)
      ? `Make ${specifier} an .mdx file with {props.children} in it`
      : `Put {props.children} in ${specifier}`;
    if (childless.has(specifier)) fixes.set(name, place);
  }
  for (const [name, definition] of functionsIn(statements))
    if (ignoresChildren(source, definition)) fixes.set(name, 'Take `children` from its props and print them');
  for (const { name, start, isComponent, children } of elements) {
    if (!isComponent || children.length === 0 || !fixes.has(name)) continue;
    const problem = `<${name}> never reads its children, so they do not print.`;
    const fix = `${fixes.get(name)}, or move them after <${name} />.`;
    source.warn({ code: 'unread-children', start, end: start + 1 + name.length, problem, fix });
  }
}

/** Warns of a lowercase tag that has the name of an imported prompt, which nothing else uses. */
export function checkLowercaseImports(
  source: Source,
  statements: readonly Statement[],
  code: readonly Node[],
  tags: readonly { name: string; start: number }[],
): void {
  const prompts = importedPrompts(statements);
  const suspects = tags.filter(({ name }) => /^[a-z]/.test(name) && prompts.has(name));
  if (suspects.length === 0) return;
  const uses = code.flatMap((node) => gatherNames(node).references);
  for (const { name, start } of suspects) {
    // The import itself is one use.
    if (uses.filter((use) => use.name === name).length > 1) continue;
    const capitalised = name[0]!.toUpperCase() + name.slice(1);
    const problem = `<${name}> prints as written, since the name of a component starts with a capital.`;
    const fix = `Import ${prompts.get(name)} as ${capitalised}, and write <${capitalised} />.`;
    source.warn({ code: 'tag-case', start: start + 1, end: start + 1 + name.length, problem, fix });
  }
}

/** The specifier of each imported prompt, by its name. */
function importedPrompts(statements: readonly Statement[]): Map<string, string> {
  const prompts = new Map<string, string>();
  for (const node of statements) {
    if (node.type !== 'ImportDeclaration' || !/\.mdx?$/i.test(String(node.source.value))) continue;
    const [first] = node.specifiers;
    if (first?.type === 'ImportDefaultSpecifier') prompts.set(first.local.name, String(node.source.value));
  }
  return prompts;
}

function functionsIn(statements: readonly Statement[]): [string, FunctionNode][] {
  return statements.flatMap((statement): [string, FunctionNode][] => {
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    if (node?.type === 'FunctionDeclaration') return [[node.id.name, node]];
    if (node?.type !== 'VariableDeclaration') return [];
    return node.declarations.flatMap(({ id, init }) =>
      id.type === 'Identifier' && init && isFunction(init) ? [[id.name, init]] : [],
    );
  });
}

function ignoresChildren(source: Source, definition: FunctionNode): boolean {
  const { params, body } = definition;
  // One that prints nothing is a marker, whose parent reads its props.
  if (resultsOf(definition).every((result) => result.type === 'Literal' && !result.value)) return false;
  const props = params[0]?.type === 'AssignmentPattern' ? params[0].left : params[0];
  if (props?.type !== 'ObjectPattern')
    return (
      props?.type !== 'RestElement' &&
      !mayReadChildren(source, [body], ['arguments', props?.type === 'Identifier' ? props.name : ''])
    );
  // A component that names `children` and then leaves them out means to.
  return props.properties.every(
    (one) =>
      one.type === 'Property' && !one.computed && !source.text.slice(one.key.start, one.key.end).includes('children'),
  );
}

const OTHER_FIELD = /\s*\??\.\s*(?!children\b)[\w$]/y;

/** Whether code reads `children` from one of some names, or uses the whole of one. */
function mayReadChildren(source: Source, code: readonly Node[], holders: readonly string[]): boolean {
  return code.some((node) =>
    gatherNames(node).references.some(({ name, end }) => holders.includes(name) && !source.match(OTHER_FIELD, end)),
  );
}
