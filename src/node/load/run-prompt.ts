import { pathToFileURL } from 'node:url';
import { emit, literal } from '../../compile/code.js';
import type { Compiled } from '../../compile/compile.js';
import type { Source } from '../../compile/source.js';
import type { Import } from '../../compile/statements.js';
import { promptPath } from '../../engine/prompt/misspelt-path.js';
import { promptModule } from '../../engine/prompt/module-runtime.js';
import { promptSlips } from '../../engine/prompt/slip-notes.js';
import { promptStandardModule } from '../../engine/prompt/standard-runtime.js';
import { suggest } from '../../model/errors/nearest.js';
import { locate } from '../../model/errors/prompt-error.js';
import { fieldsSchema } from '../../model/schema/fields-schema.js';
import type { Exports, Host, Importer, Module } from './module-graph.js';
import { readPrompt } from './read-prompt.js';
import { addHash } from './source-hash.js';

/** Compiles a prompt's text, imports what it asks for, and runs it. */
export async function runPrompt(module: Module, text: string, load: Importer, host: Host): Promise<void> {
  const { source, compile } = await readPrompt(module.path, text, { mdx: await module.mdxOptions() });
  const compiled = compile(new Set(Object.keys(host.builtIns)), 'function');
  const scope: Exports = {
    _fields: compiled.fields && fieldsSchema(compiled.fields),
    _meta: { url: pathToFileURL(module.path).href },
    _import: load,
    _promptPath: promptPath,
    _promptSlips: promptSlips,
  };
  await addHash(compiled, module.path);
  for (const statement of compiled.imports) {
    const imported = await importInto(scope, statement, source, load);
    if (statement.reexportsAll) Object.assign(module.exports, imported);
  }
  const runtime = compiled.elements
    ? promptStandardModule(compiled.data, host.builtIns, host.markdownComponents, compiled.elements)
    : promptModule(compiled.data, host.builtIns);
  try {
    Object.assign(module.exports, await toFunction(compiled, Object.keys(scope))(runtime, ...Object.values(scope)));
  } catch (error) {
    throw locate(error, runtime.sites[runtime.statement]);
  }
}

async function importInto(
  scope: Exports,
  { specifier, names, start }: Import,
  source: Source,
  load: Importer,
): Promise<Exports> {
  let imported: Exports;
  try {
    imported = await load(specifier);
  } catch (error) {
    throw locate(error, source.site(start));
  }
  for (const [name, local] of names) {
    if (name !== '*' && !(name in imported)) {
      const fix = suggest(name, Object.keys(imported)) || 'Export it from that file.';
      throw source.error(start, 'import', `'${specifier}' has no export named \`${name}\`.`, fix);
    }
    scope[local] = name === '*' ? imported : imported[name];
  }
  return imported;
}

function toFunction({ body, exports }: Compiled, names: string[]): (...values: unknown[]) => Promise<Exports> {
  const returned = [...exports, ['default', '_prompt']].map(([exported, local]) => `[${literal(exported!)}]: ${local}`);
  return new Function(
    `'use strict'; return async (_pt, ${names.join(', ')}) => {\n${emit(body).code}return { ${returned.join(', ')} };\n};`,
  )();
}
