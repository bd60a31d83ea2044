import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { getTsconfig } from 'get-tsconfig';
import type { Span } from '../../compile/source.js';
import type { Components } from '../../model/options/options.js';
import { importPath } from '../../node/files/paths.js';
import type { Config } from '../../node/project/config.js';
import type { CheckedFile } from './check-file.js';
import { originalOffset } from './copied-spans.js';
import { type Finding, finding } from './finding.js';
import { runTsc } from './run-tsc.js';
import { RUNTIME_TYPES, typedModule } from './typed-module.js';

/** The folder of a package that the project has installed. */
export function installed(name: string, root: string): string | undefined {
  const folders = createRequire(join(root, 'package.json')).resolve.paths(name) ?? [];
  return folders.map((folder) => join(folder, name)).find((folder) => existsSync(join(folder, 'package.json')));
}

/**
 * Type-checks prompts with the project's own TypeScript, or returns nothing if it has none. It runs `tsc` on
 * modules that it writes to a folder in the project and then removes.
 */
export function checkTypes(files: readonly CheckedFile[], config: Config, shared: Components): Finding[] | undefined {
  const typescript = installed('typescript', config.root);
  if (!typescript) return undefined;
  if (files.length === 0) return [];
  const folder = mkdtempSync(join(config.root, '.promptree-check-'));
  try {
    const specifierOf = (path: string): string => {
      const index = files.findIndex((file) => file.path === path);
      return index < 0 ? importPath(folder, path) : `./${index}.jsx`;
    };
    const modules = files.map((file, index) => {
      const module = typedModule(file, `./${index}-types.js`, { shared, sharedPath: config.components, specifierOf });
      writeFileSync(join(folder, `${index}.jsx`), module.code);
      writeFileSync(join(folder, `${index}-types.d.ts`), module.declarations);
      return module;
    });
    writeFileSync(join(folder, 'runtime.d.ts'), RUNTIME_TYPES);
    const tsconfig = { compilerOptions: compilerOptions(config.root), files: files.map((_, index) => `${index}.jsx`) };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(tsconfig));
    const diagnostics = runTsc(typescript, folder, 'Install TypeScript 5.9 or later, or run with --no-types.');
    return diagnostics.flatMap(({ name, code, text, ...place }) => {
      const index = /^(\d+)\.jsx$/.exec(name)?.[1];
      if (index === undefined) {
        // A script's type errors are for the project's own `tsc`. One of syntax stops all other checks.
        const site = { file: { path: resolve(folder, name) }, ...place };
        return /^TS1(?:0\d\d|1[0-8]\d|7\d{3})$/.test(code) ? finding(site, code, text, 'Correct the syntax.') : [];
      }
      const module = modules[Number(index)]!;
      return typeFinding(files[Number(index)]!, originalOffset(module, offsetIn(module.code, place)), code, text);
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The options under which the modules that stand for a project's prompts are checked. */
export function compilerOptions(root: string): object {
  const types = fileURLToPath(new URL('./types/src/entries/', import.meta.url));
  const own = getTsconfig(root);
  const { baseUrl = '.', paths = {} } = own?.config.compilerOptions ?? {};
  const aliases = Object.entries(paths).map(([alias, targets]) => [
    alias,
    targets.map((target) => resolve(dirname(own!.path), baseUrl, target)),
  ]);
  return {
    target: 'esnext',
    module: 'preserve',
    jsx: 'react-jsx',
    jsxImportSource: 'promptree-check',
    types: installed('@types/node', root) ? ['node'] : [],
    strict: true,
    noImplicitAny: false,
    noEmit: true,
    allowJs: true,
    allowImportingTsExtensions: true,
    resolveJsonModule: true,
    skipLibCheck: true,
    paths: {
      ...Object.fromEntries(aliases),
      promptree: [`${types}index.d.ts`],
      'promptree/*': [`${types}*.d.ts`],
      'promptree-check/jsx-runtime': ['./runtime.d.ts'],
    },
  };
}

/** An error in the module that stands for a prompt, as a finding; or nothing, if it only follows from broken syntax. */
export function typeFinding(file: CheckedFile, at: number | Span, code: string, message: string): Finding[] {
  if (file.isBroken && /^TS(2304|2552)$/.test(code)) return [];
  return [finding(file.document.source.site(at), code, message.replace(/\bIntrinsicAttributes & /g, ''), '')];
}

function offsetIn(code: string, { line, column }: { line: number; column: number }): number {
  return code.split(/(?<=[\n\u2028\u2029])/, line - 1).reduce((sum, text) => sum + text.length, column - 1);
}
