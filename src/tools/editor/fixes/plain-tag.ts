import { isDeepStrictEqual } from 'node:util';
import { isNode, isSeq, parseDocument } from 'yaml';
import type { TextEdit } from '../../../compile/source.js';
import type { Fault, QuickFix } from './quick-fix.js';

/** Makes an unknown component a tag, which prints as written and guards its values, wherever the file uses it. */
export function listAsPlainTag({ finding, source, document, start }: Fault): QuickFix | undefined {
  const name = source.match(/<([A-Z]\w*)[\s/>]/y, start)?.[1];
  if (finding.code !== 'unknown-component' || !name || !document) return undefined;
  const [, opening, yaml] = /^(\s*---.*\n)([\s\S]*?)---\s*$/.exec(source.text.slice(0, document.frontMatter.end)) ?? [];
  const edit =
    opening === undefined ? { start: 0, end: 0, text: `---\nplainTags: [${name}]\n---\n` } : addTo(yaml!, name);
  if (!edit) return undefined;
  const shift = opening?.length ?? 0;
  return {
    title: `Add \`${name}\` to \`plainTags\`, to print it as a tag`,
    edits: [{ start: edit.start + shift, end: edit.end + shift, text: edit.text }],
    isAlternative: true,
  };
}

/** The edit that lists a name in some YAML. Nothing, if the YAML is laid out so that it would do anything else. */
function addTo(yaml: string, name: string): TextEdit | undefined {
  const before = parseDocument(yaml);
  if (before.errors.length > 0) return undefined;
  const list = before.get('plainTags', true);
  const last = isSeq(list) ? list.items.at(-1) : undefined;
  const insert = (at: number, text: string): TextEdit => ({ start: at, end: at, text });
  let edit = insert(yaml.length, `plainTags: [${name}]\n`);
  if (isSeq(list) && isNode(last)) {
    const dash = yaml.slice(yaml.lastIndexOf('\n', last.range![0]) + 1, last.range![0]);
    edit = list.flow
      ? insert(last.range![1], `, ${name}`)
      : insert(yaml.indexOf('\n', last.range![1]), `\n${dash}${name}`);
  } else if (isSeq(list)) edit = insert(list.range![0] + 1, name);
  else if (isNode(list)) {
    const [start, end] = list.range!;
    edit = { start, end, text: start === end ? ` [${name}]` : `[${yaml.slice(start, end)}, ${name}]` };
  }
  const after = parseDocument(yaml.slice(0, edit.start) + edit.text + yaml.slice(edit.end));
  try {
    const meta = before.toJS();
    const wanted = { ...meta, plainTags: [meta?.plainTags ?? [], name].flat() };
    return after.errors.length === 0 && isDeepStrictEqual(after.toJS(), wanted) ? edit : undefined;
  } catch {
    // An alias leads nowhere, which has a finding of its own.
    return undefined;
  }
}
