import { isComponentName } from '../../compile/read-tag.js';
import type { Span, TextEdit } from '../../compile/source.js';
import type { Content, TagToken } from '../../compile/tokens.js';
import { nearest } from '../../model/errors/nearest.js';
import { escapedPairs } from './escaped-pairs.js';
import { isJsx } from './markup.js';
import { HOLE, nodesIn, type ProseView } from './prose-view.js';

/** Finds tags that print as prose where a component, or a pair that guards its values, was meant. */
export function checkTags(view: ProseView, components: readonly string[]): void {
  if (view.document.isProse) return;
  const byLowerCase = new Map(components.map((name) => [name.toLowerCase(), name]));
  const used = new Set(view.document.tokens.flatMap((token) => (token.type === 'tag' ? token.name : [])));
  const visit = (content: readonly Content[], parent: string): void => {
    const siblings = new Set(content.flatMap((token) => (token.type === 'element' ? token.tag.name : [])));
    let depth = 0;
    for (const token of content) {
      if (token.type === 'element') visit(token.children, token.tag.name);
      if (token.type !== 'tag' || token.isComponent || view.source.plainTags.has(token.name)) continue;
      const component = token.form === 'closing' ? undefined : byLowerCase.get(token.name.toLowerCase());
      const isUnusedImport = component !== undefined && view.declared.has(component) && !used.has(component);
      if (
        component &&
        (isUnusedImport || isMeantAsComponent(token, component, depth === 0 ? siblings : new Set(), parent))
      )
        warnOfCase(view, token, component);
      if (token.partner) depth += token.form === 'opening' ? 1 : -1;
    }
  };
  visit(view.document.content, '');
  checkJsxCase(view, byLowerCase);
  for (const { name, start, end } of escapedPairs(view.document)) {
    // A lowercase tag needs no escape, so there it is meant to turn the guard off.
    if (!isComponentName(name)) continue;
    const problem = `With its backslash this tag is text, so a value in it can print </${name}>.`;
    const fix = `Remove the backslashes, and add \`plainTags: [${name}]\` to the front matter.`;
    view.source.warn({ code: 'unguarded-tag', start, end, problem, fix });
  }
  checkPartners(view, checkFragments(view, new Set(components)));
}

/** In JavaScript too, `<fileDiff>` is a tag and no component. */
function checkJsxCase(view: ProseView, byLowerCase: ReadonlyMap<string, string>): void {
  const elements = nodesIn(view.document.tokens).flatMap((node) => (isJsx(node) && node.openingElement) || []);
  const written = elements.map(({ name }) => view.source.text.slice(name.start, name.end));
  const used = new Set([...written, ...view.document.tokens.map((token) => token.type === 'tag' && token.name)]);
  written.forEach((name, index) => {
    const component = byLowerCase.get(name.toLowerCase());
    if (!component || isComponentName(name)) return;
    // A component may well print the tag that it is named for, so a name of one word must also go unused.
    if (!/[A-Z]/.test(name) && (!view.declared.has(component) || used.has(component))) return;
    const { start, end } = elements[index]!.name;
    const isItsOwn = view.document.statements.some((one) => one.start <= start && end <= one.end);
    if (!isItsOwn) view.source.warn({ start, end, ...wrongCase(name, component) });
  });
}

/** Props that would mean nothing as an attribute. */
const COMPONENT_PROP = /^(items|messages|documents|rows|tools|examples|fallback|maxTokens|inline|ordered)$/;
const ROLES = ['System', 'User', 'Assistant'];

/** `<document>` and `<instructions>` are everyday tags, so it takes more than a name to tell. */
function isMeantAsComponent(tag: TagToken, component: string, siblings: ReadonlySet<string>, parent: string): boolean {
  if (tag.attributes.some(({ name = '', text }) => text === undefined && COMPONENT_PROP.test(name))) return true;
  if (tag.form === 'opening' && !tag.partner) return false;
  if (/.[A-Z]/.test(component) || siblings.has(component) || parent === `${component}s`) return true;
  if (tag.form === 'self-closing' && tag.attributes.some(({ name, expression }) => name === 'value' && expression))
    return true;
  return ROLES.includes(component) && ROLES.some((role) => siblings.has(role));
}

function warnOfCase({ source }: ProseView, tag: TagToken, component: string): void {
  source.warn({
    ...wrongCase(tag.name, component),
    ...nameOf(tag),
    edits: [tag, tag.partner].flatMap((one) => (one ? { ...nameOf(one), text: component } : [])),
  });
}

function wrongCase(name: string, component: string): { code: string; problem: string; fix: string } {
  return {
    code: 'tag-case',
    problem: `<${name}> prints as written. The component is <${component}>.`,
    fix: `Write <${component}>. If the tag is meant, put {/* promptree-ignore */} on the line before.`,
  };
}

