import { host } from '../../src/entries/host.js';
import { checkText } from '../../src/tools/check/check-text.js';

/** What `check` finds in the text of a prompt, with no TypeScript. */
export async function findingsIn(text, path = '/prompts/case.mdx') {
  return (await checkText(path, text, { host, sharedNames: [] })).findings;
}

const offsetOf = (text, line, column) =>
  text.split('\n', line - 1).reduce((sum, row) => sum + row.length + 1, column - 1);

/** The text that a finding or an edit covers. */
export function covered(text, { line, column, endLine, endColumn }) {
  return text.slice(offsetOf(text, line, column), offsetOf(text, endLine, endColumn));
}

/** A text after a finding's edits. */
export function mended(text, { edits }) {
  return edits.reduceRight(
    (result, edit) =>
      result.slice(0, offsetOf(text, edit.line, edit.column)) +
      edit.text +
      result.slice(offsetOf(text, edit.endLine, edit.endColumn)),
    text,
  );
}
