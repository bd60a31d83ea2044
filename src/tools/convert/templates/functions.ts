// The functions that a converted file defines, where its language and JavaScript differ. A file gets only those it calls.

/** The source of each function, by name. Every language has `asText`, `truthy`, `show` and `list`. */
export type Functions = Record<string, string>;

const AS_TEXT = "(value) => String(value ?? '')";

const SHARED: Functions = {
  asText: AS_TEXT,
  capitalize: '(text) => text.charAt(0).toUpperCase() + text.slice(1).toLowerCase()',
  range:
    '(from, to, step = 1) => Array.from({ length: Math.ceil((to - from) / step) }, (_, index) => from + index * step)',
  equal: '(left, right) => JSON.stringify(left) === JSON.stringify(right)',
  pluck: "(items, path) => items.map((item) => path.split('.').reduce((value, key) => value?.[key], item))",
};

/** Python's rules, for Jinja and for format strings. */
export const PYTHON: Functions = {
  ...SHARED,
  size: "(value) => (typeof value === 'string' ? [...value] : Object.keys(value ?? {})).length",
  truthy: '(value) => Boolean(value?.constructor === Object || Array.isArray(value) ? size(value) : value)',
  show: "(value) => (value === undefined ? '' : typeof value === 'string' ? value : repr(value))",
  repr: String.raw`(value) => {
  if (value == null) return 'None';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (Array.isArray(value)) return '[' + value.map(repr).join(', ') + ']';
  if (value.constructor === Object)
    return '{' + Object.keys(value).map((key) => repr(key) + ': ' + repr(value[key])).join(', ') + '}';
  if (typeof value !== 'string') return String(value);
  const quoted = JSON.stringify(value);
  if (value.includes("'") && !value.includes('"')) return quoted;
  return "'" + quoted.slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'") + "'";
}`,
  equal: `(left, right) => {
  const json = (value) => JSON.stringify(value, (_, part) => (typeof part === 'boolean' ? Number(part) : part));
  return json(left) === json(right);
}`,
  slice:
    "(value, ...bounds) => (typeof value === 'string' ? [...value].slice(...bounds).join('') : value?.slice(...bounds))",
  showFloat: '(value) => (Number.isInteger(value) ? value.toFixed(1) : String(value))',
  fixed: `(value, digits, useGrouping = false) => {
  const options = { minimumFractionDigits: digits, maximumFractionDigits: digits, useGrouping };
  return new Intl.NumberFormat('en', { ...options, roundingMode: 'halfEven' }).format(value.toFixed(100));
}`,
  list: '(value) => (value?.constructor === Object ? Object.keys(value) : [...(value ?? [])])',
  entries: '(value) => Object.keys(value ?? {}).map((key) => [key, value[key]])',
  contains:
    "(whole, part) => (typeof whole === 'string' ? whole.includes(part) : list(whole).some((item) => equal(item, part)))",
  add: '(left, right) => (Array.isArray(left) ? [...left, ...right] : left + right)',
  multiply: `(left, right) => {
  if (typeof left === 'number' && typeof right === 'number') return left * right;
  const [value, times] = typeof right === 'number' ? [left, right] : [right, left];
  return range(0, times).reduce((all) => all.concat(value), value.slice(0, 0));
}`,
  modulo: '(left, right) => ((left % right) + right) % right',
  at: "(value, key) => (typeof key === 'number' && value?.at ? (typeof value === 'string' ? [...value] : value).at(key) : value?.[key])",
  orElse: '(value, fallback) => (value === undefined ? fallback : value)',
  startsWithAny: '(text, starts) => [starts].flat().some((start) => text.startsWith(start))',
  endsWithAny: '(text, ends) => [ends].flat().some((end) => text.endsWith(end))',
  splitLines: String.raw`(text) => (text ? text.replace(/\r?\n$/, '').split(/\r?\n/) : [])`,
  title: String.raw`(text) => text.replace(/[^-\s({[<]+/g, capitalize)`,
  indent: String.raw`(text, width = 4, first = false) => {
  const space = typeof width === 'string' ? width : ' '.repeat(width);
  return (first ? space : '') + text.replace(/\n(?=.)/g, '\n' + space);
}`,
  toJson: String.raw`(data, width = 0) => {
  const sorted = (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.keys(value).sort().map((key) => [key, value[key]])) : value;
  const json = JSON.stringify(data ?? null, sorted, width || 1);
  return (width ? json : json.replace(/,\n */g, ', ').replace(/\n */g, '')).replace(
    /[<>&'\u007f-\uffff]/g,
    (mark) => '\\u' + mark.charCodeAt(0).toString(16).padStart(4, '0'),
  );
}`,
};

