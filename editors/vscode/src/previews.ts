import { type ChildProcess, fork } from 'node:child_process';
import { relative, sep } from 'node:path';
import { env, Uri, workspace } from 'vscode';
import { installationFor, projectOf } from './installation.js';

/** One `promptree dev` for each project, which lives as long as the window. */
export class Previews {
  private readonly running = new Map<string, { child: ChildProcess; url: Promise<string> }>();

  /** Opens a prompt's preview in the browser. The page refuses to be framed, so it cannot open in a tab of the editor. */
  async open({ fsPath }: Uri): Promise<void> {
    const installation = workspace.isTrusted ? installationFor(fsPath) : undefined;
    if (!installation) throw new Error('The preview needs a trusted workspace in which promptree is installed.');
    const root = projectOf(fsPath);
    const url = await (this.running.get(root) ?? this.start(installation.cli, root)).url;
    const query = new URLSearchParams({ prompt: relative(root, fsPath).replaceAll(sep, '/') });
    await env.openExternal(Uri.parse(`${url}?${query}`));
  }

  dispose(): void {
    for (const { child } of this.running.values()) child.kill();
  }

  private start(cli: string, root: string): { url: Promise<string> } {
    const child = fork(cli, ['dev', '--port', '0'], { cwd: root, silent: true, execArgv: [] });
    const url = new Promise<string>((resolve, reject) => {
      let [output, errors] = ['', ''];
      child.stdout!.on('data', (text) => {
        output = `${output}${text}`.slice(-1000);
        const found = /http:\/\/\S+(?=\s)/.exec(output);
        if (found) resolve(found[0]);
      });
      child.stderr!.on('data', (text) => {
        errors = `${errors}${text}`.slice(-1000);
      });
      child.on('error', reject).on('close', () => {
        this.running.delete(root);
        reject(new Error(`The preview could not start. ${errors}`));
      });
    });
    this.running.set(root, { child, url });
    return { url };
  }
}
