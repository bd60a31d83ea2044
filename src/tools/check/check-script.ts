import { Parser, type Program } from 'acorn';
import jsx from 'acorn-jsx';
import { transform } from 'sucrase';
import { MAX_SOURCE_SIZE, Source, type SourceWarning } from '../../compile/source.js';
import { readText } from '../../node/files/read-text.js';
import { resolveImport } from '../../node/load/resolve-import.js';
import { checkScriptCache } from './check-cache.js';
import { checkChildren, checkLowercaseImports, childlessPrompts } from './check-children.js';
import { checkJsx } from './check-jsx.js';
import { checkJsxLines } from './check-jsx-lines.js';
import { checkScriptHoles } from './check-script-holes.js';
import type { Finding } from './finding.js';
import { unignoredWarnings } from './ignore.js';
import { elementsIn, isJsx } from './markup.js';
import { withDescendants } from './prose-view.js';

/** Checks the scripts among some files, and those that they import, apart from packages. Each import is added to `imported`. */
export async function checkScripts(paths: readonly string[], imported = new Set<string>()): Promise<Finding[]> {
  const findings: Finding[][] = [];
  const queue = new Set(paths);
  for (const path of queue) {
    if (!/\.(?:[jt]sx|m?ts)$/.test(path) || /[\\/]node_modules[\\/]/.test(path)) continue;
    try {
      const text = readText(path, MAX_SOURCE_SIZE);
      const checked = checkScript(path, text);
      findings.push(checked.findings);
      const imports = new Map<string, string>();
      for (const specifier of checked.imports.filter((one) => !/^(?:react|promptree)(?:\/|$)/.test(one))) {
        imports.set(specifier, await resolveImport(specifier, path));
        queue.add(imports.get(specifier)!);
        imported.add(imports.get(specifier)!);
      }
      const childless = await childlessPrompts(imports);
      if (childless.size > 0) findings[findings.length - 1] = checkScript(path, text, childless).findings;
    } catch {
      // Loading the prompt reports a file that cannot be found or read.
    }
  }
  return findings.flat();
}

/**
 * Finds the slips in the text of a script, and lists what it imports. It runs none of it.
 * `childless` has the specifiers of the prompts that never read their children.
 */
export function checkScript(
  path: string,
  text: string,
  childless: ReadonlySet<string> = new Set(),
): { findings: Finding[]; imports: string[] } {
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
  const markup = elementsIn(stripped, [program]);
  checkJsx(stripped, nodes, markup);
  checkScriptHoles(stripped, program, nodes, markup);
  checkChildren(stripped, program.body, markup, childless);
  checkLowercaseImports(stripped, program.body, [program], markup);
  checkScriptCache(stripped, program);
  for (const warning of stripped.warnings) source.warn(inOriginal(warning, stripped, source));
  const lineStart = (offset: number): number => source.offset({ line: stripped.position(offset).line, column: 1 });
  const elements = nodes.filter(isJsx).map(({ start, end }) => ({ start: lineStart(start), end: lineStart(end) }));
  return {
    findings: unignoredWarnings(source, elements),
    imports: program.body.flatMap((node) => ('source' in node && node.source ? String(node.source.value) : [])),
  };
}

/** Moves a warning from a script without its types to the same text on the same line of the script. */
function inOriginal(warning: SourceWarning, stripped: Source, source: Source): SourceWarning {
  const { line, column } = stripped.position(warning.start);
  const lineIn = (one: Source): string => one.match(/.*/y, one.offset({ line, column: 1 }))?.[0] ?? '';
  const [bare, typed] = [lineIn(stripped), lineIn(source)];
  const whole = stripped.text.slice(warning.start, warning.end);
  const firstLine = whole.split('\n', 1)[0]!;
  const text = typed.includes(firstLine) ? firstLine : whole[0]!;
  const earlier = bare.slice(0, column - 1).split(text).length;
  const at = Math.min(typed.split(text, earlier).join(text).length, typed.length - text.length);
  const start = source.offset({ line, column: 1 }) + Math.max(0, at);
  const shift = start - warning.start;
  const edits =
    text === whole
      ? warning.edits?.map((edit) => ({ ...edit, start: edit.start + shift, end: edit.end + shift }))
      : undefined;
  return { ...warning, start, end: start + text.length, edits };
}
