import { PromptError } from '../errors/prompt-error.js';
import { declaresField, isUncertain } from './declares-field.js';
import { outlinesOf } from './outline.js';
import { listIssues, type SchemaIssue, type SchemaResult, type StandardSchema } from './standard-schema.js';

/** A prompt's data with its schema's defaults applied, as a promise if the schema is async. */
export function validateData(schema: StandardSchema, data: unknown, name: string): unknown {
  // `children` comes from the caller's JSX, so a schema need not declare it and must not strip it.
  const { children, ...fields } = (data ?? {}) as { children?: unknown };
  const accept = (result: SchemaResult<unknown>): unknown => {
    if (!result.issues) return children === undefined ? result.value : { children, ...(result.value as object) };
    // A number from YAML that prints as typed is an object, and an outer prompt may hand it to a schema.
    const plain = result.issues.reduce((all, { path = [] }) => withPlainNumber(all, path), data);
    if (plain !== data) return validateData(schema, plain, name);
    const problem = `The data does not match the schema of \`${name}\`:\n${listIssues(result.issues, 'data')}`;
    throw new PromptError('invalid-data', problem, { fix: 'Correct the data, or the schema.' });
  };
  const declaresChildren = children === undefined || takesChildren(schema, fields);
  const result = schema['~standard'].validate(declaresChildren ? (data ?? {}) : fields);
  return result instanceof Promise ? result.then(accept) : accept(result);
}

/** A value with a plain number in place of the `Number` object at a path, or else the value itself. */
function withPlainNumber(value: unknown, [step, ...rest]: NonNullable<SchemaIssue['path']>): unknown {
  if (step === undefined || !value) return value instanceof Number ? +value : value;
  const key = typeof step === 'object' ? step.key : step;
  const given = (value as Record<PropertyKey, unknown>)[key];
  const plain = withPlainNumber(given, rest);
  return Object.is(plain, given) ? value : Object.assign(Array.isArray(value) ? [] : {}, value, { [key]: plain });
}

function takesChildren(schema: StandardSchema, fields: object): boolean {
  const top = outlinesOf([schema]);
  // A Zod 3 intersection may require them without showing it, and drops them if it does not.
  return (
    declaresField(top, 'children') || (schema['~standard'].vendor === 'zod' && isUncertain(top, fields, 'isOpaque'))
  );
}
