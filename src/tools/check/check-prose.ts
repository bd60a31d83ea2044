import { KNOWN_KEY } from '../../compile/front-matter.js';
import { nearest } from '../../model/errors/nearest.js';
import { isPlainObject } from '../../model/values/value-text.js';
import { isMeantAsPath } from './check-inert.js';
import type { ProseView } from './prose-view.js';

/** Finds syntax that went wrong in such a way that it prints as prose. */
export function checkProse(view: ProseView): void {
  const { source } = view;
  checkFrontMatter(view);
  if (view.document.isProse) return;
  // A line that has a finding needs no second one for what is likely the same slip.
  const lines = new Set(view.document.faulty.map((offset) => source.position(offset).line));
  const warn: Warn = (code, match, problem, fix, replacement) => {
    const [start, end] = [match.index, match.index + match[0].length];
    const { line } = source.position(start);
    if (lines.has(line)) return;
    lines.add(line);
    const edits = replacement === undefined ? undefined : [{ start, end, text: replacement }];
    source.warn({ code, start, end, problem, fix, edits });
  };
  for (const check of [checkStatements, checkTemplateBlocks, checkComments, checkPaths, checkBraces]) check(view, warn);
}

type Warn = (code: string, match: RegExpExecArray, problem: string, fix: string, replacement?: string) => void;

/** An editor that starts each line with a capital makes prose of a module statement. */
const CAPITALISED_STATEMENT = /^(?:Import(?= [^\n]{1,200} from ['"][^'"\n]+['"];?$)|Export(?= const \w+ =))/gm;

