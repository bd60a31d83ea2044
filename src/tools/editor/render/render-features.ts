import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  type CodeLens,
  type Command,
  type Connection,
  type InitializeParams,
  type InlayHint,
  MessageType,
  type Range,
} from 'vscode-languageserver';
import { positionsOf } from '../workspace/positions.js';
import type { Analysis } from '../workspace/workspace.js';
import type { ClientOptions, Rendered } from './protocol.js';
import type { Renders } from './renders.js';

/** The commands that the server carries out. */
export const COMMANDS = ['promptree.render', 'promptree.cases'];

/** More would not fit on a line. The rest are among the code actions. */
const MAX_LENSES = 4;

/** A table can make thousands of cases. `promptree.cases` lists them all. */
const MAX_COMMANDS = 30;

/** Answers for all that has to do with renders: the commands, the code lenses that call them, and the token counts. */
export class RenderFeatures {
  private readonly connection: Connection;
  private readonly renders: Renders;
  private readonly client: InitializeParams;
  private folder: string | undefined;

  constructor(connection: Connection, renders: Renders, client: InitializeParams) {
    this.connection = connection;
    this.renders = renders;
    this.client = client;
  }

  /** A command for each case. */
  commands(analysis: Analysis, uri: string): Command[] {
    return this.renders
      .cases(analysis)
      .slice(0, MAX_COMMANDS)
      .map(({ name, total }) => ({
        title: `Render: ${name}${total ? ` (${total})` : ''}`,
        command: this.clientRenders ? 'promptree.renderCase' : 'promptree.render',
        arguments: [uri, name],
      }));
  }

  /** The commands above the first line, and for a client with no inlay hints, the counts above the sections. */
  lenses(analysis: Analysis, uri: string): CodeLens[] {
    const positions = positionsOf(analysis);
    const commands = this.commands(analysis, uri).slice(0, MAX_LENSES);
    const counts = this.client.capabilities.textDocument?.inlayHint ? [] : this.renders.counts(analysis);
    return [
      ...commands.map((command) => ({ range: positions.range({ start: 0, end: 0 }), command })),
      ...counts.map(({ section, label }) => ({
        range: positions.range(section.head),
        command: { ...commands[0]!, title: label, arguments: [uri] },
      })),
    ];
  }

  /** The counts in a range, each at the end of the line on which its section's tag ends. */
  hints(analysis: Analysis, { start, end }: Range): InlayHint[] {
    const { source } = analysis.document;
    const positions = positionsOf(analysis);
    return this.renders.counts(analysis).flatMap(({ section: { head }, label }) => {
      const position = positions.position(head.end + source.match(/[^\n]*/y, head.end)![0].length);
      return start.line <= position.line && position.line <= end.line ? { position, label, paddingLeft: true } : [];
    });
  }

  /** Renders, and shows the text if the client can show a file. A render that fails is shown as a message. */
  async render(analysis: Analysis, caseName: string | undefined): Promise<Rendered | null> {
    const { connection } = this;
    const { workspace, window } = this.client.capabilities;
    const say = (type: MessageType, message: string) =>
      connection.sendNotification('window/showMessage', { type, message });
    let rendered: Rendered;
    try {
      rendered = await this.renders.render(analysis, caseName);
    } catch (error) {
      await say(MessageType.Error, (error as Error).message);
      return null;
    }
    const warnings = [...new Set(rendered.warnings)].filter((warning) => !warning.includes('`tokenizer`'));
    if (warnings.length > 0) await say(MessageType.Warning, warnings.join('\n'));
    // The client may wait for our answer before it gives its own.
    const tell = (method: string, given?: object): void =>
      void (given ? connection.sendRequest(method, given) : connection.sendRequest(method)).catch(() => {});
    if (workspace?.codeLens?.refreshSupport) tell('workspace/codeLens/refresh');
    if (workspace?.inlayHint?.refreshSupport) tell('workspace/inlayHint/refresh');
    if (window?.showDocument?.support && !this.clientRenders)
      tell('window/showDocument', { uri: this.save(analysis.path, rendered.text) });
    return rendered;
  }

  private get clientRenders(): boolean {
    return (this.client.initializationOptions as ClientOptions | undefined)?.clientRenders === true;
  }

  /** Writes a render to a file that only this user can read, and that goes when the server does. */
  private save(prompt: string, text: string): string {
    if (this.folder === undefined) {
      const folder = mkdtempSync(join(tmpdir(), 'promptree-render-'));
      process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
      this.folder = folder;
    }
    const path = join(this.folder, `${basename(prompt)}.txt`);
    writeFileSync(path, text);
    return pathToFileURL(path).href;
  }
}
