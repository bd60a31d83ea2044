import type { Config } from '../../node/project/config.js';
import type { Setting } from './settings.js';

/** What `init` asks of each of the editor's files. */
export function editorSettings(_config: Config): [file: string, settings: Setting[]][] {
  return [
    ['.vscode/settings.json', [[['files.associations', '*.ptest'], 'yaml']]],
    ['.vscode/extensions.json', [[['recommendations'], ['unifiedjs.vscode-mdx']]]],
  ];
}
