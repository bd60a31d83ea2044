import { nameFromPath } from '../../../compile/compile.js';
import { readFrontMatter } from '../../../compile/front-matter.js';
import { nameFromTitle } from '../../../compile/prompt-name.js';
import { Source } from '../../../compile/source.js';
import type { PromptError } from '../../../model/errors/prompt-error.js';
import { Names } from '../../../node/project/catalog.js';
import { type Finding, finding } from '../../check/finding.js';
import type { Analysis, Workspace } from './workspace.js';

type Meta = Record<string, unknown>;

/** The name that a prompt file has. */
export function nameOf(path: string, meta: Meta): string {
  return nameFromTitle(meta.name) ?? nameFromPath(path);
}

/** Finds a name or a group that is not valid, or that another saved prompt has taken. It reads only front matter. */
export async function checkName({ path, document, settings }: Analysis, workspace: Workspace): Promise<Finding[]> {
  const { prompts } = workspace.find(settings.config.prompts);
  if (!prompts.includes(path)) return [];
  const names = new Names();
  const faultOf = (file: string, meta: Meta): PromptError | undefined => {
    try {
      names.add({ path: file, prompt: { name: nameOf(file, meta), meta } });
      return undefined;
    } catch (error) {
      return error as PromptError;
    }
  };
  for (const other of prompts) {
    if (other === path || !/\.mdx?$/i.test(other)) continue;
    faultOf(other, await workspace.remember(`meta ${other}`, () => metaOf(other, workspace)));
  }
  const { source, frontMatter } = document;
  const fault = faultOf(path, frontMatter.meta);
  if (!fault) return [];
  const isGroup =
    fault.problem.startsWith('The group') || (!('name' in frontMatter.meta) && 'group' in frontMatter.meta);
  const start = frontMatter.offsetOf([isGroup ? 'group' : 'name']);
  const place = { start, end: start + source.match(/.*/y, start)![0].length };
  return [finding(source.site(place), fault.code, fault.problem, fault.fix ?? '')];
}

async function metaOf(path: string, { files }: Workspace): Promise<Meta> {
  files.watch(path);
  const source = new Source(path, files.text(path) ?? '');
  source.faults = [];
  return (await readFrontMatter(source)).meta;
}
