import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { PromptTemplate } from '../../engine/prompt/create-prompt.js';
import { promptRegistry } from '../../engine/prompt/registry.js';
import type { PromptOptions } from '../../model/options/options.js';
import type { Host } from '../../node/load/module-graph.js';
import { promptOf } from '../../node/load/prompt-of.js';
import { entriesOf, loadCatalog } from '../../node/project/catalog.js';
import { TOKENIZERS } from '../../node/project/config.js';
import { type Overrides, Project } from '../../node/project/project.js';

/** The flags of every command that renders one prompt. */
export interface RenderFlags extends Overrides {
  set?: string[];
}

/** Reads a flag's value as a whole number. */
export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

/** Gathers the values of a flag that may be repeated. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** The flag that names a module of shared components. */
export function componentsFlag(): Option {
  return new Option('--components <module>', 'a module whose exports the prompts may use');
}

/** The flag that names a tokenizer. */
export function tokenizerFlag(): Option {
  return new Option('--tokenizer <name>', 'count exactly; needs gpt-tokenizer').choices(TOKENIZERS);
}

/** The flag that names one set of data. */
export function dataFlag(): Option {
  return new Option('--data <file>', 'a JSON or YAML file, or - for standard input');
}

/** Gives a command the prompt's argument and the `RenderFlags`. */
export function withRenderFlags(command: Command): Command {
  return command
    .argument('<file>', "an .mdx or .md file, a .tsx module with a default export, or a prompt's name")
    .option('--set <key=value>', 'set one value; may be repeated', repeated)
    .addOption(new Option('--format <format>', 'how sections print').choices(['xml', 'markdown', 'text', 'banner']))
    .addOption(componentsFlag())
    .option('--max-tokens <count>', 'drop content by priority until the prompt fits', wholeNumber)
    .addOption(tokenizerFlag());
}

/** Loads the prompt that a command names, and the options that its flags and the config file give. */
export async function openPrompt(
  host: Host,
  file: string,
  flags: RenderFlags,
): Promise<{ prompt: PromptTemplate; options: PromptOptions }> {
  const project = await Project.open(host, flags);
  const path = resolve(file);
  const isName = !/[./\\]/.test(file) && !existsSync(path) && project.config.prompts.some(existsSync);
  const named = async (): Promise<PromptTemplate> => {
    const entries = entriesOf(await loadCatalog(project.graph, project.find().prompts));
    return promptRegistry(entries.map(({ prompt }) => prompt)).get(file);
  };
  const prompt = isName ? await named() : promptOf(await project.graph.file(path).ready, path);
  return { prompt, options: await project.options() };
}
