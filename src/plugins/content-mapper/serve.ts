import { createHash } from 'node:crypto';
import { dirname, join, resolve } from 'node:path';
import { createMessageConnection } from 'vscode-languageserver/node';
import { pathFrom } from '../../node/files/paths.js';
import type { Host } from '../../node/load/module-graph.js';
import { CONFIG_FILE } from '../../node/project/config.js';
import { isRouteFile } from '../../node/project/route-files.js';
import { Workspace } from '../../tools/editor/workspace/workspace.js';
import { includeOf, isPrompt } from '../project.js';
import { mapOtherFile, mapPrompt } from './transform.js';

interface OpenProject {
  configFileName: string;
  compilerOptions: { jsx?: unknown };
}

/** Answers TypeScript as a content mapper, on standard input and output. It runs no code of the project. */
export function serveContentMapper(host: Host): void {
  const workspace = new Workspace(host);
  const connection = createMessageConnection(process.stdin, process.stdout);

  connection.onRequest('initialize', () => ({ positionEncoding: 'utf-16', diagnosticSource: 'promptree' }));

  connection.onRequest('openProject', async ({ configFileName, compilerOptions }: OpenProject) => {
    workspace.refresh();
    const { config, shared, fault } = await workspace.settingsOf(resolve(dirname(configFileName)));
    const problems = [
      ...(fault ? [(fault as Error).message] : []),
      ...(compilerOptions.jsx ? [] : ['Prompts need the compiler option `jsx`. Set it, as in "jsx": "react-jsx".']),
    ];
    const scripts = await workspace.reachedFrom([config.components ?? []].flat());
    return {
      configIdentity: createHash('sha256')
        .update(JSON.stringify([config.prompts, config.components, [...shared.keys()]]))
        .digest('hex'),
      watchedFiles: [join(config.root, CONFIG_FILE), ...scripts],
      optionDiagnostics: problems.map((messageText) => ({ path: [], messageText, code: 1 })),
    };
  });

  connection.onRequest('transform', async ({ fileName, content }: { fileName: string; content: string }) => {
    const path = resolve(fileName);
    const { root, prompts } = (await workspace.settingsOf(dirname(path))).config;
    const isInFolder =
      prompts.some((folder) => !/^(\.\.\/|\/|\w:)/.test(pathFrom(folder, path))) && !isRouteFile(path, root);
    if (!isInFolder && !isPrompt({ root, include: includeOf() }, path)) return mapOtherFile();
    return mapPrompt(await workspace.analyseText(path, content));
  });

  connection.onRequest('closeProject', () => null);
  connection.onClose(() => process.exit());
  connection.listen();
}
