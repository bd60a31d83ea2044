import {
  applyFilter,
  binary,
  call,
  choice,
  type Expression,
  type Filter,
  literal,
  member,
  method,
  not,
  operand,
} from './expression.js';
import type { Reader } from './reader.js';
import { Unsupported } from './template.js';

/** The names of a filter's parameters, in order, for a call that names its arguments. */
export const PARAMETERS: Record<string, string[]> = {
  join: ['d', 'attribute'],
  default: ['default_value', 'boolean'],
  indent: ['width', 'first'],
  tojson: ['indent'],
  round: ['precision'],
  map: ['filter', 'attribute'],
};

/** What stands for an argument that a call skips. */
export const SKIPPED: Expression = { code: 'undefined' };

const isType = (type: string): Filter => [
  0,
  0,
  (value) => binary({ code: `typeof ${operand(value)}` }, '===', literal(type), 'boolean'),
];
const isExactly = (operator: string, code: string): Filter => [
  0,
  0,
  (value) => binary(value, operator, { code }, 'boolean'),
];
const isEqual: Filter = [1, 1, (left, right) => call('equal', [left, right], 'boolean')];
const leaves = (divisor: Expression, rest: number) => (value: Expression) =>
  binary(call('modulo', [value, divisor]), '===', literal(rest), 'boolean');

/** Jinja's tests, as in `x is defined`. */
export const TESTS: Record<string, Filter> = {
  defined: isExactly('!==', 'undefined'),
  undefined: isExactly('===', 'undefined'),
  none: isExactly('===', 'null'),
  true: isExactly('===', 'true'),
  false: isExactly('===', 'false'),
  string: isType('string'),
  number: isType('number'),
  boolean: isType('boolean'),
  mapping: [0, 0, (value) => binary({ code: `${operand(value)}?.constructor` }, '===', { code: 'Object' }, 'boolean')],
  equalto: isEqual,
  eq: isEqual,
  '==': isEqual,
  in: [1, 1, (value, whole) => call('contains', [whole, value], 'boolean')],
  even: [0, 0, leaves(literal(2), 0)],
  odd: [0, 0, leaves(literal(2), 1)],
  divisibleby: [1, 1, (value, divisor) => leaves(divisor, 0)(value)],
};

/** Jinja's filters, and the methods of Python's strings and dictionaries. */
export function jinjaFilters(reader: Reader): Record<'filters' | 'methods', Record<string, Filter>> {
  const list = (value: Expression): Expression => call('list', [value], 'list');
  const onText = (name: string, count = 0, type: Expression['type'] = 'string'): Filter => [
    count,
    count,
    (value, ...rest) => method(reader.asText(value), name, rest, type),
  ];
  // Python's `startswith` and `endswith` also take a tuple of choices, which JavaScript's would read as one text.
  const affix = (name: string): Filter => [
    1,
    1,
    (value, part) =>
      part.type === 'string'
        ? method(reader.asText(value), name, [part], 'boolean')
        : call(`${name}Any`, [reader.asText(value), part], 'boolean'),
  ];
  const ofText = (name: string, most = 0): Filter => [
    0,
    most,
    (value, ...rest) => call(name, [reader.asText(value), ...rest], 'string'),
  ];
  const join = (items: Expression, separator: Expression): Expression =>
    method(
      method(items, 'map', [{ code: 'show' }]),
      'join',
      [separator === SKIPPED ? literal('') : separator],
      'string',
    );
  const length: Filter = [0, 0, (value) => call('size', [value], 'number')];
  const orElse: Filter = [
    0,
    2,
    (value, fallback = literal(''), ifFalse = literal(false)) => {
      const missing = call('orElse', [value, fallback], 'mixed');
      const falsy = choice(reader.truth(value), value, fallback);
      return ifFalse.code === 'false'
        ? missing
        : ifFalse.code === 'true'
          ? falsy
          : choice(reader.truth(ifFalse), falsy, missing);
    },
  ];
  const select =
    (keeps: boolean): Filter[2] =>
    (items, key, test, ...rest) => {
      const name = (written: Expression): string => {
        if (!/^'[\w.=!]+'$/.test(written.code))
          throw new Unsupported('a computed name in `selectattr` or `rejectattr`');
        return written.code.slice(1, -1);
      };
      const value = name(key).split('.').reduce(member, { code: 'selected' });
      const passes = test ? applyFilter(TESTS, 'test', name(test), [value, ...rest]) : reader.truth(value);
      return method(list(items), 'filter', [{ code: `(selected) => ${(keeps ? passes : not(passes)).code}` }], 'list');
    };
  const shared: Record<string, Filter> = {
    upper: onText('toUpperCase'),
    lower: onText('toLowerCase'),
    capitalize: ofText('capitalize'),
    items: [0, 0, (value) => call('entries', [value], 'list')],
    replace: [
      2,
      2,
      (value, from, to) => {
        // `$` has a meaning in JavaScript's replacement strings.
        const replacement = /^'[^$]*'$/.test(to.code) ? to : { code: `() => ${reader.show(to).code}` };
        return method(reader.show(value), 'replaceAll', [reader.show(from), replacement], 'string');
      },
    ],
  };
  const filters: Record<string, Filter> = {
    ...shared,
    length,
    count: length,
    default: orElse,
    d: orElse,
    trim: onText('trim'),
    selectattr: [1, 3, select(true)],
    rejectattr: [1, 3, select(false)],
    title: ofText('title'),
    indent: ofText('indent', 2),
    string: [0, 0, (value) => reader.show(value)],
    safe: [0, 0, (value) => value],
    list: [0, 0, list],
    first: [0, 0, (value) => method(list(value), 'at', [literal(0)], 'mixed')],
    last: [0, 0, (value) => method(list(value), 'at', [literal(-1)], 'mixed')],
    abs: [0, 0, (value) => call('Math.abs', [value], value.type === 'float' ? 'float' : 'number')],
    int: [0, 0, (value) => binary(call('Math.trunc', [call('Number', [value])]), '||', literal(0), 'number')],
    round: [
      0,
      1,
      (value, digits = literal(0)) => {
        if (value.type !== 'float')
          reader.notes.add('`round` is taken to get a float, so a whole result prints as 2.0.');
        return call('Number', [call('fixed', [value, digits])], 'float');
      },
    ],
    tojson: [0, 1, (value, ...rest) => call('toJson', [value, ...rest], 'string')],
    join: [
      0,
      2,
      (value, separator = SKIPPED, key = SKIPPED) =>
        join(key === SKIPPED ? list(value) : call('pluck', [list(value), key]), separator),
    ],
    map: [2, 2, (value, _, key) => call('pluck', [list(value), key], 'list')],
  };
  const methods: Record<string, Filter> = {
    ...shared,
    strip: onText('trim'),
    lstrip: onText('trimStart'),
    rstrip: onText('trimEnd'),
    split: onText('split', 1, 'list'),
    splitlines: [0, 0, (value) => call('splitLines', [reader.asText(value)], 'list')],
    startswith: affix('startsWith'),
    endswith: affix('endsWith'),
    keys: [0, 0, list],
    values: [0, 0, (value) => call('Object.values', [binary(value, '??', { code: '{}' })], 'list')],
    join: [1, 1, (separator, items) => join(list(items), separator)],
    get: [
      1,
      2,
      (value, key, fallback = literal(null)) => call('orElse', [call('at', [value, key]), fallback], 'mixed'),
    ],
  };
  return { filters, methods };
}
