import { type Compiled, compile } from '../../compile/compile.js';
import { type Document, parse } from '../../compile/parse.js';
import { MAX_SOURCE_SIZE } from '../../compile/source.js';
import { readStatements } from '../../compile/statements.js';
import type { PromptTemplate } from '../../engine/prompt/create-prompt.js';
import { unknownComponent, unpairedTag } from '../../engine/prompt/module-runtime.js';
import { nearest } from '../../model/errors/nearest.js';
import { locate, type PromptError } from '../../model/errors/prompt-error.js';
import type { JsonSchema } from '../../model/messages/messages.js';
import type { Components } from '../../model/options/options.js';
import { readText } from '../../node/files/read-text.js';
import { resolveImport } from '../../node/load/resolve-import.js';
import type { Project } from '../../node/project/project.js';
import { checkFields } from './check-fields.js';
import { checkIds } from './check-ids.js';
import { checkInert } from './check-inert.js';
import { type Finding, fromError } from './finding.js';

/** A prompt file that could be read. */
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

/** Checks one `.mdx` or `.md` file in every way that needs no TypeScript, and adds what it finds. */
export async function checkFile(
  path: string,
  project: Project,
  shared: Components,
  findings: Finding[],
): Promise<CheckedFile> {
  const faults: PromptError[] = [];
  const document = await parse(path, readText(path, MAX_SOURCE_SIZE), faults);
  const { source } = document;
  const { builtInNames } = project;
  const isBroken = faults.some(({ code }) => code === 'syntax');
  // What follows a syntax error is read as prose, where its names would seem unknown.
  if (isBroken) source.faults = [];
  const compiled = compile(document, builtInNames, 'module');
  const { sites, uses, unpaired } = compiled.data;
  const siteOf = (index: number) => ({ ...sites[index]!, file: source.file });
  for (const { name, site, near } of uses) {
    if (!builtInNames.has(name) && shared[name] == null)
      faults.push(unknownComponent(name, nearest(name, Object.keys(shared)) ?? near, siteOf(site)));
  }
  for (const { name, site } of unpaired) if (shared[name] != null) faults.push(unpairedTag(name, siteOf(site)));
  const imports = new Map<string, string>();
  for (const { specifier, start } of compiled.imports) {
    try {
      if (!Object.hasOwn(project.graph.host.shared, specifier))
        imports.set(specifier, await resolveImport(specifier, path));
    } catch (error) {
      faults.push(locate(error, source.site(start)) as PromptError);
    }
  }
  findings.push(...faults.map((fault) => fromError(fault, path)));
  let shape: JsonSchema | undefined = compiled.fields;
  try {
    const prompt = (await project.graph.file(path).ready).default as PromptTemplate;
    shape ??= outputShape(prompt);
  } catch (error) {
    findings.push(fromError(error, path));
  }
  const declared = new Set(readStatements(source, document.statements).declared.keys());
  const roots = ['data', 'props'].filter((name) => !declared.has(name));
  const fields = shape ? checkFields(document, shape, roots) : [];
  findings.push(
    ...fields.filter(({ severity }) => !isBroken || severity === 'error'),
    ...checkIds(document, (name) => builtInNames.has(name) && !declared.has(name) && shared[name] == null),
    ...checkInert(document),
  );
  return { path, document, compiled, declared, imports, isBroken };
}

/** What a prompt reads is its schema's output, which a transform can make unlike the input. */
function outputShape({ schema }: PromptTemplate): JsonSchema | undefined {
  type Convertible = { jsonSchema?: { output(options: object): JsonSchema } } | undefined;
  try {
    const options = { target: 'draft-2020-12', libraryOptions: { unrepresentable: 'any' } };
    return (schema?.['~standard'] as Convertible)?.jsonSchema?.output(options);
  } catch {
    // The type check still covers its fields.
    return undefined;
  }
}
