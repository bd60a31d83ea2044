import { literal } from '../../compile/code.js';
import type { PromptTemplate } from '../../engine/prompt/create-prompt.js';
import { bodyOf } from '../../engine/react/prompt-body.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { Components } from '../../model/options/options.js';
import { entriesOf, loadCatalog } from '../../node/project/catalog.js';
import { readPackageJson } from '../../node/project/package-json.js';
import type { Project } from '../../node/project/project.js';
import { CompiledModules } from './compile-modules.js';
import { importDeclarations, indexDeclarations, moduleOf, promptDeclarations } from './declarations.js';
import type { Output } from './write-output.js';

/** Works out the files for some prompts, by their paths in the output folder. It writes nothing. */
export async function generate(project: Project, paths: readonly string[], out: string): Promise<Output> {
  const entries = entriesOf(await loadCatalog(project.graph, paths));
  if (entries.length === 0)
    throw new PromptError('file', 'There are no prompts to generate.', { fix: 'Name a folder that has some.' });
  entries.sort((a, b) => (a.prompt.name < b.prompt.name ? -1 : 1));
  const modules = new CompiledModules(project, out);
  const files = new Map<string, string>();
  const options = await optionsModule(project, modules);
  if (options) files.set('options.js', options);
  for (const { path, prompt } of entries) {
    const name = moduleOf(prompt);
    const { default: exported } = await project.graph.file(path).ready;
    const lines = [`import source from ${literal(await modules.link(path, `${name}.js`))};`];
    if (options) lines.push('import options from "./options.js";');
    files.set(`${name}.js`, promptModule(lines, exported, prompt, options ? '.with(options)' : ''));
    files.set(`${name}.d.ts`, promptDeclarations(prompt));
  }
  const prompts = entries.map(({ prompt }) => prompt);
  const imports = prompts.map((prompt, index) => `import p${index} from ${literal(`./${moduleOf(prompt)}.js`)};\n`);
  const registry = `promptRegistry([${prompts.map((_, index) => `p${index}`).join(', ')}])`;
  files.set(
    'index.js',
    `import { promptRegistry } from "promptree/runtime";\n${imports.join('')}\nexport const prompts = ${registry};\n`,
  );
  files.set('index.d.ts', indexDeclarations(prompts, !isLibrary(project.config.root)));
  files.set('imports.d.ts', importDeclarations(entries));
  return { files: new Map([...files, ...modules.files]), warnings: modules.warnings };
}

/** Whether other projects import this package. */
function isLibrary(root: string): boolean {
  const { exports, types, peerDependencies } = readPackageJson(root);
  return (exports ?? types ?? peerDependencies?.promptree) !== undefined;
}

/** A script's default export may be a component or an element, which becomes a prompt as it does when it is loaded. */
function promptModule(imports: string[], exported: unknown, { name }: PromptTemplate, variant: string): string {
  if (bodyOf(exported)) return `${imports.join('\n')}\n\nexport default source${variant};\n`;
  const more = [
    'import { definePrompt } from "promptree/core";',
    'import { createElement, isValidElement } from "react";',
  ];
  const content = '(data) => (isValidElement(source) ? source : createElement(source, data))';
  return `${[...more, ...imports].join('\n')}\n\nexport default definePrompt({ name: ${literal(name)} }, ${content})${variant};\n`;
}

/** The config's components and defaults, so that what ships renders as what was tested. Nothing if it has none. */
async function optionsModule(project: Project, modules: CompiledModules): Promise<string | undefined> {
  const { components, defaults } = project.config;
  const { tokenizer, ...plain } = defaults;
  const fields = Object.entries(plain).map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
  let imports = '';
  if (tokenizer) {
    imports += `import { ${tokenizer} } from "promptree/tokenizers";\n`;
    fields.push(`tokenizer: ${tokenizer}`);
  }
  if (components) {
    const exports: Components = await project.graph.file(components).ready;
    imports += `import * as shared from ${literal(await modules.link(components, 'options.js'))};\n`;
    fields.push(`components: { ${typeof exports.default === 'object' ? '...shared.default, ' : ''}...shared }`);
  }
  return fields.length ? `${imports}${imports && '\n'}export default { ${fields.join(', ')} };\n` : undefined;
}
