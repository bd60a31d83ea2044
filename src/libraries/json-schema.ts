import { type OutputUnit, type SchemaDraft, Validator } from '@cfworker/json-schema';
import type { SchemaIssue } from '../model/schema/standard-schema.js';

/** Errors that only say that something inside failed. The error for that thing is listed too. */
const CONTAINERS = /^(properties|patternProperties|items|prefixItems|additionalItems|allOf|if|\$ref|false)$/;

/** The ways in which a JSON value fails a JSON Schema. */
export function jsonSchemaIssues(schema: object, value: unknown): SchemaIssue[] {
  return jsonSchemaChecker(schema)(value);
}

/** The same, for many values and one schema. */
export function jsonSchemaChecker(schema: object): (value: unknown) => SchemaIssue[] {
  // The validator writes to the schema that it is given.
  const copy = JSON.parse(JSON.stringify(schema));
  const draft = /draft-0([47])|(2019-09)/.exec(String(copy.$schema));
  const validator = new Validator(copy, (draft?.[1] ?? draft?.[2] ?? '2020-12') as SchemaDraft, false);
  return (value) => issuesOf(validator.validate(value).errors);
}

function issuesOf(errors: OutputUnit[]): SchemaIssue[] {
  const specific = errors.filter(({ keyword }) => !CONTAINERS.test(keyword));
  return (specific.length ? specific : errors).map(({ instanceLocation, error }) => ({
    message: error,
    path: instanceLocation
      .split('/')
      .slice(1)
      .map((key) => decodeURI(key).replaceAll('~1', '/').replaceAll('~0', '~')),
  }));
}
