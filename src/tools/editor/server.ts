import {
  CodeActionKind,
  createConnection,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
  TextDocumentSyncKind,
  TextDocuments,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Host } from '../../node/load/module-graph.js';
import { Diagnostics } from './diagnostics.js';
import { complete } from './features/complete.js';
import type { Context } from './features/context.js';
import { definition, hover } from './features/explain.js';
import { outline } from './features/outline.js';
import { OpenFiles } from './open-files.js';
import { COMMANDS, RenderFeatures } from './render/render-features.js';
import { Renders } from './render/renders.js';
import { TypeCheckers } from './types/type-checkers.js';
import { isPromptFile } from './workspace/files.js';
import { positionsOf } from './workspace/positions.js';
import { type Analysis, Workspace } from './workspace/workspace.js';

const CAPABILITIES: ServerCapabilities = {
  positionEncoding: 'utf-16',
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: ['.', '<', '/', '{', '"'] },
  hoverProvider: true,
  definitionProvider: true,
  documentSymbolProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.Source] },
  codeLensProvider: { resolveProvider: false },
  inlayHintProvider: true,
  executeCommandProvider: { commands: COMMANDS },
};

/** In milliseconds: how often the disk is looked at, and how long the other open files wait after an edit. */
const [POLL_INTERVAL, OTHERS_DELAY] = [1000, 400];

/** Serves the language server protocol on standard input and output, until the client ends it. */
export function serveLanguage(host: Host, version: string | undefined): void {
  const connection = createConnection(process.stdin, process.stdout);
  const log = (error: unknown): void => connection.console.error(String((error as Error)?.stack ?? error));
  const documents = new TextDocuments(TextDocument);
  const open = new OpenFiles();
  const workspace = new Workspace(host);
  const types = new TypeCheckers(workspace, log);
  const renders = new Renders(workspace);
  const diagnostics = new Diagnostics(workspace, types, (path, found) => {
    for (const uri of open.urisOf(path))
      void connection.sendDiagnostics({ uri, version: documents.get(uri)!.version, diagnostics: found });
  });
  let renderFeatures: RenderFeatures;
  let takesSnippets = false;

  /** Answers about an open prompt. A fault of ours goes to the log, since a client would show it at every key. */
  const about = async <Answer>(
    { uri }: TextDocumentIdentifier,
    answer: (analysis: Analysis) => Answer | Promise<Answer>,
  ) => {
    const path = open.paths.get(uri);
    try {
      return path !== undefined && isPromptFile(path) ? await answer(await workspace.analyse(path)) : null;
    } catch (error) {
      log(error);
      return null;
    }
  };
  const at = <Answer>(
    { textDocument, position }: TextDocumentPositionParams,
    answer: (context: Context) => Promise<Answer>,
  ) =>
    about(textDocument, (analysis) =>
      answer({ workspace, types, analysis, offset: positionsOf(analysis).offset(position) }),
    );
  const checkAll = (delayOf: (path: string) => number): void => {
    for (const path of open.paths.values()) diagnostics.check(path, delayOf(path)).catch(log);
  };
  const followDisk = async (): Promise<void> => {
    const changed = workspace.refresh();
    if (changed.length === 0) return;
    await types.reread(changed);
    checkAll(() => 0);
  };

  connection.onInitialize((client) => {
    renderFeatures = new RenderFeatures(connection, renders, client);
    takesSnippets = client.capabilities.textDocument?.completion?.completionItem?.snippetSupport === true;
    setInterval(followDisk, POLL_INTERVAL).unref();
    return { capabilities: CAPABILITIES, serverInfo: { name: 'promptree', ...(version && { version }) } };
  });
  connection.onShutdown(() => types.stop());

  documents.onDidChangeContent(({ document }) => {
    const edited = open.open(document.uri);
    workspace.files.buffers.set(edited, document.getText());
    if (isPromptFile(edited)) checkAll((path) => (path === edited ? 0 : OTHERS_DELAY));
    else diagnostics.check(edited, 0).catch(log);
  });
  documents.onDidSave(followDisk);
  documents.onDidClose(({ document: { uri } }) => {
    const path = open.open(uri);
    open.paths.delete(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
    if (open.urisOf(path).length > 0) return;
    workspace.files.buffers.delete(path);
    diagnostics.forget(path);
    renders.forget(path);
    checkAll(() => OTHERS_DELAY);
  });

  connection.onCompletion((where) => at(where, (context) => complete(context, takesSnippets)));
  connection.onHover((where) => at(where, hover));
  connection.onDefinition((where) => at(where, definition));
  connection.onDocumentSymbol(({ textDocument }) => about(textDocument, outline));
  connection.onCodeLens(({ textDocument }) =>
    about(textDocument, (analysis) => renderFeatures.lenses(analysis, textDocument.uri)),
  );
  connection.languages.inlayHint.on(({ textDocument, range }) =>
    about(textDocument, (analysis) => renderFeatures.hints(analysis, range)),
  );
  connection.onCodeAction(async ({ textDocument, range, context: { only } }) => {
    const { uri } = textDocument;
    const commands = await about(textDocument, (analysis) => renderFeatures.commands(analysis, uri));
    const actions = [
      ...(open.paths.has(uri) ? diagnostics.fixes(open.open(uri), uri, range) : []),
      ...(commands ?? []).map((command) => ({ title: command.title, kind: CodeActionKind.Source, command })),
    ];
    return actions.filter(({ kind }) => !only || only.includes(kind!));
  });
  connection.onExecuteCommand(({ command, arguments: [uri, caseName] = [] }) =>
    about<unknown>({ uri }, (analysis) =>
      command === 'promptree.render'
        ? renderFeatures.render(analysis, typeof caseName === 'string' ? caseName : undefined)
        : renders.cases(analysis).map(({ name }) => name),
    ),
  );

  process.on('unhandledRejection', log);
  documents.listen(connection);
  connection.listen();
}
