import type { JsonSchema } from '../messages/messages.js';

/** The type of the data that a caller gives, or of what the prompt reads once defaults are applied. */
export type Side = 'input' | 'output';

const ANY_DATA = '{ [key: string]: any }';

/** The TypeScript type of a prompt's data. Descriptions become doc comments. What is not understood is `any`. */
export function dataType(shape: JsonSchema | undefined, side: Side): string {
  const type = shape ? typeText(shape, side, '') : 'any';
  return type === 'any' ? ANY_DATA : type;
}

/** The TypeScript type of a model's reply. */
export function replyType(shape: JsonSchema | undefined): string {
  const type = shape ? typeText(shape, 'output', '') : 'any';
  return type === 'any' ? 'unknown' : type;
}

/** A doc comment and its line break, which no text can close; or nothing for no text. */
export function docComment(text: unknown, indent: string): string {
  if (text == null || text === '') return '';
  const lines = String(text)
    .trim()
    .replaceAll('*/', '*\\/')
    .split(/\r\n?|[\n\u2028\u2029]/);
  if (lines.length === 1) return `${indent}/** ${lines[0]} */\n`;
  return `${indent}/**\n${lines.map((line) => `${indent} * ${line}`.trimEnd()).join('\n')}\n${indent} */\n`;
}

/** A property's name in a type. */
export function typeKey(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name);
}

function typeText(field: JsonSchema, side: Side, indent: string): string {
  const choices = ('const' in field ? [field.const] : field.enum) as unknown[] | undefined;
  if (choices) return choices.map((choice) => JSON.stringify(choice)).join(' | ');
  const alternatives = Array.isArray(field.type)
    ? field.type.map((type) => ({ ...field, type }))
    : ((field.anyOf ?? field.oneOf) as JsonSchema[] | undefined);
  if (alternatives) return alternatives.map((one) => typeText(one, side, indent)).join(' | ');
  switch (field.type) {
    case 'string':
    case 'boolean':
    case 'number':
    case 'null':
      return field.type;
    case 'integer':
      return 'number';
    case 'array': {
      const item = field.items && !field.prefixItems ? typeText(field.items as JsonSchema, side, indent) : 'any';
      return `${side === 'input' ? 'Readonly' : ''}Array<${item}>`;
    }
    case 'object':
      return objectText(field, side, indent);
    default:
      return 'any';
  }
}

function objectText({ properties, required, additionalProperties }: JsonSchema, side: Side, indent: string): string {
  if (!properties) return `{ [key: string]: ${typeText((additionalProperties ?? {}) as JsonSchema, side, indent)} }`;
  const inner = `${indent}  `;
  const members = Object.entries(properties as Record<string, JsonSchema>).map(([name, field]) => {
    const isThere = (required as string[] | undefined)?.includes(name) || (side === 'output' && 'default' in field);
    const byDefault = 'default' in field ? `@default ${JSON.stringify(field.default)}` : undefined;
    const comment = docComment([field.description, byDefault].filter(Boolean).join('\n'), inner);
    const type = typeText(field, side, inner);
    return `${comment}${inner}${typeKey(name)}${isThere ? `: ${type}` : `?: ${type} | undefined`};\n`;
  });
  return `{\n${members.join('')}${additionalProperties ? `${inner}[key: string]: any;\n` : ''}${indent}}`;
}
