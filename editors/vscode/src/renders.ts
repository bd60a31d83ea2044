import { basename } from 'node:path';
import { EventEmitter, languages, type TextDocumentContentProvider, Uri, ViewColumn, window, workspace } from 'vscode';
import type { Rendered } from '../../../src/tools/editor/render/protocol.js';
import type { Servers } from './servers.js';

/** The scheme of the documents that show a render. */
export const SCHEME = 'promptree-render';

/** Renders prompts, and shows the text in a read-only document beside the file. */
export class Renders implements TextDocumentContentProvider {
  private readonly servers: Servers;
  private readonly texts = new Map<string, string>();
  private readonly changed = new EventEmitter<Uri>();
  readonly onDidChange = this.changed.event;

  constructor(servers: Servers) {
    this.servers = servers;
  }

  provideTextDocumentContent(uri: Uri): string {
    return this.texts.get(uri.toString()) ?? '';
  }

  /** Renders a prompt with a case. With none named, it asks which if there are several. */
  async render(uri: Uri, caseName?: string): Promise<void> {
    const client = await this.servers.clientFor(await workspace.openTextDocument(uri));
    if (!client) throw new Error('Rendering needs a trusted workspace in which promptree is installed.');
    const ask = <Answer>(command: string, ...rest: string[]): Promise<Answer> =>
      client.sendRequest('workspace/executeCommand', { command, arguments: [uri.toString(), ...rest] });
    const names = caseName === undefined ? await ask<string[]>('promptree.cases') : [caseName];
    const name = names.length > 1 ? await window.showQuickPick(names, { title: 'Render with' }) : names[0];
    if (name === undefined) return;
    // The server reports a render that fails.
    const rendered = await ask<Rendered | null>('promptree.render', name);
    if (!rendered) return;
    const shown = Uri.from({ scheme: SCHEME, path: `/${basename(uri.fsPath)} (rendered)`, query: uri.path });
    this.texts.set(shown.toString(), rendered.text);
    this.changed.fire(shown);
    const document = await languages.setTextDocumentLanguage(await workspace.openTextDocument(shown), 'markdown');
    await window.showTextDocument(document, { viewColumn: ViewColumn.Beside, preserveFocus: true, preview: false });
  }
}
