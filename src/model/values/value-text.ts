import { PromptError } from '../errors/prompt-error.js';
import { isName } from '../tree/names.js';
import type { Attributes } from '../tree/node.js';

const FIX = 'Turn it into a string or a plain object, or pass a formatter for it in `formatters`.';

/** The text of a value that is not an element, a promise or a list of children. */
export function valueText(value: unknown): string {
  if (typeof value === 'function' || typeof value === 'symbol') throw unprintable(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (kindOf(value) === 'Date') {
    if (Number.isNaN((value as Date).getTime())) throw unprintable(value, 'An invalid Date');
    return (value as Date).toISOString();
  }
  if (Array.isArray(value)) return toJson(value);
  const own = typeof value.toString === 'function' && !isByteArray(value) ? String(value.toString()) : '[object ]';
  if (!/^\[object [^\]]*\]$/.test(own)) return own;
  if (isPlainObject(value)) return toJson(value);
  throw unprintable(value);
}

/** Whether a value prints as its items. Maps, bytes and the like can be iterated too, but that would be nonsense. */
export function isChildList(value: unknown): value is Iterable<unknown> {
  if (typeof value !== 'object' || !(Symbol.iterator in value!)) return false;
  return !ArrayBuffer.isView(value) && !/^(Map|String|URLSearchParams|Headers|FormData)$/.test(kindOf(value));
}

/** Whether a value is an object literal, from this realm or another. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  if (Object.getPrototypeOf(value) === Object.prototype && !(Symbol.toStringTag in value)) return true;
  if (kindOf(value) !== 'Object') return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** JSON that loses nothing silently: bigints keep their digits, and what JSON would turn into `{}` is refused. */
export function toJson(value: unknown, indent = 2): string {
  const bigints: bigint[] = [];
  const replace = (key: string, item: unknown): unknown => {
    if (typeof item === 'bigint') return `\ud800${bigints.push(item) - 1}\ud800`;
    if (typeof item !== 'object' || item === null) return item;
    const kind = typeof (item as { $$typeof?: unknown }).$$typeof === 'symbol' ? 'element' : kindOf(item);
    if (!/^(element|Map|Set|Promise|RegExp|Error)$/.test(kind)) return item;
    throw unprintable(item, `The ${kind}${key && ` at \`${key}\``}`);
  };
  try {
    const json = JSON.stringify(value, replace, indent) ?? '';
    return bigints.length ? json.replace(/"\\ud800(\d+)\\ud800"/g, (_, index) => String(bigints[index])) : json;
  } catch (error) {
    if (!(error instanceof TypeError && /circular|cyclic/i.test(error.message))) throw error;
    const fix = 'Print the fields that you need, or remove the cycle.';
    throw new PromptError('unprintable-value', 'The value is circular: it contains itself.', { fix, cause: error });
  }
}

/** The attributes among a tag's props, in order, as text. */
export function attributesOf(props: Readonly<Record<string, unknown>>, isElement: boolean): Attributes | undefined {
  let attributes: Attributes | undefined;
  for (const name in props) {
    const value = props[name];
    if (value == null) continue;
    if (isElement && (name === 'children' || name === 'ref' || name === 'dangerouslySetInnerHTML')) continue;
    checkName(name, 'an attribute');
    if (typeof value === 'object' && '$$typeof' in value) throw unprintable(value, `The element in \`${name}\``);
    const text = typeof value === 'string' ? value : Array.isArray(value) ? toJson(value, 0) : valueText(value);
    // Pushing onto an empty array would make room for many more than the one that most tags have.
    if (attributes) attributes.push([name, text]);
    else attributes = [[name, text]];
  }
  return attributes;
}

/** Refuses a name that would break out of its tag. */
export function checkName(name: string, of: string): void {
  if (!isName(name)) throw invalidName(name, of);
}

/** The error for such a name. */
export function invalidName(name: string, of: string): PromptError {
  return new PromptError('invalid-name', `${JSON.stringify(name)} is not a valid name for ${of}.`, {
    fix: 'Start with a letter or `_`, and go on with letters, digits, `-`, `_`, `.` or `:`.',
  });
}

/** The built-in kind of a value, such as `Date` or `Map`, whatever realm made it. */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** A typed array's `toString` lists its numbers. A Buffer's gives its text, which is wanted. */
function isByteArray(value: object): boolean {
  return ArrayBuffer.isView(value) && !('readUInt8' in value);
}

function unprintable(value: unknown, what?: string): PromptError {
  const name = typeof value === 'object' ? (value?.constructor?.name ?? 'object') : typeof value;
  const fix = typeof value === 'function' ? 'Call it, or write it as an element if it is a component.' : FIX;
  return new PromptError('unprintable-value', `${what ?? `A value of type ${name}`} cannot be printed.`, { fix });
}
