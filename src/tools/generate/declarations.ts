import { basename } from 'node:path';
import { literal } from '../../compile/code.js';
import type { PromptTemplate } from '../../engine/prompt/create-prompt.js';
import { keysOf } from '../../engine/prompt/registry.js';
import { outputShapeOf, shapeOf } from '../../engine/schema/shape.js';
import { toJsonSchema } from '../../engine/schema/to-json-schema.js';
import { isStandardSchema } from '../../model/schema/standard-schema.js';
import { dataType, docComment, replyType, typeKey } from '../../model/schema/type-text.js';
import type { Entry } from '../../node/project/catalog.js';

/** The name of a prompt's module in the output folder, without its ending. */
export function moduleOf({ name }: PromptTemplate): string {
  return `${name}.prompt`;
}

const typeOf = (prompt: PromptTemplate): string => `typeof import(${literal(`./${moduleOf(prompt)}.js`)}).default`;

/** The declarations of one prompt's module. */
export function promptDeclarations(prompt: PromptTemplate): string {
  const { replySchema } = prompt;
  const replySchemaType = isStandardSchema(replySchema) ? 'StandardSchema<unknown, Reply>' : 'object';
  const type = `PromptTemplate<Data${replySchema ? `, ${replySchemaType}` : ''}>`;
  return [
    `import type { PromptTemplate${isStandardSchema(replySchema) ? ', StandardSchema' : ''} } from "promptree/core";\n`,
    `export type Data = ${dataType(shapeOf(prompt.schema), 'input')};\n`,
    ...(replySchema ? [`export type Reply = ${replyType(outputShapeOf(replySchema, toJsonSchema))};\n`] : []),
    `${docComment(prompt.meta.description, '')}declare const prompt: ${type};\nexport default prompt;\n`,
  ].join('\n');
}

/**
 * The declarations of the index. `withImports` makes them bring in the global patterns of imports.d.ts. A library's must
 * not, or its patterns would decide the type of an application's own file of the same name.
 */
export function indexDeclarations(prompts: readonly PromptTemplate[], withImports: boolean): string {
  const group = (members: readonly PromptTemplate[], depth: number): string => {
    const indent = '  '.repeat(depth + 1);
    const keyOf = (prompt: PromptTemplate): string => keysOf(prompt)[depth]!;
    const lines = [...new Set(members.map(keyOf))].map((key) => {
      const inner = members.filter((prompt) => keyOf(prompt) === key);
      const start = `${indent}readonly ${typeKey(key)}: `;
      if (keysOf(inner[0]!).length > depth + 1) return `${start}${group(inner, depth + 1)};\n`;
      return `${docComment(inner[0]!.meta.description, indent)}${start}${typeOf(inner[0]!)};\n`;
    });
    return `{\n${lines.join('')}${indent.slice(2)}}`;
  };
  return [
    `${withImports ? '/// <reference path="./imports.d.ts" />\n' : ''}import type { PromptLookup } from "promptree/core";\n`,
    `export declare const prompts: PromptLookup & ${group(prompts, 0)};\n`,
  ].join('\n');
}

/**
 * Types for importing the source files through a plug-in. A pattern can only tell files apart by how their specifier
 * ends, so two of the same name get none.
 */
export function importDeclarations(entries: readonly Entry[]): string {
  const declarations = entries.flatMap(({ path, prompt }) => {
    const name = basename(path);
    if (!/^[^*]*\.mdx$/.test(name) || entries.some((other) => other.path !== path && basename(other.path) === name))
      return [];
    const constant = `${docComment(prompt.meta.description, '  ')}  const prompt: ${typeOf(prompt)};`;
    return `declare module ${literal(`*/${name}`)} {\n${constant}\n  export default prompt;\n}\n`;
  });
  return declarations.join('\n');
}
