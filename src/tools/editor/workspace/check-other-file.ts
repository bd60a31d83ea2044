import { basename, dirname } from 'node:path';
import { CONFIG_FILE, parseConfig } from '../../../node/project/config.js';
import { checkScript } from '../../check/check-script.js';
import { type Finding, fromError } from '../../check/finding.js';
import { unignoredWarnings } from '../../check/ignore.js';
import { readTestFile } from '../../ptest/read-ptest.js';
import type { Workspace } from './workspace.js';

/** What `check` finds in the text of a `.ptest` file, the config file, or a `.tsx` file that prompts use. */
export async function checkOtherFile(path: string, text: string, workspace: Workspace): Promise<Finding[]> {
  if (/\.[jt]sx$/.test(path)) return (await isForPrompts(path, workspace)) ? checkScript(path, text).findings : [];
  try {
    if (/\.ptest$/i.test(path)) return unignoredWarnings(readTestFile(path, text).source, []);
    if (basename(path) === CONFIG_FILE) await parseConfig(path, text);
    return [];
  } catch (error) {
    return [fromError(error, path)];
  }
}

/** The JSX of an application's own pages is none of our business. */
async function isForPrompts(script: string, workspace: Workspace): Promise<boolean> {
  const { config } = await workspace.settingsOf(dirname(script));
  const { prompts, partials } = workspace.find(config.prompts);
  const starts = [...prompts, ...partials, config.components ?? []].flat();
  return (await workspace.reachedFrom(starts)).includes(script);
}
