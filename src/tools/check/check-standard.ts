import { readStatements } from '../../compile/statements.js';
import type { PromptError } from '../../model/errors/prompt-error.js';
import type { MdxOptions } from '../../model/mdx/mdx-options.js';
import { readPrompt } from '../../node/load/read-prompt.js';
import { checkCache } from './check-cache.js';
import { checkFields } from './check-fields.js';
import { checkIds } from './check-ids.js';
import { checkPropNames } from './check-props.js';
import { checkRoles } from './check-roles.js';
import { type CheckedFile, checkComponents, resolveImports, type Surroundings } from './check-text.js';
import { type Finding, fromError, inOrder } from './finding.js';
import { unignoredWarnings } from './ignore.js';

/** Checks a file that is standard MDX. The rules about the dialect's prose do not hold for it, and are left out. */
export async function checkStandard(
  path: string,
  text: string,
  mdx: MdxOptions,
  { host, sharedNames, exportedShape }: Surroundings,
): Promise<{ file: CheckedFile | undefined; findings: Finding[] }> {
  const faults: unknown[] = [];
  const findings: Finding[] = [];
  let file: CheckedFile | undefined;
  try {
    const { document, source, compile } = await readPrompt(path, text, { mdx, faults: faults as PromptError[] });
    const builtIns = new Set(mdx.sitePages ? [] : Object.keys(host.builtIns));
    const declared = new Set(readStatements(document.source, document.statements).declared.keys());
    const compiled = compile(builtIns, 'module');
    file = { path, document, compiled, declared, imports: new Map(), isBroken: false };
    const inFile = { ...file, document: { ...document, source } };
    // With `sitePages`, every component has a stand-in.
    const given = [
      ...(mdx.sitePages ? compiled.data.uses.map(({ name }) => name) : builtIns),
      ...(compiled.elements ?? []),
    ];
    faults.push(...checkComponents(inFile, new Set(given), sharedNames), ...(await resolveImports(inFile, host)));
    const isBuiltIn = (name: string): boolean =>
      builtIns.has(name) && !declared.has(name) && !sharedNames.includes(name);
    checkPropNames(document, (name) => isBuiltIn(name) && host.builtIns[name]);
    const shape = compiled.fields ?? exportedShape;
    const roots = ['data', 'props'].filter((name) => !declared.has(name));
    const fields = shape ? checkFields(document, shape, roots, isBuiltIn) : [];
    // A wrapper is given all the data.
    const isTrue = ({ code }: Finding): boolean => code !== 'unused-field' || !sharedNames.includes('wrapper');
    findings.push(...fields.filter(isTrue), ...checkIds(document, isBuiltIn), ...checkRoles(document, isBuiltIn));
    checkCache(document, isBuiltIn, sharedNames.includes('wrapper'));
    findings.push(...unignoredWarnings(source, []));
  } catch (error) {
    faults.push(error);
  }
  return { file, findings: inOrder([...faults.map((fault) => fromError(fault, path)), ...findings]) };
}
