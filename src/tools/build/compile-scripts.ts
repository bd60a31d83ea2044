import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, parse, resolve } from 'node:path';
import { getTsconfig } from 'get-tsconfig';
import { PromptError } from '../../model/errors/prompt-error.js';
import { pathFrom } from '../../node/files/paths.js';
import { readPackageJson } from '../../node/project/package-json.js';
import { installed } from '../check/check-types.js';
import { type Diagnostic, runTsc } from '../check/run-tsc.js';
import { messageOf } from '../terminal/report.js';
import type { LibraryModule } from './library-modules.js';

/** The options that decide what `tsc` writes, and where. `null` removes what the project's tsconfig.json has set. */
const OUTPUT_OPTIONS = {
  // The copies import each other by their full names, so TypeScript can check each import as Node will run it.
  module: 'nodenext',
  moduleResolution: 'nodenext',
  baseUrl: null,
  paths: null,
  rootDirs: null,
  allowImportingTsExtensions: false,
  rewriteRelativeImportExtensions: false,
  allowJs: true,
  jsx: 'react-jsx',
  noEmit: false,
  emitDeclarationOnly: false,
  declaration: true,
  isolatedDeclarations: false,
  declarationMap: false,
  declarationDir: null,
  outFile: null,
  composite: false,
  incremental: false,
  tsBuildInfoFile: null,
  sourceMap: true,
  inlineSourceMap: false,
  sourceRoot: null,
  mapRoot: null,
  removeComments: false,
  emitBOM: false,
  newLine: 'lf',
};

/**
 * Compiles and type-checks a library with the project's own TypeScript, on copies in a folder that is then removed.
 * `ambient` names declaration files that only the check needs. Returns what `tsc` wrote, by paths in the output folder.
 */
export function compileScripts(
  modules: readonly LibraryModule[],
  ambient: readonly string[],
  root: string,
): Map<string, string> {
  const typescript = installed('typescript', root);
  if (!typescript)
    throw new PromptError('missing-dependency', '`promptree build` needs TypeScript 5.9 or later.', {
      fix: 'Run `npm install -D typescript`.',
    });
  const folder = mkdtempSync(join(root, '.promptree-check-'));
  try {
    const owners = new Map<string, LibraryModule>();
    for (const module of modules) {
      for (const [name, code] of module.forTypeScript) {
        const path = join(folder, 'in', name);
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, code);
        owners.set(path, module);
      }
    }
    if (readPackageJson(root).type !== 'module') writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    // Every file that TypeScript reads must lie under `rootDir`, and an ambient file may import from anywhere.
    const rootDir = parse(folder).root;
    const tsconfig = { ...settingsOf(root, rootDir), files: [...owners.keys(), ...ambient], include: [] };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(tsconfig));
    const diagnostics = runTsc(typescript, folder, 'Correct tsconfig.json, or install TypeScript 5.9 or later.');
    const errors = diagnostics.map((one) => errorOf(one, resolve(folder, one.name), owners));
    if (errors.length) throw new AggregateError(errors, errors.map(messageOf).join('\n\n'));
    const written = new Map<string, string>();
    for (const name of modules.flatMap(({ forTypeScript }) => [...forTypeScript.keys()])) {
      for (const ending of ['.$1js', '.$1js.map', '.d.$1ts']) {
        const output = name.replace(/\.(m?)[jt]sx?$/, ending);
        const path = join(folder, 'out', pathFrom(rootDir, folder), 'in', output);
        if (existsSync(path)) written.set(output, readFileSync(path, 'utf8'));
      }
    }
    return written;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function settingsOf(root: string, rootDir: string): object {
  const own = readTsconfig(root);
  const { target = 'es2022', skipLibCheck = true, jsx, jsxImportSource } = own?.config.compilerOptions ?? {};
  const compilerOptions = {
    ...(!own && { strict: true, types: installed('@types/node', root) ? ['node'] : [] }),
    target,
    skipLibCheck,
    jsxImportSource: jsxImportSource ?? (jsx ? 'react' : 'promptree'),
    ...OUTPUT_OPTIONS,
    rootDir,
    outDir: 'out',
  };
  return { extends: own?.path, compilerOptions };
}

function readTsconfig(root: string): ReturnType<typeof getTsconfig> {
  try {
    return getTsconfig(root);
  } catch (cause) {
    const fix = 'Correct its `extends`, or install the package that `extends` names.';
    throw new PromptError('invalid-option', `tsconfig.json cannot be read: ${(cause as Error).message}`, {
      fix,
      cause,
    });
  }
}

/** An error in a copy, as an error in its source. A script's copy has the same lines, but a prompt's has not. */
function errorOf(
  { line, column, code, text }: Diagnostic,
  path: string,
  owners: Map<string, LibraryModule>,
): PromptError {
  const owner = owners.get(path);
  const file = owner?.source.file ?? { path };
  const site = owner?.compiled ? { file, line: 1, column: 1 } : { file, line, column };
  // TypeScript names the copy of a module in some messages.
  const problem = text.replace(/"[^"\n]*\.promptree-check-\w+\/in\//g, '"./');
  return new PromptError('syntax', `${problem} [${code}]`, { site });
}
