import { Parser, type Program } from 'acorn';
import jsx from 'acorn-jsx';
import { transform } from 'sucrase';
import { MAX_SOURCE_SIZE, Source } from '../../compile/source.js';
import { readText } from '../../node/files/read-text.js';
import { resolveImport } from '../../node/load/resolve-import.js';
import { checkJsxLines } from './check-jsx-lines.js';
import type { Finding } from './finding.js';
import { unignoredWarnings } from './ignore.js';
import { isJsx } from './markup.js';
import { withDescendants } from './prose-view.js';

/** Checks the scripts among some files, and those that they import, apart from packages. */
export async function checkScripts(paths: readonly string[]): Promise<Finding[]> {
  const findings: Finding[][] = [];
  const queue = new Set(paths);
  for (const path of queue) {
    if (!/\.(?:[jt]sx|m?ts)$/.test(path) || /[\\/]node_modules[\\/]/.test(path)) continue;
    try {
      const checked = checkScript(path, readText(path, MAX_SOURCE_SIZE));
      findings.push(checked.findings);
      for (const specifier of checked.imports)
        if (!/^(?:react|promptree)(?:\/|$)/.test(specifier)) queue.add(await resolveImport(specifier, path));
    } catch {
      // Loading the prompt reports a file that cannot be found or read.
    }
  }
  return findings.flat();
}

/** Finds JSX that joins lines in the text of a `.tsx` or `.jsx` file, and lists what it imports. It runs none of it. */
export function checkScript(path: string, text: string): { findings: Finding[]; imports: string[] } {
  const source = new Source(path, text);
  let code: string;
  let program: Program;
  try {
    const transforms = /\.[cm]?ts$/.test(path) ? (['typescript'] as const) : (['typescript', 'jsx'] as const);
    ({ code } = transform(source.text, {
      transforms: [...transforms],
      jsxRuntime: 'preserve',
      disableESTransforms: true,
    }));
    program = Parser.extend(jsx()).parse(code, { ecmaVersion: 'latest', sourceType: 'module' });
  } catch {
    // Loading the file reports its syntax.
    return { findings: [], imports: [] };
  }
  // Dropping types keeps every line's number, and the text of JSX as it was.
  const stripped = new Source(path, code);
  const originOf = (jsxText: string, offset: number): number => {
    const nextLine = source.offset({ line: stripped.position(offset).line + 1, column: 1 });
    return nextLine - 1 - jsxText.indexOf('\n');
  };
  const nodes = withDescendants([program]);
  checkJsxLines(source, nodes, { code, originOf });
  const lineStart = (offset: number): number => source.offset({ line: stripped.position(offset).line, column: 1 });
  const elements = nodes.filter(isJsx).map(({ start, end }) => ({ start: lineStart(start), end: lineStart(end) }));
  return {
    findings: unignoredWarnings(source, elements),
    imports: program.body.flatMap((node) => ('source' in node && node.source ? String(node.source.value) : [])),
  };
}
