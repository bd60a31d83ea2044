/** One fault that a schema found. */
export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export type SchemaResult<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] };

/** A schema of Zod, Valibot, ArkType or any other library that implements Standard Schema. */
export interface StandardSchema<Input = unknown, Output = Input> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => SchemaResult<Output> | Promise<SchemaResult<Output>>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

/** Whether a value is a Standard Schema. */
export function isStandardSchema(value: unknown): value is StandardSchema {
  return typeof (value as StandardSchema | null | undefined)?.['~standard']?.validate === 'function';
}

/** Lists issues one to a line, each with its path from `root`, as in `data.items[0].name`. */
export function listIssues(issues: readonly SchemaIssue[], root: string): string {
  const step = (segment: PropertyKey | { key: PropertyKey }): string => {
    const key = String(typeof segment === 'object' ? segment.key : segment);
    return /^\d+$/.test(key) ? `[${key}]` : `.${key}`;
  };
  return issues.map(({ path = [], message }) => `  ${root}${path.map(step).join('')}: ${message}`).join('\n');
}
