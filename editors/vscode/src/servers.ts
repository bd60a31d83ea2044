import { type TextDocument, window, workspace } from 'vscode';
import { LanguageClient, type Middleware, TransportKind } from 'vscode-languageclient/node';
import { type Installation, installationFor } from './installation.js';

/** Whether a document is one that the server reads: a prompt, a test, the config, or JSX that a prompt may use. */
function isOurs({ uri, languageId }: TextDocument): boolean {
  return (
    uri.scheme === 'file' &&
    (languageId === 'promptree' || /\.(ptest|[jt]sx)$|\/promptree\.config\.json$/.test(uri.path))
  );
}

/** One `promptree lsp` for each installed copy, started when a file first needs it. */
export class Servers {
  private readonly clients = new Map<string, Promise<LanguageClient>>();
  private hasWarned = false;

  /** The client for a document. None is started in a workspace that is not trusted, as the server is its code. */
  clientFor(document: TextDocument): Promise<LanguageClient> | undefined {
    if (!workspace.isTrusted || !isOurs(document)) return undefined;
    const installation = installationFor(document.uri.fsPath);
    if (!installation) {
      if (!this.hasWarned && document.languageId === 'promptree') {
        this.hasWarned = true;
        void window.showWarningMessage('Run `npm install promptree` in this project, and then "promptree: Restart".');
      }
      return undefined;
    }
    if (!this.clients.has(installation.folder)) this.clients.set(installation.folder, start(installation));
    return this.clients.get(installation.folder);
  }

  /** Starts the servers that the open documents need. */
  startAll(): void {
    for (const document of workspace.textDocuments) void this.clientFor(document);
  }

  async stopAll(): Promise<void> {
    const clients = [...this.clients.values()];
    this.clients.clear();
    this.hasWarned = false;
    await Promise.allSettled(clients.map(async (client) => (await client).dispose()));
  }
}

async function start({ folder, cli }: Installation): Promise<LanguageClient> {
  // A folder may hold another copy, whose files are not this server's. It answers only for files that it has been sent.
  const ifOwn = async <Event>(document: TextDocument, event: Event, next: (event: Event) => Promise<void>) =>
    installationFor(document.uri.fsPath)?.folder === folder ? next(event) : undefined;
  const middleware: Middleware = { didOpen: (document, next) => ifOwn(document, document, next) };
  const client = new LanguageClient(
    'promptree',
    { module: cli, args: ['lsp'], transport: TransportKind.stdio, options: { cwd: folder } },
    {
      documentSelector: [
        { scheme: 'file', language: 'promptree' },
        { scheme: 'file', pattern: '**/{*.ptest,*.tsx,*.jsx,promptree.config.json}' },
      ],
      initializationOptions: { clientRenders: true },
      middleware,
    },
  );
  await client.start();
  return client;
}
