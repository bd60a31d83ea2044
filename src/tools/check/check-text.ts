import { type Compiled, compile } from '../../compile/compile.js';
import { type Document, parse } from '../../compile/parse.js';
import { readStatements } from '../../compile/statements.js';
import { unknownComponent, unpairedTag } from '../../engine/prompt/module-runtime.js';
import { nearest } from '../../model/errors/nearest.js';
import { locate, type PromptError } from '../../model/errors/prompt-error.js';
import type { JsonSchema } from '../../model/messages/messages.js';
import type { Host } from '../../node/load/module-graph.js';
import { resolveImport } from '../../node/load/resolve-import.js';
import { checkCache } from './check-cache.js';
import { checkChildren, checkLowercaseImports, childlessPrompts } from './check-children.js';
import { checkCode } from './check-code.js';
import { checkConflicts } from './check-conflicts.js';
import { checkFields } from './check-fields.js';
import { checkHoles } from './check-holes.js';
import { checkIds } from './check-ids.js';
import { checkInert } from './check-inert.js';
import { checkJsx } from './check-jsx.js';
import { checkJsxLines } from './check-jsx-lines.js';
import { checkPropNames } from './check-props.js';
import { checkProse } from './check-prose.js';
import { checkRoles } from './check-roles.js';
import { checkStrayMarks } from './check-stray-marks.js';
import { checkTags } from './check-tags.js';
import { type Finding, fromError, inOrder } from './finding.js';
import { unignoredWarnings } from './ignore.js';
import { elementsIn, fromContent } from './markup.js';
import { codeIn, nodesIn, ProseView } from './prose-view.js';

/** A prompt file that compiles. */
export interface CheckedFile {
  path: string;
  document: Document;
  compiled: Compiled;
  /** The names that its statements bind. */
  declared: ReadonlySet<string>;
  /** The file that each import means, by its specifier. */
  imports: Map<string, string>;
  /** Whether some of it was not understood, so that its names may be. */
  isBroken: boolean;
}

/** What a prompt's text is checked against. */
export interface Surroundings {
  host: Host;
  /** The names of the project's shared components. */
  sharedNames: readonly string[];
  /** The shape of the schema that the prompt exports, which only running it can tell. */
  exportedShape?: JsonSchema | undefined;
}

/** A prompt's text, with what was found in it. */
export interface CheckedText {
  document: Document;
  /** Missing if a fault stopped the compiler. */
  file: CheckedFile | undefined;
  findings: Finding[];
}

/** Finds all that needs no TypeScript in the text of an `.mdx` or `.md` file. It runs none of its code, and any text will do. */
export async function checkText(path: string, text: string, surroundings: Surroundings): Promise<CheckedText> {
  const { host, sharedNames } = surroundings;
  const faults: PromptError[] = [];
  const document = await parse(path, text, faults);
  const { source } = document;
  const builtIns = new Set(Object.keys(host.builtIns));
  const isBroken = faults.some(({ code }) => code === 'syntax');
  // What follows a syntax error is read as prose, where its names would seem unknown.
  if (isBroken) source.faults = [];
  const findings: Finding[] = [];
  let file: CheckedFile | undefined;
  checkConflicts(document);
  try {
    const declared = new Set(readStatements(source, document.statements).declared.keys());
    const compiled = compile(document, builtIns, 'module');
    file = { path, document, compiled, declared, imports: new Map(), isBroken };
    faults.push(...checkComponents(file, builtIns, sharedNames), ...(await resolveImports(file, host)));
    const isBuiltIn = (name: string): boolean =>
      builtIns.has(name) && !declared.has(name) && !sharedNames.includes(name) && !source.plainTags.has(name);
    checkPropNames(document, (name) => isBuiltIn(name) && host.builtIns[name]);
    const shape = compiled.fields ?? surroundings.exportedShape;
    const roots = ['data', 'props'].filter((name) => !declared.has(name));
    const fields = shape ? checkFields(document, shape, roots, isBuiltIn) : [];
    findings.push(
      ...fields.filter(({ severity }) => !isBroken || severity === 'error'),
      ...checkIds(document, isBuiltIn),
      ...checkRoles(document, isBuiltIn),
    );
    checkCache(document, isBuiltIn);
    const view = new ProseView(document, declared, shape);
    checkInert(view);
    checkProse(view);
    checkHoles(view);
    checkCode(view);
    checkStrayMarks(view);
    const components = [...builtIns, ...sharedNames, ...[...declared].filter((name) => /^[A-Z]/.test(name))];
    checkTags(
      view,
      components.filter((name) => !source.plainTags.has(name)),
    );
    await checkElements(file);
  } catch (error) {
    faults.push(locate(error, source.site(0)) as PromptError);
  }
  const blocks = document.tokens.filter((token) => token.type !== 'text' || token.inert);
  const all = [...faults.map((fault) => fromError(fault, path)), ...findings, ...unignoredWarnings(source, blocks)];
  return { document, file, findings: inOrder(all) };
}

/** The checks that an `.mdx` file shares with a script. */
async function checkElements({ document, declared, imports }: CheckedFile): Promise<void> {
  const { source, tokens, content } = document;
  const nodes = nodesIn(tokens);
  const statements = document.statements.flatMap(({ program }) => program.body);
  const elements = elementsIn(source, [...statements, ...fromContent(source, content)]);
  const tags = tokens.flatMap((token) =>
    token.type === 'tag' && (token.form === 'self-closing' || (token.form === 'opening' && token.partner)) ? token : [],
  );
  checkJsxLines(source, nodes, { code: source.text, originOf: (_, offset) => offset });
  checkJsx(source, nodes, elements);
  checkLowercaseImports(source, statements, codeIn(tokens), [...tags, ...elements]);
  const hasChildren = elements.some(({ name, children }) => children.length > 0 && declared.has(name));
  if (hasChildren) checkChildren(source, statements, elements, await childlessPrompts(imports));
}

/** The faults that a render would find when it looks up the components that the file does not define. */
export function checkComponents(
  { compiled, document }: CheckedFile,
  builtIns: ReadonlySet<string>,
  sharedNames: readonly string[],
): PromptError[] {
  const { sites, uses, unpaired } = compiled.data;
  const siteOf = (index: number) => ({ ...sites[index]!, file: document.source.file });
  return [
    ...uses
      .filter(({ name }) => !builtIns.has(name) && !sharedNames.includes(name))
      .map(({ name, site, near }) => unknownComponent(name, nearest(name, sharedNames) ?? near, siteOf(site))),
    ...unpaired
      .filter(({ name }) => sharedNames.includes(name))
      .map(({ name, site }) => unpairedTag(name, siteOf(site))),
  ];
}

/** Fills in a file's `imports`, and returns the faults of those that lead nowhere. */
export async function resolveImports(
  { path, compiled, document, imports }: CheckedFile,
  host: Host,
): Promise<PromptError[]> {
  const faults: PromptError[] = [];
  for (const { specifier, start } of compiled.imports) {
    try {
      if (!Object.hasOwn(host.shared, specifier)) imports.set(specifier, await resolveImport(specifier, path));
    } catch (error) {
      faults.push(locate(error, document.source.site(start)) as PromptError);
    }
  }
  return faults;
}
