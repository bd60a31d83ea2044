import { dirname } from 'node:path';
import type { Span } from '../../compile/source.js';
import { importPath } from '../../node/files/paths.js';
import { copiedSpans } from '../../tools/check/copied-spans.js';
import { RUNTIME_TYPES } from '../../tools/check/typed-module.js';
import { moduleOf } from '../../tools/editor/workspace/module-of.js';
import type { Analysis } from '../../tools/editor/workspace/workspace.js';
import { unannotatedSpans } from './unannotated.js';

/** A module for TypeScript, as schemas/contentmapper.schema.json in its package describes it. */
export interface Transformed {
  text: string;
  extension: '.ts' | '.tsx';
  mappings?: [generated: number, length: number, original: number, length: number, kind: number][];
  diagnostics?: { messageText: string; start: number; length: number; code: number }[];
  diagnosticDirectives: { unusedExpectDirectiveDiagnostics: []; directives: number[][] };
}

const [VERBATIM, IGNORE] = [0, 0];

/** The faults that keep a prompt from compiling, which TypeScript treats as its own errors of syntax. Each has its number from here. */
const STOPPING = ['syntax', 'front-matter', 'import', 'unpaired-tag', 'limit'];

/** With a factory of its own, the module's JSX is typed by `_pt.JSX`, whichever library the project's JSX is for. */
const PRAGMAS = '/** @jsxRuntime classic */\n/** @jsx _pt.Any */\n/** @jsxFrag _pt.Any */\n';

const ANY_PROMPT = "declare const prompt: import('promptree/core').PromptTemplate;\nexport default prompt;\n";

/** A prompt as a TypeScript module that exports it with its type, and checks its expressions. */
export function mapPrompt(analysis: Analysis): Transformed {
  const { source } = analysis.document;
  const inContent = contentOffsets(analysis.text);
  const faults = analysis.findings.filter(({ code, severity }) => severity === 'error' && STOPPING.includes(code));
  const diagnostics = faults.map(({ code, message, fix, line, column, endLine, endColumn }) => {
    const start = inContent(source.offset({ line, column }));
    const end = Math.min(inContent(source.offset({ line: endLine, column: endColumn })), analysis.text.length);
    const length = Math.max(0, end - start);
    return { messageText: `${message} ${fix}`.trim(), start, length, code: 2 + STOPPING.indexOf(code) };
  });
  if (!analysis.file) return { ...unchecked(ANY_PROMPT), diagnostics };

  const module = moduleOf(analysis, undefined, (path) =>
    // Any `module` setting finds a script by the name that it would have once compiled.
    importPath(dirname(analysis.path), path).replace(/\.([cm]?)tsx?$/, '.$1js'),
  );
  const head = `${PRAGMAS}${namespace('_pt', RUNTIME_TYPES)}${namespace('_types', module.declarations)}`;
  const text = head + module.code;
  const mappings: NonNullable<Transformed['mappings']> = [];
  const checked: Span[] = [];
  const isExempt = new Uint8Array(source.text.length);
  for (const { start, end } of unannotatedSpans(analysis.document)) isExempt.fill(1, start, end);
  // A `when` is copied twice. Its first copy gives any error, so the second would only repeat it.
  for (const { generated, original, length } of copiedSpans(module, source.text)) {
    const from = head.length + generated;
    // A line end may be longer in the file than in the source, so each line is mapped by itself.
    for (const { 0: line, index } of source.text.slice(original, original + length).matchAll(/[^\n\ufffd]+/g))
      mappings.push([from + index, line.length, inContent(original + index), line.length, VERBATIM]);
    for (let index = 0; index < length; index++) {
      if (isExempt[original + index]) continue;
      isExempt[original + index] = 1;
      const last = checked.at(-1);
      if (last?.end === from + index) last.end++;
      else checked.push({ start: from + index, end: from + index + 1 });
    }
  }
  return { text, extension: '.tsx', mappings, diagnostics, diagnosticDirectives: ignoreAllBut(checked, text.length) };
}

/** An `.mdx` file that is no prompt keeps the type that the project declares for `*.mdx`, which that import finds. */
export function mapOtherFile(): Transformed {
  return unchecked("export * from 'any-other.mdx';\nexport { default } from 'any-other.mdx';\n");
}

function unchecked(text: string): Transformed {
  return { text, extension: '.ts', diagnosticDirectives: ignoreAllBut([], text.length) };
}

function namespace(name: string, declarations: string): string {
  return `declare namespace ${name} {\n${declarations.replace(/^export declare /gm, 'export ')}\n}\n`;
}

/** What we generate need not satisfy the project's stricter options, such as `noUnusedLocals`. */
function ignoreAllBut(checked: readonly Span[], length: number): Transformed['diagnosticDirectives'] {
  const directives = [...checked, { start: length, end: length }].flatMap(({ start }, index) => {
    const from = checked[index - 1]?.end ?? 0;
    return from < start ? [[0, 0, from, start, IGNORE]] : [];
  });
  return { unusedExpectDirectiveDiagnostics: [], directives };
}

/** Converts an offset in a `Source`, which has lost any byte-order mark and the CR of each CRLF, to one in the file. */
function contentOffsets(content: string): (offset: number) => number {
  const offsets: number[] = [];
  for (let at = content.startsWith('\ufeff') ? 1 : 0; at < content.length; at++) {
    offsets.push(at);
    if (content.startsWith('\r\n', at)) at++;
  }
  return (offset) => offsets[offset] ?? content.length;
}
