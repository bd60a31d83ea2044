import { call, type Expression, literal, member } from './expression.js';
import { PYTHON } from './functions.js';
import { PYTHON_PRINTING } from './jinja.js';
import { lineFinder, Reader } from './reader.js';
import { type Node, text, Unsupported } from './template.js';

/** An escaped brace, a field, a brace that Python would refuse, or text. */
const PIECE = /\{\{|\}\}|\{([^{}]*)\}|[{}]|[^{}]+/g;
const FIELD = /^\s*([\p{L}_][\p{L}\p{N}_]*)((?:\.[\p{L}\p{N}_]+|\[[^\]]+\])*)\s*(?:!([rs]))?(?::(.*))?$/u;

/** Reads a format string of Python, or the text of an f-string. */
export class PythonReader extends Reader {
  readonly functions = PYTHON;
  readonly printingNote = PYTHON_PRINTING;

  read(): Node[] {
    const { source, schema } = this.input;
    const lineAt = lineFinder(source);
    const nodes = [...source.matchAll(PIECE)].flatMap(({ 0: piece, 1: field, index }) =>
      this.attempt(lineAt(index), () => {
        if (field !== undefined) return this.print(this.field(field));
        if (piece === '{' || piece === '}') throw new Unsupported(`a single \`${piece}\``);
        return [text(piece === '{{' || piece === '}}' ? piece[0]! : piece)];
      }),
    );
    // Python refuses to format without a field.
    schema.required = Object.keys(schema.properties ?? {});
    return nodes;
  }

  private field(written: string): Expression {
    const [, name, steps = '', conversion, format] = FIELD.exec(written) ?? [];
    if (!name) throw new Unsupported(`the field {${written}}, which is not a name or a path`);
    let value = member(this.data, name);
    for (const [, attribute, key = ''] of steps.matchAll(/\.([^.[]+)|\[([^\]]+)\]/g)) {
      const quoted = /^(['"])(.*)\1$/.exec(key)?.[2];
      if (/^-\d+$|:/.test(key)) throw new Unsupported(`the index in {${written}}`);
      value = member(value, attribute ?? quoted ?? (/^\d+$/.test(key) ? Number(key) : key));
    }
    // A missing step is an error in Python, and a plain path makes it an error here.
    value = { ...value, code: value.code.replaceAll('?.[', '[').replaceAll('?.', '.') };
    if (conversion === 'r') value = call('repr', [value], 'string');
    if (!format || format === 's' || format === 'd') return value;
    const [, comma, digits = '0', type] = /^(,?)(?:\.(\d\d?)([f%])|d)$/.exec(format) ?? [];
    if (comma === undefined || Number(digits) > 20) throw new Unsupported(`the format in {${written}}`);
    const number = type === '%' ? { code: `${value.code} * 100` } : value;
    const fixed = call('fixed', [number, literal(Number(digits)), ...(comma ? [literal(true)] : [])], 'string');
    return type === '%' ? { code: `${fixed.code} + '%'`, type: 'string' } : fixed;
  }
}
