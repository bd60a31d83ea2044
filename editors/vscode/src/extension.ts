import { commands, type ExtensionContext, Uri, window, workspace } from 'vscode';
import { Previews } from './previews.js';
import { Renders, SCHEME } from './renders.js';
import { Servers } from './servers.js';

const servers = new Servers();

/** What VS Code calls when a prompt is opened, or the workspace has a config file. */
export function activate({ subscriptions }: ExtensionContext): void {
  const renders = new Renders(servers);
  const previews = new Previews();
  subscriptions.push(
    previews,
    workspace.registerTextDocumentContentProvider(SCHEME, renders),
    workspace.onDidOpenTextDocument((document) => servers.clientFor(document)),
    workspace.onDidGrantWorkspaceTrust(() => servers.startAll()),
    commands.registerCommand('promptree.renderCase', (file?: Uri | string, name?: unknown) =>
      renders.render(promptOf(file), typeof name === 'string' ? name : undefined),
    ),
    commands.registerCommand('promptree.preview', (file?: Uri) => previews.open(promptOf(file))),
    commands.registerCommand('promptree.restart', async () => {
      await servers.stopAll();
      servers.startAll();
    }),
  );
  servers.startAll();
}

/** What VS Code calls when the window closes. */
export function deactivate(): Promise<void> {
  return servers.stopAll();
}

/** A menu gives a command its file, a code lens gives its URI as text, and the palette gives nothing. */
function promptOf(given: Uri | string | undefined): Uri {
  const uri = typeof given === 'string' ? Uri.parse(given) : (given ?? window.activeTextEditor?.document.uri);
  if (!uri) throw new Error('Open a prompt first.');
  return uri;
}
