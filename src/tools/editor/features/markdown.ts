import { dataType } from '../../../model/schema/type-text.js';
import type { ComponentInfo, PropInfo } from '../workspace/components.js';
import type { Field } from '../workspace/exported-schema.js';

/** A field's type, as TypeScript writes it. */
export function typeOfField(field: Field): string {
  return field.type || field.enum ? dataType(field, 'output') : 'any';
}

/** A field or a bound name, with its type, its description and its default. */
export function describeField(name: string, field: Field): string {
  const byDefault = 'default' in field ? `Default: ${fenced(JSON.stringify(field.default), '')}` : '';
  return paragraphs(code(`${name}${field.isOptional ? '?' : ''}: ${typeOfField(field)}`), field.description, byDefault);
}

/** A prop's name and type. */
export function signatureOf({ name, type, isRequired }: PropInfo): string {
  return type ? `${name}${isRequired ? '' : '?'}: ${type.replace(/ \| undefined$/, '')}` : name;
}

/** A prop, with its type and doc comment. */
export function describeProp(prop: PropInfo): string {
  return paragraphs(code(signatureOf(prop)), prop.documentation);
}

/** A component, with its doc comment and its props. */
export function describeComponent({ name, from, documentation, props }: ComponentInfo): string {
  const signatures = props.filter((prop) => prop.name !== 'children').map(signatureOf);
  return paragraphs(
    `**${name}** (${fenced(from, '')})`,
    documentation,
    signatures.length && code(signatures.join('\n')),
  );
}

function code(text: string): string {
  return fenced(text, 'typescript');
}

/** Text in a code span, or with a language in a fence, that it cannot close. */
function fenced(text: string, language: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const mark = '`'.repeat(Math.max(language ? 3 : 1, longest + 1));
  return language ? `${mark}${language}\n${text}\n${mark}` : `${mark}${text}${mark}`;
}

function paragraphs(...parts: unknown[]): string {
  return parts.filter(Boolean).join('\n\n');
}