const IMPORT = /import(?<=^[ \t]*import) +([^\n'"]{1,200}) from +['"]([^'"\n]+)['"]/gm;

function checkStatements({ text, document }: ProseView, warn: Warn): void {
  const components = new Set(
    document.tokens.flatMap((token) => (token.type === 'tag' && token.isComponent ? token.name : [])),
  );
  for (const match of text.matchAll(IMPORT)) {
    // Any other is likely an example of code.
    const isOwn = /\.mdx?$/i.test(match[2]!) || match[1]!.match(/\w+/g)?.some((name) => components.has(name));
    const problem = 'Inside a tag, or indented, an `import` is prose, and prints.';
    if (isOwn) warn('broken-statement', match, problem, 'Move it to the start of a line, outside any tag.');
  }
  for (const match of text.matchAll(CAPITALISED_STATEMENT)) {
    const word = match[0].toLowerCase();
    warn('broken-statement', match, 'With a capital letter, this line is prose, and prints.', `Write ${word}.`, word);
  }
}

/** Jinja's and Liquid's statements and comments; the blocks, partials and comments of Handlebars; Go's actions; filters. */
const TEMPLATE_BLOCK =
  /\{%[-+~]?\s*[a-z][^%]{0,300}%\}|\{#-?\s[^#]{0,300}#\}|\{\{[~-]?\s*(?:[#^>][ *]?[\w"(]|!|\.[A-Z]|else\b|(?:if|range|with) )[^{}]{0,300}\}\}|\{\{-?\s*[a-z_][\w.]*(?:\s*\|\s*\w+[^{}\n]{0,100}|\s*-)\}\}/g;

function checkTemplateBlocks({ text }: ProseView, warn: Warn): void {
  for (const match of text.matchAll(TEMPLATE_BLOCK)) {
    // The block that it ends has a finding already.
    if (/^\{%\W*end/.test(match[0])) continue;
    const advice = /^\{(#|\{\W?!)/.test(match[0])
      ? 'Write a comment as {/* … */}.'
      : /^\W*(for|each|range)\b/.test(match[0])
        ? 'Write a loop as <Each items={data.list} as="item">…</Each>.'
        : /^\W*(if|unless|else|elif|elsif)\b/.test(match[0])
          ? "Write a condition as <Section when={data.x}>…</Section> or {data.x && '…'}."
          : 'Write JavaScript in single braces, as in {data.x}.';
    const problem = 'This is the syntax of another template language, which is not evaluated and prints as written.';
    warn('template-syntax', match, problem, `${advice} If it should print, write \\{ for its first brace.`);
  }
}

/** A comment whose start is broken: `{* a *\/}`, `/* a *\/}`, `{// a}`, or `{/* a` that is read as prose. */
const BROKEN_COMMENT = /(?<![*/])\*+\/[ \t]*\}|\{[ \t]*\/\/+[ *]|\{\* [^{}\n]{1,300} \*\}|^[ \t]*<!--/gm;

function checkComments({ text, source, document }: ProseView, warn: Warn): void {
  const fix = 'Write a comment that does not print as {/* … */}.';
  for (const match of text.matchAll(BROKEN_COMMENT)) {
    // `{src/*/}` is a glob, and `{ //` starts a block of code.
    if (/^\{[ \t]+\/\//.test(match[0]) && !/^[^\n{]{0,300}\}/.test(text.slice(match.index + 1, match.index + 300)))
      continue;
    if (match[0].endsWith('<!--')) warn('broken-comment', match, 'This comment is never closed.', 'End it with -->.');
    else warn('broken-comment', match, 'This is not a whole comment, so it prints.', fix);
  }
  for (const token of document.tokens) {
    if (token.type !== 'text' || !token.inert) continue;
    const { start, end } = token;
    const written = source.text.slice(start, end);
    const swallowed = /^[ \t]*<\/?[A-Z]\w*[\s>]/m.exec(written)?.[0].trim();
    const isOpenComment = written.startsWith('<!--') && written.includes('<!--', 4);
    const mark = /^(?:`{3,}|~{3,})(?=.*\n)/.exec(written)?.[0];
    const isOpenFence = mark !== undefined && !written.endsWith(mark);
    if (!swallowed || !(isOpenComment || isOpenFence)) continue;
    source.warn({
      code: isOpenFence ? 'unclosed-fence' : 'broken-comment',
      start,
      end: start + (mark?.length ?? 4),
      problem: `This ${isOpenFence ? 'fence' : 'comment'} is not closed, so the components after it print as written.`,
      fix: `Close it with ${mark ?? '-->'}.`,
    });
  }
}

const PATH =
  /(?<![\w$./\\@-])([A-Za-z_$][\w$]*)(?:\??\.([A-Za-z_$][\w$]*)|\[\d+\])(?:\??\.[A-Za-z_$][\w$]*|\[\d+\])*(\}?)/g;

function checkPaths(view: ProseView, warn: Warn): void {
  for (const match of view.text.matchAll(PATH)) {
    const [written, root, field, brace] = match as unknown as [string, string, string | undefined, string];
    const isOwn = brace ? view.isInScope(root, match.index) : field && isMeantAsPath(view, root, field, match.index);
    if (!isOwn) continue;
    const path = written.replace(/\}$/, '');
    const isInBraces = /\{[^{}]*$/.test(view.lineBefore(match.index));
    const isCall = view.text[match.index + written.length] === '(';
    const fix = `Write {${path}} to print its value, or put it in backticks if it is text.`;
    const problem = `\`${path}\` is not in a hole, so it prints as written.`;
    warn('missing-braces', match, problem, fix, isInBraces || isCall ? undefined : `{${path}}`);
  }
}

/** Braces on one line, or what is left of them: `{a b}`, `{a`, `a}`. */
const BRACES = /\{([^{}\n]{0,200})(\}?)|(?<![\w$])([A-Za-z_$][\w$]*)\}/g;

function checkBraces(view: ProseView, warn: Warn): void {
  for (const match of view.text.matchAll(BRACES)) {
    const [, inside = '', closing, last] = match;
    const isOwn = (name: string): boolean => view.isInScope(name, match.index) && !view.isRoot(name);
    const [first = '', second = '', ...rest] = inside.match(/[A-Za-z_$][\w$]*/g) ?? [];
    const leads = inside.trimStart().startsWith(first);
    const isCode = closing && /[(?+]|&&|\|\||==/.test(inside) && !/\w \w|["']/.test(inside);
    const name =
      (last && isOwn(last) && last) ||
      (leads && (isOwn(first) || (view.isRoot(first) && view.fields.has(second))) && first) ||
      (isCode && [first, second, ...rest].find(isOwn));
    if (!name) continue;
    const problem = `These braces use \`${name}\`, but are not a whole hole, so they print as written.`;
    const fix = 'Correct the braces and the JavaScript in them, or write \\{ to print them.';
    warn('broken-hole', match, problem, fix, last && `{${last}}`);
  }
}

/** A rule that is too short, too long, indented or doubled, or none, and then lines of YAML. */
const NEAR_RULE = /^[ \t]*[-–—]+[ \t]*$/m;

function checkFrontMatter({ text, source, document }: ProseView): void {
  const { meta, end, offsetOf } = document.frontMatter;
  if (end === 0) {
    const start = text.search(/[^\s\ufffd]/);
    const head = start < 0 ? '' : text.slice(start, start + 4000);
    const [first = '', second = ''] = head.split('\n', 2);
    const paragraph = head.split(/\n[ \t]*\n/, 1)[0]!;
    const opens = NEAR_RULE.test(first) && /^[\w-]+:/.test(second);
    if (KNOWN_KEY.test(paragraph) && (opens || (/^[a-z][\w-]*:/.test(first) && /^---/m.test(paragraph)))) {
      const problem = 'This looks like front matter, but prints as prose.';
      const fix = 'Put it first in the file, between two lines that hold exactly ---.';
      source.warn({ code: 'front-matter-prints', start, end: start + first.length, problem, fix });
    }
  }
  for (const [key, value] of 'schema' in meta ? [] : Object.entries(meta)) {
    if (!isPlainObject(value) || !nearest(key, ['schema']) || key === 'theme') continue;
    const start = offsetOf([key]);
    const place = { start, end: start + key.length };
    const problem = `The key \`${key}\` means nothing to promptree, so the data is not checked and has no defaults.`;
    const edits = source.text.startsWith(key, start) ? [{ ...place, text: 'schema' }] : undefined;
    source.warn({ ...place, code: 'misspelt-key', problem, fix: 'Did you mean `schema`?', edits });
  }
}