/** The rules of LiquidJS. */
export const LIQUID: Functions = {
  ...SHARED,
  size: '(value) => value.length ?? Object.keys(value).length',
  truthy: '(value) => value != null && value !== false',
  show: "(value) => (Array.isArray(value) ? value.map(show).join('') : String(value ?? ''))",
  list: "(value) => (Array.isArray(value) ? value : value?.constructor === Object ? Object.entries(value) : value && typeof value === 'string' ? [value] : [])",
  array: '(value) => (Array.isArray(value) ? value : value == null ? [] : [value])',
  contains:
    "(whole, part) => (Array.isArray(whole) ? whole.some((item) => equal(item, part)) : typeof whole === 'string' && whole.includes(part))",
  isEmpty: "(value) => value === '' || (typeof value === 'object' && value !== null && size(value) === 0)",
  isBlank: "(value) => !truthy(value) || isEmpty(typeof value === 'string' ? value.trim() : value)",
  orElse: '(value, fallback) => (truthy(value) && value.length !== 0 ? value : fallback)',
  at: "(value, key) => (typeof key === 'number' && Array.isArray(value) ? value.at(key) : value?.[key])",
  property: `(value, key) => {
  if (value == null || value[key] !== undefined) return value?.[key];
  if (key === 'size') return typeof value === 'object' || typeof value === 'string' ? size(value) : undefined;
  return Array.isArray(value) ? value.at(key === 'first' ? 0 : -1) : undefined;
}`,
  split: `(text, separator) => {
  const parts = text.split(separator);
  while (parts.at(-1) === '') parts.pop();
  return parts;
}`,
  truncate:
    "(text, length = 50, end = '...') => (text.length > length ? text.substring(0, length - end.length) + end : text)",
};

/** The rules of Handlebars and of mustache.js. */
export const HANDLEBARS: Functions = {
  asText: AS_TEXT,
  truthy: '(value) => Boolean(Array.isArray(value) ? value.length : value)',
  show: "(value) => (Array.isArray(value) ? value.map(show).join(',') : String(value ?? ''))",
  list: "(value) => (Array.isArray(value) ? value : typeof value === 'object' ? Object.values(value ?? {}) : [])",
  keyAt: '(value, index) => (Array.isArray(value) ? index : Object.keys(value)[index])',
  section: '(value, outer = value) => (Array.isArray(value) ? value : value === true ? [outer] : value ? [value] : [])',
  lookUp: `(context, path, outer) => {
  const keys = path.split('.');
  const holder = keys.slice(0, -1).reduce((value, key) => value?.[key], context);
  const canHold = holder != null && (keys.length > 1 || typeof holder === 'object');
  return canHold && keys.at(-1) in Object(holder) ? holder[keys.at(-1)] : outer;
}`,
};

/** The statements that define the functions which some code calls, directly or through each other. */
export function definitions(functions: Functions, code: string): string[] {
  const used = new Set<string>();
  const addCalled = (source: string): void => {
    for (const [, name = ''] of source.matchAll(/(?<![\w.$])(\w+)(?=[()])/g)) {
      if (!Object.hasOwn(functions, name) || used.has(name)) continue;
      used.add(name);
      addCalled(functions[name]!);
    }
  };
  addCalled(code);
  return [...used].map((name) => `export const ${name} = ${functions[name]};`);
}
