import { existsSync, realpathSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { parse as parseScript } from 'acorn';
import { literal } from '../../compile/code.js';
import { MAX_SOURCE_SIZE, Source } from '../../compile/source.js';
import { childNodes, type SyntaxNode } from '../../compile/syntax-tree.js';
import { toModule } from '../../compile/to-module.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import { isInside, nestedPath, nodeImportPath, pathFrom } from '../../node/files/paths.js';
import { readText } from '../../node/files/read-text.js';
import { jsonModule } from '../../node/load/json-module.js';
import type { Host } from '../../node/load/module-graph.js';
import { readPrompt } from '../../node/load/read-prompt.js';
import { resolveImport } from '../../node/load/resolve-import.js';
import { isCommonJs } from '../../node/load/run-natively.js';
import { addHash } from '../../node/load/source-hash.js';
import { transformScript } from '../../node/load/transform-script.js';
import type { Project } from '../../node/project/project.js';
import { replaceSpecifiers, specifiersIn } from './specifiers.js';

const SCRIPT = /\.[cm]?[jt]sx?$/;

/**
 * Compiles prompts, and whatever they import that Node could not load as it is, into modules under `compiled/`.
 * Packages, plain JavaScript and the config's `external` scripts are imported from where they are.
 */
export class CompiledModules {
  /** Each module's code, by its path in the output folder. */
  readonly files = new Map<string, string>();
  readonly warnings: string[] = [];
  private readonly project: Project;
  private readonly out: string;
  private readonly external: string[];

  constructor(project: Project, out: string) {
    this.project = project;
    this.out = out;
    this.external = (project.config.external ?? []).map((path) => {
      if (existsSync(path)) return realpathSync(path);
      throw new PromptError('invalid-option', `\`external\` names ${path}, which does not exist.`, {
        fix: 'Give the path of a file, with its ending, or of a folder.',
      });
    });
  }

  /**
   * The specifier by which the output's file `importer` imports a source file, which is compiled if need be.
   * `written` is the specifier that the user wrote for it.
   */
  async link(source: string, importer: string, written?: string): Promise<string> {
    const path = realpathSync(source);
    const folder = dirname(join(this.out, importer));
    const isExternal = SCRIPT.test(path) && this.external.some((external) => isInside(external, path));
    const name = `compiled/${nestedPath(this.project.config.root, path)
      .replace(/(^|\/)node_modules\//g, '$1_packages/')
      .replace(/[#?%]/g, '_')}.js`;
    const isCopied = this.files.has(name) || (await needsCompiling(path));
    if (isCopied && isExternal) return withEndingOf(written, nodeImportPath(folder, path));
    if (isCopied && !this.files.has(name)) {
      this.files.set(name, '');
      this.files.set(name, await this.compile(path, name));
    }
    return nodeImportPath(folder, isCopied ? join(this.out, name) : path);
  }

  private async compile(path: string, name: string): Promise<string> {
    if (path.endsWith('.json')) return jsonModule(path);
    const text = readText(path, MAX_SOURCE_SIZE);
    let code: string;
    const isScript = SCRIPT.test(path);
    if (isScript) code = transformScript(new Source(path, text), { production: true }).code;
    else {
      const { config, graph, builtInNames } = this.project;
      const parsed = await readPrompt(pathFrom(config.root, path), text, { mdx: await graph.mdxOptions(), file: path });
      const compiled = parsed.compile(builtInNames, 'module');
      await addHash(compiled, path);
      // JSON has become JavaScript, so what an import said of its type no longer holds.
      code = toModule({ ...compiled, imports: compiled.imports.map((one) => ({ ...one, attributes: '' })) }).code;
    }
    if (isScript) this.warnOfContexts(path, text, code);
    return replaceSpecifiers(new Source(name, code), async ({ text: specifier }) => {
      const target = await targetOf(specifier, path, this.project.graph.host);
      return target && this.link(target, name, specifier);
    });
  }

  private warnOfContexts(path: string, text: string, code: string): void {
    const lines = text.split('\n');
    for (const line of contextLines(code)) {
      if (lines.slice(Math.max(0, line - 2), line).some((one) => one.includes('promptree-ignore'))) continue;
      const shown = pathFrom(this.project.config.root, path);
      this.warnings.push(
        `${path}:${line}: This file creates a context, and the generated prompts get their own copy of it, so they will not see a value that your program provides. ` +
          `Add ${literal(shown)} to \`external\` in the config file. If only prompts use the context, write \`// promptree-ignore\` above this line.`,
      );
    }
  }
}

/** The specifier for an external script. It ends as the import was written, which is how the program's toolchain finds it. */
function withEndingOf(written: string | undefined, specifier: string): string {
  return written === undefined ? specifier : specifier.replace(SCRIPT, SCRIPT.exec(written)?.[0] ?? '');
}

/** The file behind an import, unless it is one that Node finds and loads by the same specifier from anywhere in the project. */
async function targetOf(specifier: string, importer: string, host: Host): Promise<string | undefined> {
  if (Object.hasOwn(host.shared, specifier) || /^promptree\//.test(specifier)) return undefined;
  // Loading the prompts has reported what is missing, apart from an `import()` that has not run.
  const path = await resolveImport(specifier, importer).catch(() => undefined);
  const isPackage = /^@?\w/.test(specifier) && /^node:|\.[cm]?js$/.test(path ?? '');
  return isPackage ? undefined : path;
}

async function needsCompiling(path: string): Promise<boolean> {
  if (!/\.[cm]?js$/.test(path)) return true;
  const code = readText(path, MAX_SOURCE_SIZE);
  if (isCommonJs(extname(path), code)) return false;
  try {
    parseScript(code, { ecmaVersion: 'latest', sourceType: 'module' });
    return specifiersIn(new Source(path, code)).some(
      ({ text }) => /^[.#~]|^@\//.test(text) && !/\.[cm]?js$/.test(text),
    );
  } catch {
    // It holds JSX.
    return true;
  }
}

/** The lines on which a module calls `createContext`, under that name or another. */
function contextLines(code: string): number[] {
  const names = new Set(['createContext']);
  const lines: number[] = [];
  const visit = (node: SyntaxNode): void => {
    if (node.type === 'ImportSpecifier' && 'name' in node.imported && node.imported.name === 'createContext')
      names.add(node.local.name);
    if (node.type === 'CallExpression') {
      const called = node.callee.type === 'MemberExpression' ? node.callee.property : node.callee;
      if (called.type === 'Identifier' && names.has(called.name)) lines.push(node.loc!.start.line);
    }
    childNodes(node).forEach(visit);
  };
  if (code.includes('createContext'))
    visit(parseScript(code, { ecmaVersion: 'latest', sourceType: 'module', locations: true }));
  return lines;
}
