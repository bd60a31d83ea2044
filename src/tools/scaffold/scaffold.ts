import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { getTsconfig } from 'get-tsconfig';
import { KEBAB_CASE } from '../../compile/prompt-name.js';
import { keysOf } from '../../engine/prompt/registry.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import { camelCase, kebabCase } from '../../model/tree/names.js';
import { pathFrom } from '../../node/files/paths.js';
import { loadCatalog, RESERVED_KEY } from '../../node/project/catalog.js';
import { CONFIG_FILE, type Config } from '../../node/project/config.js';
import { findFiles } from '../../node/project/find-files.js';
import type { Project } from '../../node/project/project.js';
import { prettierFolders } from '../check/check-prettier.js';
import { editorSettings } from './editor-settings.js';
import { type Edit, type Setting, withLines, withSettings } from './settings.js';
import { partialText, promptText, testText } from './templates.js';

/** What became of a file. */
export interface Outcome {
  path: string;
  action: 'created' | 'updated' | 'kept';
}

/** The files that a command will write, each with its new content. */
export type Plan = [path: string, edit: Edit][];

const NEW_TSCONFIG = { target: 'es2022', module: 'nodenext', strict: true, skipLibCheck: true, noEmit: true };

/** Sets a project up, with a first prompt if it has none. What is there stays. */
export function init({ config }: Project): Outcome[] {
  const { root } = config;
  const at = (name: string): string => join(root, name);
  const out = pathFrom(root, config.out ?? at(existsSync(at('src')) ? 'src/generated/prompts' : 'generated/prompts'));
  const tsconfig = existsSync(at('tsconfig.json'));
  const compilerOptions = tsconfig ? {} : NEW_TSCONFIG;
  const hasPrompts = findFiles(config.prompts.filter(existsSync)).prompts.length > 0;
  const plan: Plan = [
    settingsIn(at(CONFIG_FILE), [
      [['prompts'], ['prompts']],
      [['out'], out],
    ]),
    settingsIn(
      at('tsconfig.json'),
      Object.entries({ ...compilerOptions, ...jsxOptions(root, tsconfig) }).map(([key, value]) => [
        ['compilerOptions', key],
        value,
      ]),
    ),
    [
      at('.gitignore'),
      withLines(at('.gitignore'), ['node_modules/', ...(config.out ? [] : [`/${out}/`]), '.promptree-check-*/']),
    ],
    ...toolSettings(config),
    ...(hasPrompts ? [] : promptFiles(config.prompts[0] ?? at('prompts'), 'hello', '')),
  ];
  return carryOut(plan);
}

/** The settings that keep Prettier away from prompts, and give them their language in VS Code. */
export function toolSettings(config: Config): Plan {
  const { root, prompts } = config;
  return [
    ...[...new Set([root, ...prettierFolders(root)])].map((folder): Plan[number] => {
      const path = join(folder, '.prettierignore');
      const patterns = prompts.flatMap((one) => promptPatterns(folder, one));
      return [path, withLines(path, patterns)];
    }),
    ...editorSettings(config).map(([name, wanted]) => settingsIn(join(root, name), wanted)),
  ];
}

/** The step that adds the settings that a JSON file lacks. */
export function settingsIn(path: string, wanted: readonly Setting[]): Plan[number] {
  return [path, withSettings(path, wanted)];
}

/** The patterns of an ignore file for the prose prompts in a folder, whose output a formatter would change. */
function promptPatterns(root: string, folder: string): string[] {
  const path = pathFrom(root, folder).replace(/[[\]*?\\]/g, '\\$&');
  if (/^\.\.(\/|$)/.test(path)) return [];
  if (/\.mdx?$/i.test(path)) return [`/${path}`];
  return ['mdx', 'md'].map((ending) => `${path.replace(/^\.$/, '') && `/${path}`}/**/*.${ending}`);
}

/** A project that has JSX already keeps its own types for it. */
export function jsxOptions(root: string, hasTsconfig: boolean): object {
  let hasJsx = true;
  try {
    hasJsx = hasTsconfig && getTsconfig(root)?.config.compilerOptions?.jsx !== undefined;
  } catch {
    // It extends a file that is not installed yet, which may set `jsx`.
  }
  return hasJsx ? {} : { jsx: 'react-jsx', jsxImportSource: 'promptree' };
}

/** Adds a prompt with its test, or a partial. A name such as `mail/late-order` gives it a group. */
export async function create(project: Project, given: string, isPartial: boolean): Promise<Outcome[]> {
  const steps = given.split('/');
  if (!steps.every((step) => KEBAB_CASE.test(step)) || RESERVED_KEY.test(steps[0]!)) {
    const example = steps.map(kebabCase).filter(Boolean).join('/');
    const fix = `Use kebab case, as in ${example && example !== given ? example : 'late-order'}.`;
    throw new PromptError('invalid-name', `${JSON.stringify(given)} cannot name a prompt.`, { fix });
  }
  const name = steps.pop()!;
  const { prompts, root } = project.config;
  const folder = join(prompts[0] ?? join(root, 'prompts'), ...steps);
  if (isPartial) return carryOut([ifNew(join(folder, `_${name}.mdx`), partialText(name))]);
  const plan = promptFiles(folder, name, steps.join('/'));
  const { entries } = await loadCatalog(project.graph, findFiles(prompts.filter(existsSync)).prompts);
  const keys = given.split('/').map(camelCase);
  // A key of a registry is a prompt or a group, and never both.
  const sharesKey = (others: string[]): boolean =>
    others.every((key, index) => index >= keys.length || key === keys[index]);
  const other = entries.find(
    ({ path, prompt }) => path !== plan[0]![0] && (prompt.name === name || sharesKey(keysOf(prompt))),
  );
  if (other)
    throw new PromptError('duplicate-name', `The name \`${name}\` is taken by ${other.path}.`, {
      fix: 'Choose another.',
    });
  return carryOut(plan);
}

/** The test fits only the prompt that comes with it, so a prompt that is there gets none. */
function promptFiles(folder: string, name: string, group: string): Plan {
  const prompt = ifNew(join(folder, `${name}.mdx`), promptText(name, group));
  return prompt[1] === undefined ? [prompt] : [prompt, ifNew(join(folder, `${name}.ptest`), testText(name))];
}

/** The step that creates a file, unless the file exists. */
export function ifNew(path: string, text: string): Plan[number] {
  return [path, existsSync(path) ? undefined : text];
}

/** Every edit is worked out before any is made, so a file that cannot be read changes nothing. */
export function carryOut(plan: Plan): Outcome[] {
  return plan.map(([path, edit]) => {
    if (edit === undefined) return { path, action: 'kept' };
    const action = existsSync(path) ? 'updated' : 'created';
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, edit);
    return { path, action };
  });
}
