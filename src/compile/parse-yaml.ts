import { isAlias, isMap, isNode, isScalar, isSeq, Lexer, Parser, parseDocument, type Scalar, visit } from 'yaml';
import type { PromptError, PromptErrorCode } from '../model/errors/prompt-error.js';
import { MAX_NESTING } from '../model/tree/limits.js';
import type { Source, SourceWarning, Span, TextEdit } from './source.js';
import { cutByComment, noteSpelling, staysText } from './yaml-scalars.js';

/** A YAML document, and where its parts stand in the file. */
export interface ParsedYaml {
  value: unknown;
  /** A warning for each value that a `#` may have cut short. */
  warnings: SourceWarning[];
  /** The offset of the key or item at a path, or of the nearest one above it that exists. */
  offsetOf(path: readonly (string | number)[]): number;
  /** A scalar as it was typed. */
  textOf(path: readonly (string | number)[]): string | undefined;
}

/** The node that each alias stands for. */
type AliasTargets = ReadonlyMap<unknown, unknown>;

const REPEATED_KEY = 'Map keys must be unique';

/** How far aliases may multiply a document, in the YAML library's own measure. */
const MAX_ALIASES = 10_000;

/** Parses the YAML between two offsets. An integer that a number cannot give back as typed, such as `007`, stays text. */
export function parseYaml(source: Source, code: PromptErrorCode, start = 0, end = source.text.length): ParsedYaml {
  checkDepth(source, start, end);
  const document = parseDocument(source.text.slice(start, end), {
    prettyErrors: false,
    merge: true,
    logLevel: 'error',
    // The library compares each key with all the keys before it, so `repeatedKey` does this work.
    uniqueKeys: false,
  });
  const [problem] = [...document.errors, ...document.warnings];
  if (problem?.code === 'MULTIPLE_DOCS') {
    const fix = 'Keep one document in the file, or make the documents the items of a list under one key.';
    throw source.error(start + problem.pos[0], code, 'A second YAML document starts here.', fix);
  }
  if (problem) throw unreadable(source, code, start + problem.pos[0], problem.message, { start, end });
  const anchors = new Map<string | undefined, unknown>();
  const targets = new Map<unknown, unknown>();
  const warnings: SourceWarning[] = [];
  visit(document, {
    Node(role, node) {
      const repeated = isMap(node) ? repeatedKey(node.items.map(({ key }) => key)) : undefined;
      if (repeated) throw unreadable(source, code, start + repeated.range![0], REPEATED_KEY, { start, end });
      if (
        isScalar(node) &&
        node.type === 'PLAIN' &&
        role !== 'key' &&
        (typeof node.value === 'string' || !node.source)
      ) {
        const [from, to] = node.range!;
        // An empty value is placed after the space that follows its colon.
        const isAfterSpace = from === to && source.text[start + to - 1] === ' ';
        const warning = cutByComment(source, start + from, start + to - Number(isAfterSpace));
        if (warning) warnings.push(warning);
      }
      if (isAlias(node) && !anchors.has(node.source))
        throw unreadable(source, code, start + node.range![0], 'A value that starts with `*` is an alias', {
          start,
          end,
        });
      if (isAlias(node)) targets.set(node, anchors.get(node.source));
      else anchors.set(node.anchor, node);
    },
  });
  let value: unknown;
  try {
    visit(document, {
      Scalar(_, node) {
        const typed = node.source ?? '';
        if (typeof node.value === 'number' && staysText(typed)) node.value = typed;
      },
      Alias(_, node, path) {
        if (path.some((outer) => isNode(outer) && outer.anchor === node.source))
          throw new Error('An alias refers to itself');
      },
    });
    value = document.toJS({ maxAliasCount: MAX_ALIASES });
    noteSpellings(document.contents, value, targets);
  } catch (error) {
    const fix = 'Write the values out, with fewer aliases and less nesting.';
    throw source.error(start, 'limit', `The YAML cannot be expanded: ${(error as Error).message}.`, fix);
  }
  return {
    value,
    warnings,
    offsetOf(path) {
      let node: unknown = document.contents;
      let offset = 0;
      for (const key of path) {
        const pair = isMap(node)
          ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key))
          : undefined;
        node = isSeq(node) ? node.items[Number(key)] : pair?.value;
        const place = pair?.key ?? node;
        if (isNode(place) && place.range) offset = place.range[0];
      }
      return start + offset;
    },
    textOf(path) {
      const node = document.getIn(path, true);
      return isScalar(node) ? node.source : undefined;
    },
  };
}

/** The first key of a mapping that an earlier key equals. */
function repeatedKey(keys: readonly unknown[]): Scalar | undefined {
  const seen = new Set<unknown>();
  return keys.filter(isScalar).find(({ value }) => seen.size === seen.add(value).size);
}

/** Walks a node beside the value that was made of it, and records how each unquoted number was typed. */
function noteSpellings(node: unknown, holder: unknown, targets: AliasTargets): void {
  if (typeof holder !== 'object' || holder === null) return;
  for (const [key, member] of isSeq(node) ? node.items.entries() : membersOf(node, targets)) {
    const value = (holder as Record<string, unknown>)[key];
    const scalar = targets.get(member) ?? member;
    if (!isScalar(scalar)) noteSpellings(member, value, targets);
    else if (scalar.type === 'PLAIN' && !scalar.tag && scalar.value === value)
      noteSpelling(holder, key, scalar.source!);
  }
}

