import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { cliPath } from '../../support/cli.js';
import { folderWith } from '../../support/prompts.js';

test("the protocol's library loads only for `lsp`", () => {
  const at = folderWith({
    'a.mdx': 'A',
    'watch.cjs': "process.on('exit', () => console.error(Object.keys(require.cache).join()));",
  });
  const loadsIt = (...args) =>
    spawnSync(process.execPath, ['-r', './watch.cjs', cliPath, ...args], { cwd: at(), input: '' }).stderr.includes(
      'vscode-languageserver',
    );
  expect([loadsIt('render', 'a.mdx'), loadsIt('check', '.'), loadsIt('lsp', '--stdio')]).toEqual([false, false, true]);
});