function nameOf({ start, name, form }: TagToken): Span {
  const from = start + (form === 'closing' ? 2 : 1);
  return { start: from, end: from + name.length };
}

/** What is left in prose of a tag that is not well formed. */
interface Fragment extends Span {
  name: string;
}

const FRAGMENT = /(<[ \t]*\\?\/*[ \t]*|(?<![\w/])\/|(?<![\w./-]))([\p{L}_][\p{L}\p{N}_.:-]{0,60})([ \t]*\/?>)?/gu;
const PROP_WITH_HOLE = new RegExp(`(?:\\s+[\\w-]+(?:="[^"\\n]{0,200}")?){0,20}\\s*=*${HOLE}`, 'y');
const PROPS_TO_END = new RegExp(
  `(?:\\s+[\\w-]+(?:=(?:"[^"\\n]{0,200}"|\\{\\d+\\}|${HOLE}{1,1000}))?){0,20}\\s*/>`,
  'y',
);
const VALUED_ATTRIBUTE = /\s+[\w-]+=/y;

/** Reports the broken tags that are wrong by themselves, and returns the others, which may be a lone tag's partner. */
function checkFragments(view: ProseView, components: ReadonlySet<string>): Fragment[] {
  const { text, source, document } = view;
  const refused = new Set([...document.unpaired.map(({ start }) => start), ...document.faulty]);
  const fragments: Fragment[] = [];
  const matchAt = (pattern: RegExp, at: number): string | undefined => {
    pattern.lastIndex = at;
    return pattern.exec(text)?.[0];
  };
  for (const match of text.matchAll(FRAGMENT)) {
    const [written, before, name, after] = match as unknown as [string, string, string, string | undefined];
    const [start, end] = [match.index, match.index + written.length];
    if (refused.has(start)) continue;
    const isComponent = components.has(name);
    const props = before === '<' && !after ? matchAt(PROP_WITH_HOLE, end) : undefined;
    const isBroken = isComponent
      ? after?.endsWith('/>') || matchAt(PROPS_TO_END, end) || (props !== undefined && !/\w\s+\ufffc$/.test(props))
      : props?.includes('=');
    const isEscaped = /(?:\\<|&lt;|&#60;|&#x3c;)$/i.test(source.text.slice(Math.max(0, start - 6), start));
    if (isBroken && !isEscaped) {
      const problem = `This <${name}> tag is not well formed, so it prints as prose${isComponent ? '' : ' and guards no value'}.`;
      const fix = `Write <${name} name={value}>…</${name}> or <${name} name={value} />, or write \\< to print it.`;
      source.warn({ code: 'broken-tag', start, end, problem, fix });
    }
    const hasMark = after || before.includes('/') || before === '<' || matchAt(VALUED_ATTRIBUTE, end);
    if (hasMark) fragments.push({ start, end, name: name.replace(/[.:]+$/, '') });
  }
  return fragments;
}

const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/i;
/** Tags that stand alone before a value: those of HTML, and the special tokens of some models. */
const STANDS_ALONE = /^(br|hr|img|wbr|s|bos|eos|sep|image|audio|video)$/i;
/** How many of the lone tags that are near one are tried as its partner. */
const REACH = 20;

/** A tag guards the values in it only if it has a partner. A lone `<answer>` in a sentence is prose, and is left alone. */
function checkPartners(view: ProseView, fragments: readonly Fragment[]): void {
  const { source, document } = view;
  const lone = document.tokens.filter(
    (token): token is TagToken =>
      token.type === 'tag' && !token.isComponent && !token.partner && token.form !== 'self-closing',
  );
  if (lone.length === 0) return;
  const printsValue = valueFinder(view);
  const startsLine = ({ start }: Span): boolean => /^(?:\s*|.*>)$/.test(view.lineBefore(start));
  const endsLine = ({ end }: Span): boolean => /^(?:\s*$|<)/.test(view.lineAfter(end));
  /** Whether two marks stand as a pair of tags would: tight around a value, or around whole lines. */
  const encloses = (first: Span, second: Span): boolean => {
    const opens = startsLine(first) || view.text[first.end] === HOLE;
    const closes = endsLine(second) || view.text[second.start - 1] === HOLE;
    return opens && closes && printsValue(first.end, second.start);
  };
  const warn = (tag: Span, problem: string, fix: string, edit?: TextEdit): void =>
    source.warn({ code: 'unpaired-tag', start: tag.start, end: tag.end, problem, fix, edits: edit && [edit] });
  const unguarded = 'so the values after it are not guarded';
  const explained = new Set<Span>();
  const fragmentsByName = new Map<string, Fragment[]>();
  for (const fragment of fragments) {
    const key = fragment.name.toLowerCase();
    if (!fragmentsByName.get(key)?.push(fragment)) fragmentsByName.set(key, [fragment]);
  }
  const allLone = document.tokens.filter(
    (token): token is TagToken =>
      token.type === 'tag' && !token.partner && token.form !== 'self-closing' && token.name !== '',
  );

  // A closing tag is seldom prose, so each looks for the opening that it was meant for.
  allLone.forEach((closing, index) => {
    if (closing.form !== 'closing') return;
    const openings = allLone
      .slice(Math.max(0, index - REACH), index)
      .filter((tag) => tag.form === 'opening' && !explained.has(tag));
    const opening =
      openings.findLast(
        (tag) =>
          nearest(closing.name, [tag.name]) &&
          (printsValue(tag.end, closing.start) || (startsLine(tag) && endsLine(closing))),
      ) ?? openings.findLast((tag) => encloses(tag, closing));
    if (!opening || (opening.isComponent && closing.isComponent)) return;
    explained.add(opening).add(closing);
    const { line } = source.position(opening.start);
    if (opening.name === closing.name) {
      const problem = `This tag and the <${opening.name}> on line ${line} are in different components, so they guard no value.`;
      warn(closing, problem, 'Open and close it inside the same component.');
    } else {
      const problem = `This tag does not close the <${opening.name}> on line ${line}, so that guards no value.`;
      warn(closing, problem, `Write </${opening.name}>.`, { ...nameOf(closing), text: opening.name });
    }
  });

  lone.forEach((tag, index) => {
    if (explained.has(tag) || (VOID.test(tag.name) && !endsLine(tag))) return;
    const { name } = tag;
    const near = (fragmentsByName.get(name.toLowerCase()) ?? []).slice(0, REACH * 10);
    const isOpening = tag.form === 'opening';
    const twin = lone.slice(index + 1, index + REACH).find((other) => other.name === name && other.form === tag.form);
    const broken = isOpening
      ? near.find(
          (other) =>
            other.start > tag.start &&
            (source.text.slice(other.start, other.end).includes('/')
              ? printsValue(tag.end, other.start)
              : encloses(tag, other)),
        )
      : near.findLast((other) => other.start < tag.start && printsValue(other.end, tag.start));
    if (broken) {
      const problem = `This is not a well-formed partner of the tag on line ${source.position(tag.start).line}, so no value between them is guarded.`;
      if (!source.warnings.slice(-REACH).some(({ start }) => start === broken.start))
        warn(
          broken,
          problem,
          isOpening ? `Write </${name}>.` : `Write <${name}>, with each attribute as name="text" or name={value}.`,
        );
    } else if (STANDS_ALONE.test(name)) return;
    else if (twin && encloses(tag, twin)) {
      explained.add(twin);
      const [wrong, text] = isOpening ? [twin, `</${name}>`] : [tag, `<${name}>`];
      const problem = `<${name}> is ${isOpening ? 'opened' : 'closed'} twice, so no value between the two is guarded.`;
      warn(wrong, problem, `Write ${text}.`, { start: wrong.start, end: wrong.end, text });
    } else if (isOpening && opensValue(view, tag)) {
      warn(tag, `<${name}> is never closed, ${unguarded}.`, `Add </${name}>, or write \\< if it is text.`);
    } else if (!isOpening && closesValue(view, tag)) {
      warn(
        tag,
        `<${name}> is never opened, so the value before it is not guarded.`,
        `Add <${name}>, or write \\< if it is text.`,
      );
    }
  });
}

/** Whether a tag starts its line, and a value comes straight after it or in the paragraph that it heads. */
function opensValue(view: ProseView, tag: TagToken): boolean {
  if (view.lineBefore(tag.start).trim()) return false;
  const paragraph = view.text.slice(tag.end, tag.end + 500).split(/\n[ \t]*\n/, 1)[0]!;
  const hasAttributes = tag.attributes.some(({ text, expression }) => text !== undefined || expression);
  return hasAttributes && !VOID.test(tag.name) ? paragraph.includes(HOLE) : paragraph.trimStart().startsWith(HOLE);
}

function closesValue(view: ProseView, tag: TagToken): boolean {
  const follows = view.text
    .slice(Math.max(0, tag.start - 200), tag.start)
    .trimEnd()
    .endsWith(HOLE);
  return follows && !view.source.text.slice(Math.max(0, tag.start - 5000), tag.start).includes(`\\<${tag.name}`);
}

/** Makes a function that says whether a hole or a component stands between two offsets. */
function valueFinder({ document, source }: ProseView): (start: number, end: number) => boolean {
  const counts = new Uint32Array(source.text.length + 2);
  for (const token of document.tokens)
    if (
      token.type === 'hole' ||
      (token.type === 'tag' && token.isComponent && (token.partner || token.form === 'self-closing'))
    )
      counts[token.start + 1] = 1;
  for (let index = 1; index < counts.length; index++) counts[index]! += counts[index - 1]!;
  return (start, end) => counts[end]! > counts[start]!;
}
