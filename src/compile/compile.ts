import { type ComponentUse, MODULE_FORMAT, type ModuleData, unpairedTag } from '../engine/prompt/module-runtime.js';
import { CONTROLS } from '../engine/react/prop-slips.js';
import { locate } from '../model/errors/prompt-error.js';
import type { FieldSchema } from '../model/schema/fields-schema.js';
import { kebabCase } from '../model/tree/names.js';
import { type Code, commaSeparated } from './code.js';
import { makesText } from './generate-checks.js';
import { generateBody } from './generate-content.js';
import { enterJavaScript, generateJavaScript } from './generate-expression.js';
import { type Bindings, Generator, type Target } from './generator.js';
import type { Document } from './parse.js';
import { nameFromTitle } from './prompt-name.js';
import { type Import, readStatements, type Statements } from './statements.js';

/** A prompt file as code, not yet wrapped for its target. */
export interface Compiled {
  data: ModuleData;
  /** The front matter's schema. The body expects it as `_fields`. */
  fields: FieldSchema | undefined;
  /** The built-in components that it uses. */
  builtIns: string[];
  /** For standard MDX: the names of the markdown elements that it uses. */
  elements?: string[];
  /** The run-time checks of promptree/core that the body expects, each as `_` and its name. */
  checks: string[];
  imports: Import[];
  exports: [exported: string, local: string][];
  /** Statements that expect `_pt`, the module's runtime, and define `_prompt`. */
  body: Code;
}

/** Compiles a parsed prompt. `builtIns` names the components that every prompt has. */
export function compile(
  document: Document,
  builtIns: ReadonlySet<string>,
  target: Target,
  generator = new Generator(document.source, builtIns, target),
): Compiled {
  try {
    return compileDocument(document, generator);
  } catch (error) {
    throw locate(error, document.source.site(0));
  }
}

/** A prompt's name when its front matter gives none: `LateOrder.prompt.mdx` gives `late-order`. */
export function nameFromPath(path: string): string {
  return kebabCase(path.replace(/^.*[\\/]/, '').replace(/(\.prompt)?\.\w+$/, '')) || 'prompt';
}

function compileDocument(document: Document, generator: Generator): Compiled {
  const { source, frontMatter } = document;
  const { meta, fields } = frontMatter;
  const statements = readStatements(source, document.statements);
  const { declared } = statements;
  const exported = new Map(statements.exports);
  if (fields && exported.has('schema')) {
    const at = frontMatter.offsetOf(['schema']);
    throw source.error(
      at,
      'front-matter',
      'The file has a `schema` in its front matter and exports one too.',
      'Keep one, or rename the export.',
    );
  }
  const unpaired = checkUnpaired(document, generator, declared);
  const given = (name: string): boolean => !declared.has(name);
  const inModule: Bindings = new Map([
    ['frontmatter', false],
    ...[...declared.keys()].map((name) => [name, true] as const),
  ]);
  if (statements.declarations.some(({ node }) => makesText(node)))
    for (const name of declared.keys()) generator.textMakers.add(name);
  const declarations = generateDeclarations(generator, statements, inModule);
  const lateUses = generator.uses.map((_, index) => `const _c${index} = _pt.late(${index});\n`);
  const dataNames = ['data', 'props'].filter(given);
  const inBody: Bindings = new Map([...inModule, ...dataNames.map((name) => [name, true] as const)]);
  generator.referenced.clear();
  generator.fieldsRead.clear();
  const content = generateBody(generator, document.content, frontMatter.end, inBody);
  const runsOtherCode = statements.imports.some(
    ({ specifier, names }) =>
      !specifier.endsWith('.json') && names.some(([, local]) => generator.referenced.has(local)),
  );
  const layout = exported.get('default');
  // A layout is given all the data.
  if (layout) generator.fieldsRead.add('*');
  const inLayout = layout && generator.site(0, { props: { names: [] } });
  const body: Code = [
    given('frontmatter') ? 'const frontmatter = _pt.meta;\n' : '',
    lateUses,
    generator.checks.has('promptSlips')
      ? ['const _notes = _promptSlips(_pt);\n', declarations, '_notes.close();\n']
      : declarations,
    `const _prompt = _pt.prompt(${fields ? '_fields' : (exported.get('schema') ?? 'undefined')}, `,
    `() => [${[...generator.ownComponents].filter((name) => declared.has(name)).join(', ')}], `,
    `([${generator.uses.map((_, index) => `_c${index}`).join(', ')}], _fix) => {\n`,
    generator.deep,
    ['const _constants = [', commaSeparated(generator.constants), '];\n'],
    `return (_data) => {\n${dataNames.map((name) => `const ${name} = _data;\n`).join('')}return `,
    layout ? [`_pt.element(${inLayout}, ${layout}, { ..._data, children: `, content, ' })'] : content,
    `;\n};\n}${exported.has('replySchema') ? `, ${exported.get('replySchema')}` : ''});\n`,
  ];
  const { sites, layouts, uses, ids } = generator;
  const { path } = source.file;
  const name = nameFromTitle(meta.name) ?? nameFromPath(path);
  return {
    data: {
      format: MODULE_FORMAT,
      name,
      path,
      source: source.text,
      meta,
      sites,
      layouts,
      uses,
      unpaired,
      ids: [...ids],
      ...(runsOtherCode && { runsOtherCode }),
      reads: controlsRead(generator.fieldsRead),
    },
    fields,
    builtIns: uses.map((use) => use.name).filter((use) => generator.builtIns.has(use)),
    checks: [...generator.checks],
    imports: statements.imports,
    exports: statements.exports.filter(([exportedName]) => exportedName !== 'default'),
    body,
  };
}

/** Whether the body reads each control, such as `when`. Where it hands its data on, only running it can tell. */
function controlsRead(fields: ReadonlySet<string>): ModuleData['reads'] {
  const known = CONTROLS.filter((name) => fields.has(name) || !fields.has('*'));
  return Object.fromEntries(known.map((name) => [name, fields.has(name)]));
}

/** Refuses a lone tag of a component that is known now, and lists the others, which `components` may yet name. */
function checkUnpaired(
  { source, unpaired }: Document,
  generator: Generator,
  declared: Statements['declared'],
): ComponentUse[] {
  const uses = new Map<string, ComponentUse>();
  for (const tag of unpaired) {
    const name = tag.name.split('.')[0]!;
    if (generator.builtIns.has(name) || declared.has(name))
      source.report(unpairedTag(tag.name, source.site(tag.start)));
    else if (!uses.has(name)) uses.set(name, { name, site: Number(generator.site(tag.start)) });
  }
  return [...uses.values()];
}

function generateDeclarations(generator: Generator, { declarations }: Statements, bindings: Bindings): Code {
  return declarations.map(({ node, isLayout }) => [
    // The loader reads this to say which statement threw.
    generator.target === 'function' ? `_pt.statement = ${generator.site(node.start)};\n` : '',
    isLayout ? 'const _layout = ' : '',
    generateJavaScript(generator, node, enterJavaScript(generator, node, bindings)),
    ';\n',
  ]);
}
