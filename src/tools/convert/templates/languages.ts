import type * as LiquidJs from 'liquidjs';
import { parse as parseYaml } from 'yaml';
import { PromptError } from '../../../model/errors/prompt-error.js';
import type { FieldSchema } from '../../../model/schema/fields-schema.js';
import { isPlainObject } from '../../../model/values/value-text.js';
import { DotpromptReader, HandlebarsReader } from './handlebars.js';
import { JinjaReader, type Nunjucks } from './jinja.js';
import type { LanguageName } from './language-names.js';
import { LiquidReader } from './liquid.js';
import { type Mustache, MustacheReader } from './mustache.js';
import { PromptyReader } from './prompty.js';
import { PythonReader } from './python.js';
import { Reader, type ReaderInput } from './reader.js';
import { promptyFields, readSchema, withDefault } from './schema.js';
import { type Node, Unsupported } from './template.js';

/** Opens a file of one language: gives its reader, and the front matter to keep. */
export type Language = (input: Omit<ReaderInput, 'schema'>) => { reader: Reader; meta: Record<string, unknown> };

/** Imports an optional peer. The name is a variable so that no bundler or type check needs the package. */
async function peer<Module>(name: string, language: string): Promise<Module> {
  try {
    const module = await import(name);
    return module.default ?? module;
  } catch (cause) {
    if (!/MODULE_NOT_FOUND/.test((cause as NodeJS.ErrnoException).code ?? '')) throw cause;
    const problem = `Converting from ${language} needs ${name}, which is not installed.`;
    throw new PromptError('missing-dependency', problem, { fix: `Run \`npm install --save-dev ${name}\`.`, cause });
  }
}

const noFields = (): FieldSchema => ({ type: 'object', properties: {}, required: [] });

/** A language with no front matter. */
function plain(create: (input: ReaderInput) => Reader): Language {
  return (input) => ({ reader: create({ ...input, schema: noFields() }), meta: {} });
}

/** Stands in for the reader of a file that cannot be converted at all. */
class Refusal extends Reader {
  readonly functions = {};
  readonly printingNote = '';
  private readonly node: Node;

  constructor(input: Omit<ReaderInput, 'schema'>, line: number, message: string) {
    super({ ...input, schema: noFields() });
    this.node = this.problem(line, message);
  }

  read(): Node[] {
    return [this.node];
  }
}

/** A language with YAML front matter. `open` removes the keys that it converts. */
function withFrontMatter(
  open: (input: Omit<ReaderInput, 'schema'>, meta: Record<string, unknown>) => Reader,
): Language {
  return (input) => {
    const [head = '', yaml = ''] =
      /^(?:#.*\n|[ \t]*\n)*---[ \t]*\n([\s\S]*?)(?<=\n)---[ \t]*(?:\n\s*|$)/.exec(input.source) ?? [];
    // Blank lines take the place of the front matter, so that the parser's line numbers are the file's.
    const source = head ? head.replace(/[^\n]/g, '') + input.source.slice(head.length).trimEnd() : input.source;
    try {
      const value = parseYaml(yaml, { logLevel: 'error', uniqueKeys: false });
      const meta = isPlainObject(value) ? value : {};
      if ('schema' in meta) throw new Unsupported('the key `schema`, which promptree reads as the fields of the data');
      return { reader: open({ ...input, source }, meta), meta };
    } catch (error) {
      const { message, linePos } = error as Error & { linePos?: { line: number }[] };
      const reader = new Refusal(input, 1 + (linePos?.[0]?.line ?? 0), `this front matter (${message.split('\n')[0]})`);
      return { reader, meta: {} };
    }
  };
}

/** Loads the parser of a language. */
export async function loadLanguage(name: LanguageName): Promise<Language> {
  switch (name) {
    case 'python':
      return plain((input) => new PythonReader(input));
    case 'poml':
      return (input) => ({ reader: new Refusal(input, 1, "POML's markup"), meta: {} });
    case 'jinja': {
      const nunjucks = await peer<Nunjucks>('nunjucks', name);
      return plain((input) => new JinjaReader(input, nunjucks));
    }
    case 'liquid': {
      const liquid = await peer<typeof LiquidJs>('liquidjs', name);
      return plain((input) => new LiquidReader(input, liquid));
    }
    case 'mustache': {
      const mustache = await peer<Mustache>('mustache', name);
      return plain((input) => new MustacheReader(input, mustache));
    }
    case 'handlebars': {
      const handlebars = await peer<typeof import('handlebars')>('handlebars', name);
      return plain((input) => new HandlebarsReader(input, handlebars));
    }
    case 'prompty': {
      const nunjucks = await peer<Nunjucks>('nunjucks', name);
      return withFrontMatter((input, meta) => {
        if (/mustache/.test(JSON.stringify(meta.template ?? ''))) throw new Unsupported('its template is not Jinja');
        const schema = promptyFields(meta);
        delete meta.inputs;
        return new PromptyReader({ ...input, schema }, nunjucks);
      });
    }
    case 'dotprompt': {
      const handlebars = await peer<typeof import('handlebars')>('handlebars', name);
      return withFrontMatter((input, meta) => {
        const { schema: declared, default: defaults } = isPlainObject(meta.input)
          ? meta.input
          : ({} as Record<string, unknown>);
        const schema = { ...noFields(), ...(isPlainObject(declared) && readSchema(fromPicoschema(declared))) };
        const properties = schema.properties!;
        for (const [field, value] of Object.entries(defaults ?? {}))
          properties[field] = withDefault(properties[field] ?? {}, value);
        delete meta.input;
        const reader = new DotpromptReader({ ...input, schema }, handlebars);
        if (typeof declared === 'string')
          reader.notes.add(`The schema \`${declared}\` is defined in code, so the fields were inferred.`);
        return reader;
      });
    }
  }
}

/** Dotprompt's short notation as JSON Schema. A JSON Schema, which Dotprompt accepts too, stays as it is. */
function fromPicoschema(value: unknown): Record<string, unknown> {
  if (typeof value === 'string') {
    const [, type, description] = /^([^,]*)(?:, *(.*))?$/s.exec(value)!;
    if (type!.endsWith('[]')) return { type: 'array', items: fromPicoschema(type!.slice(0, -2)), description };
    return { type: type!.trim(), description };
  }
  if (!isPlainObject(value)) return {};
  if (isPlainObject(value.properties) || value.type === 'object') return value;
  const schema = { type: 'object', properties: {} as Record<string, unknown>, required: [] as string[] };
  for (const [key, inner] of Object.entries(value)) {
    const [, name, optional, kind, description] = /^([^?(]+)(\?)?(?:\((\w+)(?:, *(.*))?\))?$/s.exec(key) ?? [];
    if (!name) continue;
    const field =
      kind === 'enum'
        ? { enum: inner }
        : kind === 'array'
          ? { type: kind, items: fromPicoschema(inner) }
          : fromPicoschema(inner);
    schema.properties[name] = { ...field, ...(description && { description }) };
    if (!optional) schema.required.push(name);
  }
  return schema;
}
