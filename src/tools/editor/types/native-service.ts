import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  type CompletionList,
  createMessageConnection,
  DiagnosticSeverity,
  FileChangeType,
  type FullDocumentDiagnosticReport,
  type Hover,
  type Location,
  type MarkupContent,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { TypeService } from './type-service.js';

/** Starts TypeScript 7 or later, which speaks the language server protocol itself. */
export async function startNative(typescript: string, root: string): Promise<TypeService> {
  const command = [join(typescript, 'bin/tsc'), '--lsp', '--stdio'];
  const child = spawn(process.execPath, command, { cwd: root, stdio: ['pipe', 'pipe', 'ignore'], windowsHide: true });
  const connection = createMessageConnection(child.stdout, child.stdin);
  const ended = new Promise((end) => child.on('close', end).on('error', end)).then(() => connection.dispose());
  connection.onRequest(() => null);
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri: pathToFileURL(root).href,
    locale: 'en',
    capabilities: { textDocument: { hover: { contentFormat: ['markdown'] } } },
  });
  await connection.sendNotification('initialized', {});
  const documents = new Map<string, TextDocument>();
  const ask = <Answer>(method: string, path: string, offset?: number): Promise<Answer | null> => {
    const document = documents.get(path)!;
    const place = offset === undefined ? {} : { position: document.positionAt(offset) };
    return connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: document.uri }, ...place });
  };
  return {
    ended,
    // `tsc` is a script that waits for the real program, which a signal would not reach.
    stop: () => void child.stdin.end(),
    write(path, text) {
      const uri = pathToFileURL(path).href;
      const languageId = path.endsWith('.jsx') ? 'javascriptreact' : 'typescript';
      const version = (documents.get(path)?.version ?? 0) + 1;
      documents.set(path, TextDocument.create(uri, languageId, version, text));
      return version === 1
        ? connection.sendNotification('textDocument/didOpen', { textDocument: { uri, languageId, version, text } })
        : connection.sendNotification('textDocument/didChange', {
            textDocument: { uri, version },
            contentChanges: [{ text }],
          });
    },
    reread(paths) {
      const changes = paths.map((path) => ({ uri: pathToFileURL(path).href, type: FileChangeType.Changed }));
      return connection.sendNotification('workspace/didChangeWatchedFiles', { changes });
    },
    async faults(path) {
      const document = documents.get(path)!;
      const { items = [] } = (await ask<FullDocumentDiagnosticReport>('diagnostic', path)) ?? {};
      return items
        .filter(({ severity }) => severity === DiagnosticSeverity.Error)
        .map(({ range, code, message }) => ({
          start: document.offsetAt(range.start),
          end: document.offsetAt(range.end),
          code: `TS${code}`,
          message: String(message),
        }));
    },
    describe: async (path, offset) => ((await ask<Hover>('hover', path, offset))?.contents as MarkupContent)?.value,
    async definitions(path, offset) {
      const found = [(await ask<Location | Location[]>('definition', path, offset)) ?? []].flat();
      return found.flatMap(({ uri, range }) => (uri.startsWith('file:') ? { path: fileURLToPath(uri), ...range } : []));
    },
    async members(path, offset) {
      const { items = [] } = (await ask<CompletionList>('completion', path, offset)) ?? {};
      // In a JavaScript file, every other word of the file is offered too, as text.
      return items.flatMap(({ label, kind = 1 }) => (kind === 1 ? [] : { label: label.replace(/\?$/, ''), kind }));
    },
  };
}
