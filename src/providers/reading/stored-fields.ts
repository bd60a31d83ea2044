import { PromptError } from '../../model/errors/prompt-error.js';
import type { Api } from '../../model/messages/carried.js';
import type { MessagePart, ProviderOptions } from '../../model/messages/messages.js';
import { describeValue } from '../../model/values/describe-value.js';

/** A message or a part as it was stored. Nothing is known about its fields until they are checked. */
export type StoredObject = Readonly<Record<string, unknown>>;

/** The error for something in a stored message. `readHistory` adds the message's index. */
export function invalidMessage(
  problem: string,
  fix = 'Correct the message, or leave it out of the list.',
): PromptError {
  return new PromptError('invalid-message', problem, { fix });
}

/** The error for a `type` that no format has, or that cannot be carried. */
export function unknownType(what: string, type: unknown): PromptError {
  const problem =
    type == null ? `${what} has no \`type\`.` : `${what} of type ${JSON.stringify(type)} is not supported.`;
  return invalidMessage(problem, 'Turn it into text, an image, a file, a tool call or a result, or leave it out.');
}

/** A value that must be an object. */
export function expectObject(value: unknown, what: string): StoredObject {
  if (isObject(value)) return value;
  throw invalidMessage(`${what} is ${describeValue(value)}, not an object.`);
}

function isObject(value: unknown): value is StoredObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A field that must be a string. */
export function stringField(stored: StoredObject, field: string): string {
  const value = stored[field];
  if (typeof value === 'string') return value;
  throw invalidMessage(`\`${field}\` is ${describeValue(value)}, not a string.`);
}

/** A field that must be a list of objects, or missing. */
export function listField(stored: StoredObject, field: string): readonly StoredObject[] {
  const value = stored[field] ?? [];
  if (!Array.isArray(value)) throw invalidMessage(`\`${field}\` is ${describeValue(value)}, not a list.`);
  for (const item of value) if (!isObject(item)) expectObject(item, `An item of \`${field}\``);
  return value;
}

/** Those of the named fields that have a value, or nothing if none has. */
export function pickFields(stored: StoredObject, ...fields: string[]): StoredObject | undefined {
  let picked: Record<string, unknown> | undefined;
  for (const field of fields) if (stored[field] != null) picked = { ...picked, [field]: stored[field] };
  return picked;
}

/**
 * Fields that are not for the API: those that its SDK's `parse` helpers add, a streamed piece's `index`, and
 * `created_by`, which `toResponseInputItem` in OpenAI's SDK takes off too. Cache marks are read by themselves.
 */
const NOT_SENT =
  /^(parsed(_arguments|_output)?|index|created_by|cache_control|prompt_cache_breakpoint|providerOptions)$/;

/** The fields that have a value and are not among those named, or nothing if there are none. */
export function otherFields(stored: StoredObject, ...known: string[]): StoredObject | undefined {
  return fieldsExcept(stored, known);
}

/** `otherFields` for a list that is made once, which spreading would copy for every part. */
export function fieldsExcept(stored: StoredObject, known: readonly string[]): StoredObject | undefined {
  let others: Record<string, unknown> | undefined;
  for (const field in stored) {
    if (known.includes(field) || stored[field] == null || NOT_SENT.test(field)) continue;
    others = { ...others, [field]: stored[field] };
  }
  return others;
}

/** Merges into the `providerOptions` of a message or a part, provider by provider. Fields with no value are left out. */
export function withProviderOptions<const Target extends object>(target: Target, ...given: unknown[]): Target {
  let providerOptions: ProviderOptions | undefined;
  for (const value of given) {
    if (value == null) continue;
    const options = expectObject(value, '`providerOptions`');
    for (const provider in options) {
      if (options[provider] == null || provider === '__proto__') continue;
      const fields = expectObject(options[provider], `\`providerOptions.${provider}\``) as ProviderOptions[string];
      for (const name in fields) {
        if (fields[name] == null) continue;
        providerOptions ??= { ...(target as { providerOptions?: ProviderOptions }).providerOptions };
        providerOptions[provider] = { ...providerOptions[provider], [name]: fields[name] };
      }
    }
  }
  return providerOptions ? { ...target, providerOptions } : target;
}

/**
 * Reads a field that holds text or a list of parts. Stored messages mix formats even within one list, so a reader that
 * meets such a field is handed the function that knows them all. `api` says whose a part of unknown type is, if known.
 */
export type ContentReader = (stored: StoredObject, field: string, api?: Api) => MessagePart[];

/** Whether a stored value is text, a list or an object that is not empty. A number or a flag is not content. */
export function hasContent(value: unknown): boolean {
  return typeof value === 'string' ? value !== '' : typeof value === 'object' && Object.keys(value ?? {}).length > 0;
}
