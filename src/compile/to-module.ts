import { type Code, dataLiteral, type Emitted, emit, literal } from './code.js';
import type { Compiled } from './compile.js';
import { runtimeEntryOf } from './runtime-entries.js';
import type { Import } from './statements.js';

/** Writes a prompt, compiled for the `module` target, as an ES module whose default export is the prompt. */
export function toModule(compiled: Compiled): Emitted {
  const { data, fields, builtIns, elements, checks, imports, exports, body } = compiled;
  const ours = [
    ...(elements
      ? ['promptStandardModule as _module', 'markdownComponents as _markdown']
      : ['promptModule as _module']),
    ...(fields ? ['fieldsSchema as _schema'] : []),
    ...[...checks, ...builtIns].map((name) => `${name} as _${name}`),
  ];
  const entryOf = (clause: string): string => runtimeEntryOf(clause.split(' ')[0]!);
  return emit([
    [...new Set(ours.map(entryOf))].map(
      (entry) => `import { ${ours.filter((clause) => entryOf(clause) === entry).join(', ')} } from "${entry}";\n`,
    ),
    imports.map(importStatements),
    `const _pt = _module(${dataLiteral(data)}, { ${builtIns.map((name) => `${name}: _${name}`).join(', ')} }`,
    elements ? `, _markdown, [${elements.map(literal).join(', ')}]);\n` : ');\n',
    fields ? `const _fields = _schema(${dataLiteral(fields)});\n` : '',
    body,
    exports.map(([exported, local]) => `export { ${local} as ${moduleName(exported)} };\n`),
    'export default _prompt;\n',
  ]);
}

function importStatements({ specifier, start, names, reexportsAll, attributes }: Import): Code {
  const from = `${literal(specifier)}${attributes};\n`;
  if (names.length === 0) return [start, reexportsAll ? `export * from ${from}` : `import ${from}`];
  return names.map(([imported, local]) => {
    const clause =
      imported === '*' ? `* as ${local}` : imported === 'default' ? local : `{ ${moduleName(imported)} as ${local} }`;
    return [start, `import ${clause} from ${from}`];
  });
}

function moduleName(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : literal(name);
}
