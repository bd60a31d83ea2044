import { spawn } from 'node:child_process';
import { join, normalize } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { CompletionItemKind, type Position, StreamMessageReader } from 'vscode-languageserver/node';
import type { TypeService } from './type-service.js';

/** A place as tsserver counts, from 1. */
interface Place {
  line: number;
  offset: number;
}

interface Response {
  request_seq?: number;
  body?: unknown;
}

interface Diagnostic {
  start: number;
  length: number;
  code: number;
  category: string;
  message: string;
}

/** Starts the `tsserver` of TypeScript 5 or 6. It watches the disk by itself. */
export function startTsserver(typescript: string, root: string): TypeService {
  const flags = ['--disableAutomaticTypingAcquisition', '--suppressDiagnosticEvents', '--locale', 'en'];
  const command = [join(typescript, 'lib/tsserver.js'), ...flags];
  const child = spawn(process.execPath, command, { cwd: root, stdio: ['pipe', 'pipe', 'ignore'], windowsHide: true });
  const ended = new Promise((end) => child.on('close', end).on('error', end));
  const waiting = new Map<number, { resolve(body: unknown): void; reject(error: Error): void }>();
  const failWaiting = (): void => {
    for (const { reject } of waiting.values()) reject(new Error('tsserver has ended.'));
  };
  void ended.then(failWaiting);
  child.stdin.on('error', failWaiting);
  new StreamMessageReader(child.stdout).listen((message) => {
    const { request_seq: seq = -1, body } = message as Response;
    waiting.get(seq)?.resolve(body);
    waiting.delete(seq);
  });
  let count = 0;
  /** The answer is missing where tsserver has nothing to say. */
  const ask = <Body>(name: string, given: object): Promise<Body | undefined> =>
    new Promise((resolve, reject) => {
      waiting.set(++count, { resolve: resolve as (body: unknown) => void, reject });
      // It reads a request as one line, and newer versions of Node end a line at these two as well.
      const request = JSON.stringify({ seq: count, type: 'request', command: name, arguments: given });
      const line = request.replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029');
      child.stdin.write(`${line}\n`, (error) => error && reject(error));
    });
  const toPosition = ({ line, offset }: Place): Position => ({ line: line - 1, character: offset - 1 });
  return {
    ended,
    stop: () => void child.kill(),
    write: async (file, fileContent) => void (await ask('updateOpen', { openFiles: [{ file, fileContent }] })),
    // Its own watchers must hear of the change before it is asked again.
    reread: () => pause(250),
    async faults(file) {
      const kinds = ['syntacticDiagnosticsSync', 'semanticDiagnosticsSync'];
      const found = await Promise.all(
        kinds.map((kind) => ask<Diagnostic[]>(kind, { file, includeLinePosition: true })),
      );
      return found
        .flatMap((some) => some ?? [])
        .filter(({ category }) => category === 'error')
        .map(({ start, length, code, message }) => ({ start, end: start + length, code: `TS${code}`, message }));
    },
    async describe(file, position) {
      const info = await ask<{ displayString: string; documentation: string }>('quickinfo', { file, position });
      return info?.displayString && `\`\`\`typescript\n${info.displayString}\n\`\`\`\n${info.documentation}`;
    },
    async definitions(file, position) {
      const found = await ask<{ file: string; start: Place; end: Place }[]>('definition', { file, position });
      return (found ?? []).map((one) => ({
        path: normalize(one.file),
        start: toPosition(one.start),
        end: toPosition(one.end),
      }));
    },
    async members(file, position) {
      const found = await ask<{ entries: { name: string; kind: string }[] }>('completionInfo', { file, position });
      // In a JavaScript file, every other word of the file is offered too, as a warning.
      return (found?.entries ?? [])
        .filter(({ kind }) => kind !== 'warning')
        .map(({ name, kind }) => ({
          label: name,
          kind: /method|function/.test(kind) ? CompletionItemKind.Method : CompletionItemKind.Field,
        }));
    },
  };
}
