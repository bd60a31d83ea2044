import { PromptError } from '../errors/prompt-error.js';
import { declaresField, isUncertain } from './declares-field.js';
import { outlinesOf } from './outline.js';
import { listIssues, type SchemaResult, type StandardSchema } from './standard-schema.js';

/** A prompt's data with its schema's defaults applied, as a promise if the schema is async. */
export function validateData(schema: StandardSchema, data: unknown, name: string): unknown {
  // `children` comes from the caller's JSX, so a schema need not declare it and must not strip it.
  const { children, ...fields } = (data ?? {}) as { children?: unknown };
  const accept = (result: SchemaResult<unknown>): unknown => {
    if (!result.issues) return children === undefined ? result.value : { children, ...(result.value as object) };
    const problem = `The data does not match the schema of \`${name}\`:\n${listIssues(result.issues, 'data')}`;
    throw new PromptError('invalid-data', problem, { fix: 'Correct the data, or the schema.' });
  };
  const declaresChildren = children === undefined || takesChildren(schema, fields);
  const result = schema['~standard'].validate(declaresChildren ? (data ?? {}) : fields);
  return result instanceof Promise ? result.then(accept) : accept(result);
}

function takesChildren(schema: StandardSchema, fields: object): boolean {
  const top = outlinesOf([schema]);
  // A Zod 3 intersection may require them without showing it, and drops them if it does not.
  return (
    declaresField(top, 'children') || (schema['~standard'].vendor === 'zod' && isUncertain(top, fields, 'isOpaque'))
  );
}
