// What a release promises, in a form that can be recorded once and compared with every later build.
// Run on a built checkout of a new release, it writes that release's record:
//   node test/compat/observe.js path/to/checkout test/compat/COMMIT
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const manifestOf = (root) => JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** The names that each entry point exports. */
export async function exportsOf(root) {
  const names = {};
  for (const [entry, { default: file }] of Object.entries(manifestOf(root).exports)) {
    const hasEffects = entry === './register';
    names[entry] = file && !hasEffects ? Object.keys(await import(pathToFileURL(resolve(root, file)))).sort() : [];
  }
  return names;
}

/** The names that each entry point's declarations re-export, which include its types. */
export function declaredNamesOf(root) {
  const namesIn = (file) => {
    const text = readFileSync(file, 'utf8');
    const listed = [...text.matchAll(/^export (?:type )?\{([^}]*)\}/gm)].flatMap(([, list]) => list.split(','));
    const starred = [...text.matchAll(/^export \* from '(.+)\.js'/gm)].map(([, path]) => `${path}.d.ts`);
    const declared = text.match(/(?<=^export declare \w+ )\w+/gm) ?? [];
    return [
      ...declared,
      ...listed.flatMap((item) => item.match(/\w+(?=\s*$)/) ?? []),
      ...starred.flatMap((path) => namesIn(resolve(file, '..', path))),
    ];
  };
  const entries = Object.entries(manifestOf(root).exports).filter(([, { types }]) => types);
  return Object.fromEntries(entries.map(([entry, { types }]) => [entry, namesIn(resolve(root, types)).sort()]));
}

/** Each command's flags and their choices, from its help. */
export function flagsOf(root) {
  const help = (...command) =>
    execFileSync(process.execPath, [resolve(root, manifestOf(root).bin.promptree), ...command, '--help'], {
      encoding: 'utf8',
    });
  const flagsIn = (text) => text.split('Options:')[1].match(/(?<=^ {2}(?:-\w, )?)--?[\w-]+|"[\w-]+"/gm);
  const top = help();
  const commands = top.split('Commands:')[1].match(/(?<=^ {2})(?!help)\w+/gm);
  return Object.fromEntries([['', flagsIn(top)], ...commands.map((command) => [command, flagsIn(help(command))])]);
}

/** What a registry's prompts give for each of the cases. */
export async function outputsOf(prompts, cases) {
  const outputs = {};
  for (const [title, { prompt, data, options }] of Object.entries(cases)) {
    const { text, messages, tools, outputSchema, cacheMarks, sections, included, excluded, dropped } = await prompts
      .get(prompt)
      .renderWithMeta(data, options);
    outputs[title] = { text, messages, tools, outputSchema, cacheMarks, sections, included, excluded, dropped };
  }
  return JSON.parse(JSON.stringify(outputs));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [root, folder] = process.argv.slice(2).map((path) => resolve(path));
  const { loadPrompts } = await import(pathToFileURL(join(root, 'dist/index.js')));
  const cases = JSON.parse(readFileSync(join(folder, 'cases.json'), 'utf8'));
  const record = {
    exports: await exportsOf(root),
    declaredNames: declaredNamesOf(root),
    flags: flagsOf(root),
    outputs: await outputsOf(await loadPrompts(join(folder, 'prompts')), cases),
  };
  writeFileSync(join(folder, 'record.json'), `${JSON.stringify(record, null, 2)}\n`);
}
