import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { projectWith } from '../support/cli.js';

const script = `import { createContext, render, useContext } from 'promptree/core';
  import React, { createElement as h } from 'react';
  const Locale = createContext('en');
  const Show = () => useContext(Locale);
  const Late = async () => h(Show);
  const inner = [h(Late), h(Locale, { value: 'fr' }, h(Show)), h(Locale.Consumer, null, (value) => value)];
  const outside = await Promise.resolve().then(Show).catch((error) => error.code);
  console.log(typeof React.createContext, await render([h(Show), h(Locale.Provider, { value: 'de' }, ...inner)]), outside);`;

test.each([
  ['node', 'function'],
  ['react-server', 'undefined'],
])('a context works under the condition %s', (condition, reactsOwn) => {
  const args = ['--conditions', condition, '--input-type=module', '-e', script];
  expect(spawnSync(process.execPath, args, { cwd: projectWith({})(), encoding: 'utf8' })).toMatchObject({
    stderr: '',
    stdout: `${reactsOwn} endefrde unsupported\n`,
  });
});
