import { pathFrom } from '../../node/files/paths.js';
import type { Config } from '../../node/project/config.js';
import type { Setting } from './settings.js';

/** What `init` asks of each of the editor's files: that prompts get their own language, which a site's MDX does not. */
export function editorSettings({ root, prompts }: Config): [file: string, settings: Setting[]][] {
  const associations = [['*.ptest', 'yaml'], ...prompts.map((path) => [patternOf(pathFrom(root, path)), 'promptree'])];
  return [
    ['.vscode/settings.json', associations.map(([files, language]) => [['files.associations', files!], language])],
  ];
}

/** VS Code matches a pattern against the whole path, and has no escape but brackets. */
function patternOf(path: string): string {
  const literal = path.replace(/^(\.\.(\/|$))+/, '').replace(/[[*?{}]/g, '[$&]');
  if (/\.mdx?$/i.test(path)) return `**/${literal}`;
  return literal ? `**/${literal}/**/*.mdx` : '*.mdx';
}
