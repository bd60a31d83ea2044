import { PromptError } from '../../model/errors/prompt-error.js';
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
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as StoredObject;
  throw invalidMessage(`${what} is ${describeValue(value)}, not an object.`);
}

/** A field that must be a string. */
export function stringField(stored: StoredObject, field: string): string {
  const value = stored[field];
  if (typeof value === 'string') return value;
  throw invalidMessage(`\`${field}\` is ${describeValue(value)}, not a string.`);
}

/** A field that must be a list of objects, or missing. */
export function listField(stored: StoredObject, field: string): StoredObject[] {
  const value = stored[field] ?? [];
  if (Array.isArray(value)) return value.map((item) => expectObject(item, `An item of \`${field}\``));
  throw invalidMessage(`\`${field}\` is ${describeValue(value)}, not a list.`);
}

/** Those of the named fields that have a value, or nothing if none has. */
export function pickFields(stored: StoredObject, ...fields: string[]): StoredObject | undefined {
  const entries = fields.flatMap((field) => (stored[field] == null ? [] : [[field, stored[field]]]));
  return entries.length ? Object.fromEntries(entries) : undefined;
}

/** Merges into the `providerOptions` of a message or a part, provider by provider. Fields with no value are left out. */
export function withProviderOptions<const Target extends object>(target: Target, ...given: unknown[]): Target {
  const providerOptions: ProviderOptions = {};
  for (const options of [(target as StoredObject).providerOptions, ...given]) {
    for (const [provider, value] of Object.entries(expectObject(options ?? {}, '`providerOptions`'))) {
      const fields = expectObject(value ?? {}, `\`providerOptions.${provider}\``);
      const kept = pickFields(fields, ...Object.keys(fields)) as ProviderOptions[string] | undefined;
      if (kept && provider !== '__proto__') providerOptions[provider] = { ...providerOptions[provider], ...kept };
    }
  }
  return Object.keys(providerOptions).length ? { ...target, providerOptions } : target;
}

/**
 * Reads a field that holds text or a list of parts. Stored messages mix formats even within one list, so a reader that
 * meets such a field is handed the function that knows them all.
 */
export type ContentReader = (stored: StoredObject, field: string) => MessagePart[];
