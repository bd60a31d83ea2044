import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { MAX_SOURCE_SIZE, Source } from '../../compile/source.js';
import { checkOptions } from '../../engine/render/check-options.js';
import { locate, PromptError } from '../../model/errors/prompt-error.js';
import type { PromptOptions } from '../../model/options/options.js';
import type { FieldSchema } from '../../model/schema/fields-schema.js';
import { readText } from '../files/read-text.js';
import { RecordReader } from '../files/record-reader.js';

/** The name of the config file. */
export const CONFIG_FILE = 'promptree.config.json';

/** The tokenizers that a command or a config file can name. */
export const TOKENIZERS = ['o200k_base', 'cl100k_base'] as const;

/** The render options that can be written as data. */
export interface Defaults extends Pick<PromptOptions, 'format' | 'indent' | 'escape' | 'strict' | 'maxTokens'> {
  tokenizer?: (typeof TOKENIZERS)[number] | undefined;
}

/** A project's settings, with its paths made absolute. */
export interface Config {
  /** The folder of the config file; without one, that of the nearest package.json, or the working folder. */
  root: string;
  file: string | undefined;
  prompts: string[];
  /** A module whose exports every prompt may use. */
  components: string | undefined;
  /** A module that exports the options for standard MDX. With one, every prompt is compiled as that. */
  mdx?: string | undefined;
  /** Where `generate` writes. */
  out: string | undefined;
  /** The files and folders whose scripts `generate` imports from where they are, and does not copy. */
  external?: string[] | undefined;
  defaults: Defaults;
}

const FIELDS: Record<string, FieldSchema> = {
  $schema: { type: 'string' },
  prompts: { type: 'array', items: { type: 'string' } },
  components: { type: 'string' },
  mdx: { type: 'string' },
  out: { type: 'string' },
  external: { type: 'array', items: { type: 'string' } },
  format: { type: 'string' },
  indent: {},
  escape: { type: 'string' },
  strict: { type: 'boolean' },
  maxTokens: { type: 'number' },
  tokenizer: { type: 'string', enum: [...TOKENIZERS] },
};

/** Reads the config file in a folder or above it, as far as the nearest package.json. It need not exist. */
export async function readConfig(from: string = process.cwd()): Promise<Config> {
  const root = findRoot(from);
  const file = join(root, CONFIG_FILE);
  const found = existsSync(file);
  const { prompts = ['prompts'], components, mdx, out, external, ...defaults } = found ? await parseConfig(file) : {};
  return {
    root,
    file: found ? file : undefined,
    prompts: prompts.map((folder) => resolve(root, folder)),
    components: components && resolve(root, components),
    mdx: mdx && resolve(root, mdx),
    out: out && resolve(root, out),
    external: external?.map((path) => resolve(root, path)),
    defaults,
  };
}

/** The config file that holds in a folder, if there is one and it may have the key `mdx`. It reports no fault. */
export function configWithMdx(from: string): string | undefined {
  try {
    const file = join(findRoot(from), CONFIG_FILE);
    return existsSync(file) && readText(file, MAX_SOURCE_SIZE).includes('"mdx"') ? file : undefined;
  } catch {
    // A bundler has no other use for the file. The command line says what is wrong with it.
    return undefined;
  }
}

function findRoot(from: string): string {
  for (let folder = resolve(from); ; folder = dirname(folder)) {
    if (existsSync(join(folder, CONFIG_FILE))) return folder;
    for (const ending of ['ts', 'js', 'mjs', 'yaml', 'yml']) {
      const other = join(folder, `promptree.config.${ending}`);
      const fix = `Put its settings in ${CONFIG_FILE}, which may have comments.`;
      if (existsSync(other)) throw new PromptError('invalid-option', `${other} is not a kind of config file.`, { fix });
    }
    if (existsSync(join(folder, 'package.json'))) return folder;
    if (dirname(folder) === folder) return resolve(from);
  }
}

/** Reads a config file, or the unsaved text of one. */
export async function parseConfig(
  file: string,
  text = readText(file, MAX_SOURCE_SIZE),
): Promise<Defaults & { prompts?: string[]; components?: string; mdx?: string; out?: string; external?: string[] }> {
  const { parseJsonc } = await import('../files/parse-jsonc.js');
  const source = new Source(file, text);
  const { value, offsetOf } = parseJsonc(source, 'invalid-option');
  const reader = new RecordReader(source, 'invalid-option', offsetOf);
  if (typeof value?.prompts === 'string') value.prompts = [value.prompts];
  // It only tells an editor where the file's JSON Schema is.
  const { $schema: _schema, ...config } = reader.read<Defaults & { $schema?: string }>(value, [], FIELDS);
  for (const name of ['format', 'indent', 'escape', 'maxTokens'] as const) {
    try {
      checkOptions({ [name]: config[name] });
    } catch (error) {
      throw locate(error, reader.site([name]));
    }
  }
  return config;
}
