import type { Source } from '../../compile/source.js';
import { suggest } from '../../model/errors/nearest.js';
import type { PromptError, PromptErrorCode } from '../../model/errors/prompt-error.js';
import { checkField, type FieldSchema } from '../../model/schema/fields-schema.js';
import type { Site } from '../../model/tree/site.js';
import { isPlainObject } from '../../model/values/value-text.js';

/** The keys and indexes that lead to a value. */
export type Path = readonly (string | number)[];

/** Checks the values in a settings or test file, and says on which line one is wrong. */
export class RecordReader {
  private readonly source: Source;
  private readonly code: PromptErrorCode;
  private readonly offsetOf: (path: Path) => number;

  constructor(source: Source, code: PromptErrorCode, offsetOf: (path: Path) => number) {
    this.source = source;
    this.code = code;
    this.offsetOf = offsetOf;
  }

  site(path: Path): Site {
    return this.source.site(this.offsetOf(path));
  }

  error(path: Path, problem: string, fix: string): PromptError {
    return this.source.error(this.offsetOf(path), this.code, problem, fix);
  }

  /** The mapping at a path, if it has the `required` keys, no others than `fields`, and a fitting value for each. */
  read<Shape>(value: unknown, path: Path, fields: Record<string, FieldSchema>, required: string[] = []): Shape {
    const keys = Object.keys(fields);
    if (!isPlainObject(value)) throw this.error(path, 'This is not a mapping.', `Its keys are: ${keys.join(', ')}.`);
    for (const key of Object.keys(value))
      if (!keys.includes(key)) throw this.error([...path, key], `\`${key}\` means nothing here.`, suggest(key, keys));
    const [issue] = checkField({ type: 'object', properties: fields, required }, value).issues;
    if (!issue) return Object.fromEntries(Object.entries(value).filter(([, field]) => field != null)) as Shape;
    const inner = issue.path as Path;
    const fix = issue.message === 'required' ? 'Add it.' : 'Correct the value.';
    throw this.error([...path, ...inner], `\`${inner.join('.')}\`: ${issue.message}.`, fix);
  }
}
