import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';

/** Starts `promptree lsp` in a folder, and talks to it as an editor would. A `‸` in a text is the cursor. */
export async function startLanguageServer(cli, folder, capabilities = {}) {
  const child = spawn(process.execPath, [cli, 'lsp', '--stdio'], { cwd: folder, stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createMessageConnection(child.stdout, child.stdin);
  const documents = new Map();
  const reports = new Map();
  const listeners = new Set();
  /** All else that the server sent, as [method, parameters]. */
  const heard = [];
  connection.onNotification((method, given) => {
    if (method !== 'textDocument/publishDiagnostics') return void heard.push([method, given]);
    reports.set(given.uri, given);
    for (const listener of listeners) listener();
  });
  connection.onRequest((method, given) => heard.push([method, given]) && null);
  // This fails the requests that are waiting, which would otherwise wait for ever.
  connection.onClose(() => connection.dispose());
  connection.listen();
  await connection.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities });
  await connection.sendNotification('initialized', {});
  const uriOf = (name) => pathToFileURL(join(folder, name)).href;

  const client = {
    child,
    connection,
    heard,
    uriOf,
    /** Opens a file with a text, or changes it, and returns its document and cursor as a request takes them. */
    write(name, marked) {
      const uri = uriOf(name);
      const text = marked.replace('‸', '');
      const version = (documents.get(uri)?.version ?? 0) + 1;
      documents.set(uri, TextDocument.create(uri, 'promptree', version, text));
      if (version > 1)
        connection.sendNotification('textDocument/didChange', {
          textDocument: { uri, version },
          contentChanges: [{ text }],
        });
      else
        connection.sendNotification('textDocument/didOpen', {
          textDocument: { uri, languageId: 'promptree', version, text },
        });
      return { textDocument: { uri }, position: documents.get(uri).positionAt(Math.max(0, marked.indexOf('‸'))) };
    },
    ask: (method, name, marked, more) =>
      connection.sendRequest(`textDocument/${method}`, { ...client.write(name, marked), ...more }),
    command: (command, name, ...rest) =>
      connection.sendRequest('workspace/executeCommand', { command, arguments: [uriOf(name), ...rest] }),
    /** The first diagnostics of a file's latest text that satisfy a test, each with the text that it covers. */
    diagnostics: (name, isAwaited = () => true) =>
      new Promise((resolve, reject) => {
        const document = documents.get(uriOf(name));
        const timer = setTimeout(() => reject(new Error(`Still ${JSON.stringify(reports.get(document.uri))}`)), 45_000);
        const look = () => {
          const report = reports.get(document.uri);
          if (report?.version !== document.version) return;
          const found = report.diagnostics.map((one) => ({ ...one, text: document.getText(one.range) }));
          if (!isAwaited(found)) return;
          listeners.delete(look);
          clearTimeout(timer);
          resolve(found);
        };
        listeners.add(look);
        look();
      }),
    /** A file's text after some edits. */
    edited: (name, edits) => TextDocument.applyEdits(documents.get(uriOf(name)), edits),
    async stop() {
      await connection.sendRequest('shutdown');
      await Promise.all([once(child, 'exit'), connection.sendNotification('exit')]);
    },
  };
  return client;
}
