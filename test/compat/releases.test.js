// Each folder beside this file pins a release, and is named for that release's commit. A folder holds prompts, the
// modules that the release generated from them, and a record of their output, its exports and its flags. No pinned
// file is ever edited.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createLearningTokenizer } from 'promptree/tokenizers';
import { describe, expect, test } from 'vitest';
import { cli, projectWith, root } from '../support/cli.js';
import { declaredNamesOf, exportsOf, flagsOf } from './observe.js';

const here = join(root, 'test/compat');
const releases = readdirSync(here).filter((name) => existsSync(join(here, name, 'record.json')));

/** The recorded names that the build no longer has, each after its entry point or command. */
const lost = (recorded, current) =>
  Object.entries(recorded).flatMap(([group, names]) =>
    current[group] ? names.filter((name) => !current[group].includes(name)).map((name) => `${group} ${name}`) : group,
  );

describe.each(releases)('release %s', (release) => {
  const record = JSON.parse(readFileSync(join(here, release, 'record.json'), 'utf8'));

  function userProject() {
    const at = projectWith({}, { zod: 'zod' });
    cpSync(join(here, release), at(), { recursive: true });
    return at;
  }

  /** Renders the cases in a process of its own, which finds promptree as a user's would. */
  function outputsIn(at, prompts) {
    const script = `import { readFileSync } from 'node:fs';
      import { outputsOf } from ${JSON.stringify(pathToFileURL(join(here, 'observe.js')))};
      console.log(JSON.stringify(await outputsOf(${prompts}, JSON.parse(readFileSync('cases.json', 'utf8')))));`;
    return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd: at() }));
  }
  const GENERATED = "(await import('./generated/index.js')).prompts";

  test('the modules that it generated give the same output', () => {
    expect(outputsIn(userProject(), GENERATED)).toEqual(record.outputs);
  });

  test('its prompt files give the same output', () => {
    expect(outputsIn(userProject(), "await (await import('promptree')).loadPrompts('prompts')")).toEqual(
      record.outputs,
    );
  });

  test('`generate` takes over its output folder, and removes what is stale there', () => {
    const at = userProject();
    rmSync(at('prompts/notes.md'));
    expect(cli(['generate', '--out', 'generated'], { cwd: at() })).toMatchObject({ status: 0, stderr: '' });
    expect(['plain-notes', 'chat'].map((name) => existsSync(at(`generated/${name}.prompt.js`)))).toEqual([false, true]);
  });

  const holds = (name) => existsSync(join(here, release, name));

  test.runIf(holds('prompts/__snapshots__'))('its tests pass, with its config and its snapshots', () => {
    const { status, stdout } = cli(['test'], { cwd: userProject()() });
    expect([status, stdout.trim().split('\n').at(-1)]).toEqual([0, '2 passed, 0 failed']);
  });

  test.runIf(holds('tokenizer.json'))("a learning tokenizer's stored state gives the same count", () => {
    const { state, text, tokens } = JSON.parse(readFileSync(join(here, release, 'tokenizer.json'), 'utf8'));
    const tokenizer = createLearningTokenizer({ state });
    expect([tokenizer(text), tokenizer.state]).toEqual([tokens, state]);
  });

  test('every export is still there', async () => {
    expect(lost(record.exports, await exportsOf(root))).toEqual([]);
    expect(lost(record.declaredNames, declaredNamesOf(root))).toEqual([]);
  });

  test('every command, flag and choice is still there', () => {
    expect(lost(record.flags, flagsOf(root))).toEqual([]);
  });
});
