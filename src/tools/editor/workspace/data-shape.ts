import type { Document } from '../../../compile/parse.js';
import { exportedSchema, type Field } from './exported-schema.js';

/** What a prompt's text says of its data, with the place of each field. Nothing if it declares none that can be read. */
export function dataShape(document: Document): Field | undefined {
  const { fields, offsetOf } = document.frontMatter;
  const placed = (field: Field, path: string[], inner: string[]): Field => {
    const properties = Object.entries(field.properties ?? {}).map(([name, one]) => {
      // A key that is not there has the offset of what holds it, which comes first.
      const key = offsetOf([...inner, `${name}?`]) > offsetOf([...inner, name]) ? `${name}?` : name;
      const isOptional = !field.required?.includes(name) && !('default' in one);
      return [name, { ...placed(one, [...inner, key], [...inner, key, 'properties']), isOptional }];
    });
    return {
      ...field,
      at: offsetOf(path),
      ...(field.properties && { properties: Object.fromEntries(properties) }),
      ...(field.items && { items: placed(field.items, [...path, 'items'], [...path, 'items', 'properties']) }),
    };
  };
  return fields ? placed(fields as Field, ['schema'], ['schema']) : exportedSchema(document);
}
