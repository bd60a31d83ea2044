import { call, type Expression, literal, member, not } from './expression.js';
import { HANDLEBARS } from './functions.js';
import { ESCAPING_NOTE, HANDLEBARS_PRINTING } from './handlebars.js';
import { lineFinder, Reader, type ReaderInput, suggestsMoreThanText } from './reader.js';
import { type Node, text, Unsupported } from './template.js';

/** A token of the parser. Its fifth entry is a section's content, or a partial's indentation. */
type Token = [
  type: string,
  value: string,
  start: number,
  end: number,
  inner?: unknown,
  tagIndex?: number,
  follows?: boolean,
];

/** The part of the package `mustache` that is used. */
export interface Mustache {
  parse(source: string): Token[];
}

/** Reads a Mustache template. */
export class MustacheReader extends Reader {
  readonly functions = HANDLEBARS;
  readonly printingNote = HANDLEBARS_PRINTING;
  override readonly removesTagLines = true;
  private readonly mustache: Mustache;
  private readonly lineAt = lineFinder(this.input.source);
  /** The item of each open section, from the outermost to the innermost. */
  private readonly contexts: Expression[] = [];

  constructor(input: ReaderInput, mustache: Mustache) {
    super(input);
    this.mustache = mustache;
  }

  read(): Node[] {
    let tokens: Token[];
    try {
      tokens = this.mustache.parse(this.input.source);
    } catch (error) {
      const { message } = error as Error;
      return [
        this.problem(this.lineAt(Number(/\d+$/.exec(message)?.[0])), `syntax that the parser refuses (${message})`),
      ];
    }
    return this.body(tokens);
  }

  private body(tokens: readonly Token[]): Node[] {
    return tokens.flatMap((token) => this.attempt(this.lineAt(token[2]), () => this.token(token)));
  }

  private token([type, name, start, , inner, tagIndex, followsText]: Token): Node[] {
    switch (type) {
      case 'text':
        return [text(name)];
      case 'name':
        this.notes.add(ESCAPING_NOTE);
        return this.print(this.lookUp(name));
      case '&':
        return this.print(this.lookUp(name));
      case '^':
        return this.condition([[() => not(this.truth(this.lookUp(name))), () => this.body(inner as Token[])]]);
      case '#': {
        const value = this.lookUp(name);
        if (this.guardsOwnValue(value, name, inner as Token[])) {
          // `asText` fails for an object, in which the section would have looked the name up.
          const printed: Node = { kind: 'print', code: call('asText', [value]).code };
          const body = this.body(inner as Token[]).map((node) => (node.kind === 'print' ? printed : node));
          return this.condition([[() => this.truth(value), () => body]]);
        }
        if (value.field && !value.field.type) value.field.items ??= {};
        return this.loop(call('section', [value, ...this.contexts.slice(-1)]), 'item', ({ item }) => {
          this.contexts.push(item);
          const nodes = this.body(inner as Token[]);
          this.contexts.pop();
          return nodes;
        });
      }
      case '>': {
        const indent = tagIndex === 0 ? String(inner) : '';
        const startsLine = this.input.source.startsWith('\n', start - indent.length - 1) || start === indent.length;
        const standsAlone =
          startsLine && /^[^\n}]*\}\}[ \t]*(?:\n|$)/.test(this.input.source.slice(start, start + 300));
        if (indent && (followsText || !standsAlone)) throw new Unsupported('a partial that shares its line with text');
        return this.include(name, this.lineAt(start), (field) => this.lookUp(field), indent);
      }
      default:
        return [];
    }
  }

  /** Whether a section is like `{{#x}}Note: {{x}}{{/x}}`. It prints its own value, so that value is text. */
  private guardsOwnValue(value: Expression, name: string, content: readonly Token[]): boolean {
    const tags = content.filter(([type]) => type !== 'text');
    const printsOwnValue = tags.length > 0 && tags.every(([type, key]) => /^(?:name|&)$/.test(type) && key === name);
    return printsOwnValue && this.contexts.length === 0 && !suggestsMoreThanText(value);
  }

  /** A name is looked for in the item of each open section, and then in the data. */
  private lookUp(name: string): Expression {
    if (name === '.' && this.contexts.length > 0) return this.contexts.at(-1)!;
    if (!/^[^\s.$<]+(?:\.[^\s.]+)*$/.test(name)) throw new Unsupported(`the tag \`${name}\``);
    return this.contexts.reduce(
      (outer, context) => call('lookUp', [context, literal(name), outer]),
      name.split('.').reduce(member, this.data),
    );
  }
}
