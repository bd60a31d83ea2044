import { statSync } from 'node:fs';
import { basename, dirname, extname, join, relative, resolve } from 'node:path';
import { MAX_SOURCE_SIZE } from '../../../compile/source.js';
import { readText } from '../../../node/files/read-text.js';
import type { Converted } from '../text/convert-text.js';
import type { LanguageName } from './language-names.js';
import { type Language, loadLanguage } from './languages.js';
import { groupMessages } from './messages.js';
import type { Partial, Reader } from './reader.js';
import { type Node, type Problem, Unsupported } from './template.js';
import { writeFile } from './write-file.js';

/** A template or one of its partials, as an `.mdx` file. */
export interface ConvertedTemplate extends Converted {
  /** The path of the original. */
  from: string;
  /** The name of a partial's file, which the template imports it by. */
  fileName?: string | undefined;
  problems: Problem[];
  /** A note that holds for most templates, which a command prints only once. */
  generalNote?: string | undefined;
}

/** How to convert a template. */
export interface TemplateOptions {
  /** The names of the components that the prompt can use without importing them. */
  components: ReadonlySet<string>;
  /** Whether Jinja ran with `trim_blocks` and `lstrip_blocks`. */
  trimBlocks?: boolean | undefined;
}

interface Read {
  from: string;
  fileName: string | undefined;
  reader: Reader;
  meta: Record<string, unknown>;
  nodes: Node[];
}

/** Converts a template. The result lists the template first, and then the partials that it includes. */
export async function convertTemplate(
  path: string,
  text: string,
  language: LanguageName,
  options: TemplateOptions,
): Promise<ConvertedTemplate[]> {
  const files = new TemplateFiles(await loadLanguage(language), path, options);
  files.read(path, text, undefined);
  const results: ConvertedTemplate[] = [];
  for (const { from, fileName, reader, meta, nodes } of files.all.toReversed()) {
    const written = await writeFile(reader, nodes, meta, options.components);
    const distinct = new Map(reader.problems.map((one) => [`${one.line} ${one.message}`, one]));
    const problems = [...distinct.values()].sort((a, b) => a.line - b.line);
    results.push({ ...written, from, fileName, fields: fieldsOf(reader), problems });
  }
  return results;
}

const fieldsOf = (reader: Reader): string[] => Object.keys(reader.input.schema.properties ?? {});

/** Reads a template and, once each, the partials that it reaches. */
class TemplateFiles {
  readonly all: Read[] = [];
  private readonly language: Language;
  private readonly root: string;
  private readonly trimBlocks: boolean;
  private readonly takenNames: Set<string>;
  /** The partials by path. A partial that is still being read has no value. */
  private readonly partials = new Map<string, Partial | undefined>();

  constructor(language: Language, root: string, { components, trimBlocks = false }: TemplateOptions) {
    this.trimBlocks = trimBlocks;
    this.language = language;
    this.root = root;
    this.takenNames = new Set([...components, 'Object', 'Array', 'Math', 'Number', 'String', 'Boolean', 'Intl']);
  }

  read(from: string, text: string, fileName: string | undefined): Read {
    const source = text.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
    const partial = (name: string): Partial => this.partial(name, from);
    const { reader, meta } = this.language({
      source,
      isPartial: fileName !== undefined,
      trimBlocks: this.trimBlocks,
      partial,
    });
    const nodes = groupMessages(reader, reader.readAll());
    // The first lines of a prompt never print if they are blank.
    if (!fileName && nodes[0]?.kind === 'text') nodes[0] = { kind: 'text', text: nodes[0].text.replace(/^\n+/, '') };
    const read = { from, fileName, reader, meta, nodes };
    this.all.push(read);
    return read;
  }

  private partial(name: string, includer: string): Partial {
    const path = this.find(name, includer);
    if (!this.partials.has(path)) {
      this.partials.set(path, undefined);
      const stem = name
        .replace(extname(path), '')
        .replace(/[^\p{L}\p{N}]+/gu, '-')
        .replace(/^-|-$/g, '');
      const pascal = stem.replace(/(?:^|-)(.)/g, (_, letter) => letter.toUpperCase()).replace(/\W/g, '');
      let component = /^[A-Z]/.test(pascal) ? pascal : `Partial${pascal}`;
      while (this.takenNames.has(component)) component += 'Partial';
      this.takenNames.add(component);
      const fileName = `_${stem}.mdx`;
      const { reader, nodes } = this.read(path, readText(path, MAX_SOURCE_SIZE), fileName);
      this.partials.set(path, { component, specifier: `./${fileName}`, fields: fieldsOf(reader), nodes });
    }
    const partial = this.partials.get(path);
    if (!partial) throw new Unsupported(`the partial \`${name}\`, which includes itself`);
    return partial;
  }

  /** Looks beside the including file, in `partials`, and in the template's folder and the three above it. */
  private find(name: string, includer: string): string {
    const top = dirname(this.root);
    const near = [dirname(includer), top, join(top, 'partials')];
    const extension = extname(this.root);
    const names = [name, name + extension, join(dirname(name), `_${basename(name)}${extension}`)];
    const found = [...near, ...['..', '../..', '../../..'].map((up) => join(top, up))]
      .flatMap((folder) => names.map((one) => resolve(folder, one)))
      // From outside its folder a template may include only other templates, so that no secret is copied into a prompt.
      .filter((path) => !relative(top, path).startsWith('..') || (extension !== '' && extname(path) === extension))
      .find(isFile);
    if (!found) throw new Unsupported(`the partial \`${name}\`, whose file was not found`);
    return found;
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
