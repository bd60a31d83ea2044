import { stringify } from 'yaml';
import { parse } from '../../../compile/parse.js';
import { escapedPairs } from '../../check/escaped-pairs.js';
import { noteOnMalformedPairs, tagsAround } from '../text/convert-text.js';
import type { Change } from '../text/draft.js';
import { escapeText } from '../text/escape.js';
import { codeBlocks, escapeBothEnds, inBlocks } from '../text/placeholders.js';
import { noteOn } from '../text/styles.js';
import { definitions } from './functions.js';
import { type Reader, suggestsMoreThanText } from './reader.js';
import { writeFields } from './schema.js';
import type { Node } from './template.js';
import { type Code, writeBody } from './write-body.js';

/** How many times the body may be read again in the search for needless escapes. */
const PRUNING_ROUNDS = 10;

/** A template as the text of an `.mdx` file, with what the user should look over. `meta` goes into its front matter. */
export async function writeFile(
  reader: Reader,
  nodes: readonly Node[],
  meta: Record<string, unknown>,
  components: ReadonlySet<string>,
): Promise<{ text: string; notes: string[]; generalNote: string | undefined }> {
  const body = writeBody(reader, nodes);
  const code = body.map((piece) => (typeof piece === 'string' ? '' : piece.code)).join('\n');
  const statements = [
    ...[...reader.partials].map(({ component, specifier }) => `import ${component} from ${JSON.stringify(specifier)};`),
    ...definitions(reader.functions, code),
  ];
  const head = statements.flatMap((statement): (string | Code)[] => [{ code: statement }, '\n']);
  const { text, changes, values } = flatten([...head, head.length > 0 ? '\n' : '', ...body]);

  const inCode = inBlocks(changes, await codeBlocks(text, 0)).filter(({ block }) => block);
  const opened = [...new Set(inCode.map(({ block }) => block!))].flatMap((block) => escapeBothEnds(text, block));
  const taken = new Set([...components, ...[...reader.partials].map(({ component }) => component)]);
  const written = new Set(code.match(/(?<=^<)\w+/gm));
  const plainTags = tagsAround(text, 0, values).filter((name) => !written.has(name));
  const schema = writeFields(reader.input.schema);
  const keys = {
    ...meta,
    ...(Object.keys(schema).length > 0 && { schema }),
    ...(plainTags.length > 0 && { plainTags }),
  };
  const frontMatter = Object.keys(keys).length > 0 ? `---\n${stringify(keys, { lineWidth: 0 })}---\n` : '';
  const shift = frontMatter.length;
  const escaped = await escapeText({
    path: 'template.mdx',
    text: frontMatter + text,
    bodyStart: shift,
    placeholders: [...changes, ...opened].map((one) => ({ ...one, start: one.start + shift, end: one.end + shift })),
    components: taken,
    plainTags,
    pruning: PRUNING_ROUNDS * (shift + text.length + 2000),
  });
  const unguarded = escapedPairs(await parse('template.mdx', escaped, [])).map(({ name }) => `<${name}>`);
  const untyped = [...reader.untyped.values()];
  const notes = [
    ...reader.notes,
    ...noteOn(
      `These may hold more than text, going by their names alone. ${reader.printingNote} Check`,
      untyped.filter(suggestsMoreThanText).map(({ code }) => code),
    ),
    ...noteOn(
      'A value could close the code around these, which <Code> would prevent',
      inCode.flatMap(({ kind, text }) => (kind === 'hole' ? text : [])),
    ),
    ...noteOn('These tags had to be escaped, so a value could close them', unguarded),
    ...noteOnMalformedPairs(text, values),
  ];
  const generalNote = untyped.every(suggestsMoreThanText)
    ? undefined
    : `A variable with no declared type is taken to hold text or a number. ${reader.printingNote}`;
  return { text: escaped.endsWith('\n') ? escaped : `${escaped}\n`, notes, generalNote };
}

/** The pieces as a text in which one letter stands for each token, and the changes that put the tokens in. */
function flatten(pieces: readonly (string | Code)[]): { text: string; changes: Change[]; values: Change[] } {
  let text = '';
  let followsDollar = false;
  const changes: Change[] = [];
  for (const piece of pieces) {
    if (typeof piece === 'string') {
      // `check` takes a `}` after a hole, and a `$` before a hole, for slips.
      if (piece[0] === '}' && changes.at(-1)?.end === text.length)
        changes.push({ kind: 'component', start: text.length, end: text.length + 1, text: '\\}' });
      text += piece;
      followsDollar = piece ? piece.endsWith('$') : followsDollar;
      continue;
    }
    const start = text.length;
    if (followsDollar && piece.code[0] === '{')
      changes.push({ kind: 'component', start: start - 1, end: start, text: '&#36;' });
    changes.push({ kind: piece.isValue ? 'hole' : 'component', start, end: start + 1, text: piece.code });
    text += 'x';
    followsDollar = false;
  }
  return { text, changes, values: changes.filter(({ kind }) => kind === 'hole') };
}