/** The nodes of a mapping's values by key, with those that `<<` merges into the mapping. */
function membersOf(node: unknown, targets: AliasTargets): Map<string, unknown> {
  const members = new Map<string, unknown>();
  for (const { key, value } of isMap(node) ? node.items : []) {
    if (!isScalar(key)) continue;
    if (typeof key.value !== 'symbol') members.set(String(key.value), value);
    else
      for (const other of isSeq(value) ? value.items : [value])
        for (const [name, member] of membersOf(targets.get(other) ?? other, targets))
          if (!members.has(name)) members.set(name, member);
  }
  return members;
}

/** The YAML library builds values by recursion, and V8 ends the process if its stack runs out while it compiles a pattern. */
function checkDepth(source: Source, start: number, end: number): void {
  if (end - start <= MAX_NESTING) return;
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(source.text.slice(start, end))) {
    Array.from(parser.next(lexeme));
    if (parser.stack.length <= MAX_NESTING) continue;
    const problem = `The YAML nests more than ${MAX_NESTING} levels deep.`;
    throw source.error(start + parser.offset, 'limit', problem, 'Look for brackets that do not close.');
  }
}

/** A line's key or dash, and a value that is not in quotes. */
const PLAIN_VALUE = /^([ \t]*(?:(?:- +)?[\p{L}\p{N}_$.?-]+:|-) +)([^\s"'].*)$/u;

/** A key at the start of a line whose value touches its colon. A URL is none. */
const NO_SPACE = /^([\w-]+:)(?!\/\/)(\S.*)$/;

/** The error for a fault at an offset. Most are a value that needs quotes, which it then spells out. */
function unreadable(source: Source, code: PromptErrorCode, at: number, reason: string, whole: Span): PromptError {
  const { text } = source;
  const problem = `The YAML cannot be read: ${reason}.`;
  if (text.slice(whole.start, whole.end).includes(':\u00a0'))
    return source.error(at, code, problem, 'Type a plain space after each colon. The file has a no-break space there.');
  const lineStart = at === 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1;
  const line = source.match(/[^\n]*/y, lineStart)![0].trimEnd();
  const [, tightKey, tightValue] = NO_SPACE.exec(line) ?? [];
  if (tightKey && tightValue) {
    const value = { start: lineStart + tightKey.length, end: lineStart + line.length };
    const needsQuotes = /^[*&!@`%]/.test(tightValue);
    const edit = needsQuotes ? quoted(source, value, 0, whole) : { ...value, text: tightValue };
    const fix = `Put a space after the colon${needsQuotes ? ', and the value in quotes' : ''}.`;
    const edits = edit && [{ ...edit, text: ` ${edit.text}` }];
    return source.error({ start: lineStart, end: value.end, edits }, code, problem, fix);
  }
  const [, key, value] = PLAIN_VALUE.exec(line) ?? [];
  if (!key || !value || !/^[*&!@`%]|^[[{].*[\]}]|^[^[{].*:(?: |$)/.test(value) || isValidAlone(line)) {
    const fix =
      'Correct it. A value that holds `: ` or ` #`, or starts with a mark such as `{`, `*` or `!`, needs quotes.';
    return source.error(at, code, problem, fix);
  }
  const end = lineStart + line.length;
  const keyColumn = /^[ \t]*(?:- +(?=\S))?/.exec(key)![0].length;
  const edit = quoted(source, { start: lineStart + key.length, end }, keyColumn, whole);
  const shown = edit?.end !== end || value.length > 60 ? '.' : `: ${key.trimStart()}${edit.text}`;
  return source.error(
    { start: at, end: Math.max(at, end), edits: edit && [edit] },
    code,
    problem,
    `Put the value in quotes${shown}`,
  );
}

/** Quotes a value, with the deeper lines that it goes on to. Nothing, if one of them may be a key, an item or a comment. */
function quoted(source: Source, firstLine: Span, keyColumn: number, whole: Span): TextEdit | undefined {
  let { end } = firstLine;
  for (const { 0: line, index } of source.text.slice(end, whole.end).matchAll(/\n[^\n]*/g)) {
    if (!line.trim()) continue;
    if (line.search(/\S/) - 1 <= keyColumn) break;
    if (/^\s*(?:#|(?:-|\S+:)(?:\s|$))/.test(line)) return undefined;
    end = firstLine.end + index + line.trimEnd().length;
  }
  // Lines fold in quotes as they do without them.
  const lines = source.text
    .slice(firstLine.start, end)
    .replace(/\S(?:[^\n]*\S)?/g, (line) => JSON.stringify(line).slice(1, -1));
  return { start: firstLine.start, end, text: `"${lines}"` };
}

/** Whether a line is YAML by itself, so that the fault lies in how it fits the lines around it. */
function isValidAlone(line: string): boolean {
  const { errors, warnings } = parseDocument(line);
  return errors.length + warnings.length === 0 && !/[:-] +\*/.test(line);
}
