import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { kebabCase } from '../../model/tree/names.js';
import { CONFIG_FILE } from '../../node/project/config.js';
import { readPackageJson } from '../../node/project/package-json.js';
import type { Project } from '../../node/project/project.js';
import { carryOut, ifNew, jsxOptions, type Outcome, type Plan, settingsIn, toolSettings } from './scaffold.js';
import { type Setting, withLines } from './settings.js';
import { LIBRARY_FILES } from './templates.js';

const FOLDERS = ['src', 'test'];

/** For the editor. `promptree build` writes the output, so `tsc` emits nothing, and an import needs no ending. */
const NEW_TSCONFIG = {
  target: 'es2022',
  module: 'preserve',
  strict: true,
  skipLibCheck: true,
  noEmit: true,
  types: ['promptree/mdx'],
};

/** Sets up a package of components, with a component, a partial and a test if it has no entry yet. What is there stays. */
export function initLibrary({ config }: Project, version: string): Outcome[] {
  const { root } = config;
  const at = (name: string): string => join(root, name);
  const hasTsconfig = existsSync(at('tsconfig.json'));
  const hasEntry = ['src/index.ts', 'src/index.tsx'].map(at).some(existsSync);
  const folders = FOLDERS.filter((folder) => !hasEntry || existsSync(at(folder)));
  const compilerOptions = { ...(!hasTsconfig && NEW_TSCONFIG), ...jsxOptions(root, hasTsconfig) };
  const plan: Plan = [
    settingsIn(at('package.json'), packageSettings(root, version)),
    settingsIn(at(CONFIG_FILE), [[['prompts'], folders]]),
    settingsIn(at('tsconfig.json'), [
      ...under('compilerOptions', compilerOptions),
      ...(hasTsconfig ? [] : [[['include'], ['src']] satisfies Setting]),
    ]),
    [at('.gitignore'), withLines(at('.gitignore'), ['node_modules/', '/dist/', '.promptree-check-*/'])],
    ...toolSettings(config.file ? config : { ...config, prompts: folders.map(at) }),
    ...(hasEntry ? [] : Object.entries(LIBRARY_FILES).map(([name, text]) => ifNew(at(name), text))),
  ];
  return carryOut(plan);
}

function packageSettings(root: string, version: string): Setting[] {
  const { main, dependencies } = readPackageJson(root);
  // `npm init -y` writes a `main` that leads to no file, and a `type` that nobody chose.
  const isBlank = main === 'index.js' && !existsSync(join(root, main));
  const tools = { promptree: `^${version}`, react: '^19.0.0', '@types/react': '^19.0.0', typescript: '>=5.9.0' };
  return [
    [['name'], kebabCase(basename(root)) || 'prompts'],
    [['version'], '0.1.0'],
    isBlank ? [['type'], 'module', 'commonjs'] : [['type'], 'module'],
    isBlank ? [['main'], './dist/index.js', 'index.js'] : [['main'], './dist/index.js'],
    [['types'], './dist/index.d.ts'],
    [['exports'], { '.': { types: './dist/index.d.ts', default: './dist/index.js' } }],
    [['files'], ['dist']],
    [['sideEffects'], false],
    ...under('scripts', { build: 'promptree build', prepack: 'promptree build' }),
    [['scripts', 'test'], 'promptree check && promptree test', 'echo "Error: no test specified" && exit 1'],
    ...under('peerDependencies', { promptree: `^${version}`, react: '^18.2.0 || ^19.0.0' }),
    ...under('devDependencies', tools).filter(([[, name]]) => dependencies?.[name!] === undefined),
  ];
}

function under(key: string, values: object): Setting[] {
  return Object.entries(values).map(([name, value]) => [[key, name], value]);
}
