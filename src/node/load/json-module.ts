import { type Code, dataLiteral, literal } from '../../compile/code.js';
import { MAX_SOURCE_SIZE, Source } from '../../compile/source.js';
import type { Import } from '../../compile/statements.js';
import { suggest } from '../../model/errors/nearest.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import { isPlainObject } from '../../model/values/value-text.js';
import { parseJson } from '../files/parse-json.js';
import { readText } from '../files/read-text.js';

function exportsOf(path: string): Record<string, unknown> {
  const value = parseJson(new Source(path, readText(path, MAX_SOURCE_SIZE)), 'import');
  return { ...(isPlainObject(value) && value), default: value };
}

/** Declarations that stand in for an import of a JSON file. */
export function jsonBindings(path: string, { specifier, names, start }: Import): Code {
  const exports = exportsOf(path);
  return names.map(([name, local]) => {
    if (name !== '*' && !Object.hasOwn(exports, name)) {
      const fix = suggest(name, Object.keys(exports)) || 'Add that key to the file.';
      throw new PromptError('import', `'${specifier}' has no export named \`${name}\`.`, { fix });
    }
    return [start, `const ${local} = ${dataLiteral(name === '*' ? exports : exports[name])};\n`];
  });
}

/** A JSON file as an ES module, which exports the value and each of its keys. `write` gives the value's code. */
export function jsonModule(path: string, write: (value: unknown) => string = dataLiteral): string {
  const exports = exportsOf(path);
  const named = Object.keys(exports)
    .filter((key) => key !== 'default' && key.isWellFormed())
    .map((key, index) => `const _${index} = value[${literal(key)}];\nexport { _${index} as ${literal(key)} };\n`);
  return `const value = ${write(exports.default)};\nexport default value;\n${named.join('')}`;
}
