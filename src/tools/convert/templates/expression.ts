import type { FieldSchema } from '../../../model/schema/fields-schema.js';
import { Unsupported } from './template.js';

/** An expression of a template, as JavaScript. */
export interface Expression {
  code: string;
  /** What it is known to give. Python prints a whole `float` as `2.0`. `mixed` is plainly more than text. */
  type?: 'string' | 'number' | 'float' | 'boolean' | 'list' | 'mixed' | undefined;
  /** Set if its code needs brackets to be an operand. */
  isCompound?: boolean;
  /** Set if it only reads the data or a name. Its value may then be missing, whatever its type. */
  isPath?: boolean;
  /** Its place in the schema. */
  field?: FieldSchema | undefined;
  /** The members of a value that exists only while converting, such as Jinja's `loop`. */
  members?: (key: string) => Expression;
}

/** A name that JavaScript accepts after a dot. */
export const IDENTIFIER = /^[\p{L}_$][\p{L}\p{N}_$]*$/u;

/** The code of a string, a number, a boolean or null. */
export function literal(value: string | number | boolean | null): Expression {
  if (typeof value === 'string') {
    const escaped = JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'");
    return { code: `'${escaped}'`, type: 'string' };
  }
  const type = value === null ? 'mixed' : typeof value === 'number' ? 'number' : 'boolean';
  return { code: String(value), type, isCompound: typeof value === 'number' && value < 0 };
}

/** An expression's code, in brackets if an operator beside it would split it. */
export function operand({ code, isCompound }: Expression): string {
  if (!code) throw new Unsupported('this use of a loop or of the whole context');
  return isCompound ? `(${code})` : code;
}

/** A call of a function. */
export function call(name: string, values: readonly Expression[], type?: Expression['type']): Expression {
  return { code: `${name}(${values.map((value) => value.code || operand(value)).join(', ')})`, type };
}

/** A call of a method of `target`. */
export function method(target: Expression, name: string, values: Expression[], type?: Expression['type']): Expression {
  return call(`${/^\d/.test(target.code) ? `(${target.code})` : operand(target)}.${name}`, values, type);
}

/** Two expressions with an operator between them. */
export function binary(left: Expression, operator: string, right: Expression, type?: Expression['type']): Expression {
  return { code: `${operand(left)} ${operator} ${operand(right)}`, type, isCompound: true };
}

/** The opposite of a condition. */
export function not(condition: Expression): Expression {
  return { code: `!${operand(condition)}`, type: 'boolean' };
}

/** `condition ? yes : no`. */
export function choice(condition: Expression, yes: Expression, no: Expression): Expression {
  const types = [yes, no].map(({ type, isPath }) => (isPath ? undefined : type));
  const code = `${operand(condition)} ? ${operand(yes)} : ${operand(no)}`;
  return { code, type: types[0] === types[1] ? types[0] : 'mixed', isCompound: true };
}

/** The type that a schema declares. */
export function typeOf(field: FieldSchema | undefined): Expression['type'] {
  const types = { string: 'string', number: 'number', integer: 'number', boolean: 'boolean', array: 'list' } as const;
  return field?.type === 'object' ? 'mixed' : types[field?.type as keyof typeof types];
}

/** Reads a property, and gives `undefined` if `target` is missing. A key that the schema lacks is added as optional. */
export function member(target: Expression, key: string | number): Expression {
  if (target.members) return target.members(String(key));
  if (/^(?:__proto__|constructor|prototype)$/.test(String(key))) throw new Unsupported(`the name \`${key}\``);
  const properties = target.field?.properties;
  if (properties && !Object.hasOwn(properties, key)) properties[key] = {};
  const field = properties?.[key] ?? (/^\d+$/.test(String(key)) ? target.field?.items : undefined);
  const dot = target.code === 'data' ? '' : '?.';
  const step = IDENTIFIER.test(String(key)) ? `${dot || '.'}${key}` : `${dot}[${literal(key).code}]`;
  return { code: operand(target) + step, type: typeOf(field), field, isPath: target.isPath === true };
}

/** A function that must get between `least` and `most` arguments, for a table of filters. */
export type Filter = [least: number, most: number, convert: (value: Expression, ...rest: Expression[]) => Expression];

/** Applies the entry of a table that has this name. `what` says what kind of thing the table holds. */
export function applyFilter(
  table: Record<string, Filter>,
  what: string,
  name: string,
  values: Expression[],
): Expression {
  if (!Object.hasOwn(table, name)) throw new Unsupported(`the ${what} \`${name}\``);
  const [least, most, convert] = table[name]!;
  const [value, ...rest] = values;
  if (rest.length < least || rest.length > most) throw new Unsupported(`these arguments of \`${name}\``);
  return convert(value!, ...rest);
}
