import { realpathSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { type Literal, parse as parseScript } from 'acorn';
import { literal } from '../../compile/code.js';
import { MAX_SOURCE_SIZE, Source } from '../../compile/source.js';
import { childNodes, type SyntaxNode } from '../../compile/syntax-tree.js';
import { toModule } from '../../compile/to-module.js';
import { nestedPath, nodeImportPath, pathFrom } from '../../node/files/paths.js';
import { readText } from '../../node/files/read-text.js';
import { jsonModule } from '../../node/load/json-module.js';
import type { Host } from '../../node/load/module-graph.js';
import { readPrompt } from '../../node/load/read-prompt.js';
import { resolveImport } from '../../node/load/resolve-import.js';
import { isCommonJs } from '../../node/load/run-natively.js';
import { addHash } from '../../node/load/source-hash.js';
import { transformScript } from '../../node/load/transform-script.js';
import type { Project } from '../../node/project/project.js';

/**
 * Compiles prompts, and whatever they import that Node could not load as it is, into modules under `compiled/`.
 * Packages and plain JavaScript are imported from where they are.
 */
export class CompiledModules {
  /** Each module's code, by its path in the output folder. */
  readonly files = new Map<string, string>();
  private readonly project: Project;
  private readonly out: string;

  constructor(project: Project, out: string) {
    this.project = project;
    this.out = out;
  }

  /** The specifier by which the output's file `importer` imports a source file, which is compiled if need be. */
  async link(source: string, importer: string): Promise<string> {
    const path = realpathSync(source);
    const name = `compiled/${nestedPath(this.project.config.root, path)
      .replace(/(^|\/)node_modules\//g, '$1_packages/')
      .replace(/[#?%]/g, '_')}.js`;
    const isCopied = this.files.has(name) || (await needsCompiling(path));
    if (isCopied && !this.files.has(name)) {
      this.files.set(name, '');
      this.files.set(name, await this.compile(path, name));
    }
    return nodeImportPath(dirname(join(this.out, importer)), isCopied ? join(this.out, name) : path);
  }

  private async compile(path: string, name: string): Promise<string> {
    if (path.endsWith('.json')) return jsonModule(path);
    const text = readText(path, MAX_SOURCE_SIZE);
    let code: string;
    if (/\.[cm]?[jt]sx?$/.test(path)) code = transformScript(new Source(path, text), { production: true }).code;
    else {
      const { config, graph, builtInNames } = this.project;
      const parsed = await readPrompt(pathFrom(config.root, path), text, { mdx: await graph.mdxOptions(), file: path });
      const compiled = parsed.compile(builtInNames, 'module');
      await addHash(compiled, path);
      // JSON has become JavaScript, so what an import said of its type no longer holds.
      code = toModule({ ...compiled, imports: compiled.imports.map((one) => ({ ...one, attributes: '' })) }).code;
    }
    let linked = '';
    let at = 0;
    for (const { specifier, start, end } of importsIn(code)) {
      const target = await targetOf(specifier, path, this.project.graph.host);
      if (target === undefined) continue;
      linked += code.slice(at, start) + literal(await this.link(target, name));
      at = end;
    }
    return linked + code.slice(at);
  }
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
    return importsIn(code).some(({ specifier }) => /^[.#~]|^@\//.test(specifier) && !/\.[cm]?js$/.test(specifier));
  } catch {
    // It holds JSX.
    return true;
  }
}

/** The specifiers in a module, each with the range from its string to the end of its attributes. */
function importsIn(code: string): { specifier: string; start: number; end: number }[] {
  const found: ReturnType<typeof importsIn> = [];
  const visit = (node: SyntaxNode): void => {
    const { source } = node as { source?: Literal | null };
    if (typeof source?.value !== 'string') childNodes(node).forEach(visit);
    else {
      const isClosed = node.type === 'ImportExpression' || code[node.end - 1] === ';';
      found.push({ specifier: source.value, start: source.start, end: node.end - (isClosed ? 1 : 0) });
    }
  };
  visit(parseScript(code, { ecmaVersion: 'latest', sourceType: 'module' }));
  return found;
}
