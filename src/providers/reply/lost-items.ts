// A stray or missing bracket splits a list into pieces, and one piece may fit the schema. The other pieces are then
// next to that piece, with no prose between them.
import type { Bracketed } from './read-bracketed.js';
import { refusal, shorten } from './refusal.js';
import type { Written } from './written.js';

const SCALAR = String.raw`"(?:[^"\\\n]|\\.){0,2000}"|'[^'\n]{0,2000}'|\d|[Tt]rue|[Ff]alse|null|\w{1,64}(?=: ?["'\d[{])`;
const JSON_RUN = String.raw`(?:[\s[\]{},:.-]|${SCALAR}){0,5000}`;
const JSON_AFTER = new RegExp(JSON_RUN, 'y');
// Nothing may be required beside a run: a pattern that can fail would backtrack through every way to split the run.
const JSON_BEFORE = new RegExp(`(?<=(${JSON_RUN}))`, 'y');
const TOKEN = new RegExp(`${SCALAR}|[[\\]{},]`, 'g');
const CITATIONS = /^(?: ?\[\d{1,2}\])+/;
const WORDS_AND_BRACKET = /[\s\]}]{0,100},[^[\]\n]{0,200}\p{L}\s*\]/uy;

/** An answer that ends in a string, and what follows it if that string really goes on: a quote, and then more JSON. */
const ENDS_IN_STRING = /"[\s\]}]{1,100}$/;
const REST_OF_STRING = /(?:[^"\\\n]|\\.){0,2000}"\s{0,100}(?:[\]}]|,\s{0,100}"\w{1,64}":)/y;

/** How many characters before an answer are searched for other pieces. */
const REACH = 300;

/**
 * Refuses an answer that is only a piece of a list or of a string. `text` ends where the answer's region does, `conformed` is the answer
 * in the schema's form, `values` are the region's objects and lists, and `candidates` are those that
 * look as much like an answer.
 */
export function checkNothingLost(
  text: string,
  answer: Bracketed,
  conformed: Written,
  values: Bracketed[],
  candidates: Bracketed[],
): void {
  // In {"a": "press "} to close"}, the quote with no backslash makes the answer seem to end early.
  REST_OF_STRING.lastIndex = answer.start + answer.source.length;
  if (ENDS_IN_STRING.test(answer.source.slice(-101)) && REST_OF_STRING.test(text))
    throw refusal('The JSON cannot be read: a string has a quote with no backslash.', 'Give the answer as valid JSON.');
  const isList = conformed.kind === 'array';
  const previous = values[values.indexOf(answer) - 1];
  if (hasPieceAfter(text, answer, isList) || (isList && hasPieceBefore(text, answer, previous)))
    throw refusal(
      `The JSON cannot be read: a list has items outside its brackets, next to: ${shorten(answer.source)}`,
      'Give the whole answer as valid JSON.',
    );
  // A lone item stands for a list only if the reply has no other item, be it faulty or the same.
  const isItem = ({ state, value }: Bracketed): boolean => state !== 'whole' || value!.kind === 'object';
  if (isList && isItem(answer) && candidates.filter(isItem).length > 1)
    throw refusal('The reply has several items that are not in one list.', 'Give all of them in one JSON array.');
}

function hasPieceAfter(text: string, { start, source }: Bracketed, isList: boolean): boolean {
  const end = start + source.length;
  WORDS_AND_BRACKET.lastIndex = JSON_AFTER.lastIndex = end;
  if (isList && WORDS_AND_BRACKET.test(text)) return true;
  const run = JSON_AFTER.exec(text)![0];
  const endsRegion = end + run.length === text.length || text.startsWith('```', end + run.length);
  const others = run.replaceAll(source, ' ').replace(CITATIONS, '');
  const shape = shapeOf(others);
  if (!isList) return /^[^0v]*[0v].*\]|^,[0v].*\}/.test(shape);
  if (/[0v]/.test(shape) && /^[[{]|[\]}][[{]/.test(others)) return true;
  // A whole value may follow a list after a space. Prose may start with a number or a quote.
  return endsRegion
    ? /[0v]/.test(shape) && !/^v+$/.test(shape)
    : /^[^0v]*[0v].*[\]}]|^[\]}]*,(?:v,|0,0|.*[[{])/.test(shape);
}

function hasPieceBefore(text: string, { start, source }: Bracketed, previous: Bracketed | undefined): boolean {
  // A whole draft, or the same answer, may come just before the answer.
  const isDraft = previous?.state === 'whole' && (previous.standsApart || previous.source === source);
  if (isDraft && text.slice(previous.start + previous.source.length, start).trim() === '') return false;
  const before = text.slice(Math.max(0, start - REACH), start);
  JSON_BEFORE.lastIndex = before.length;
  const run = JSON_BEFORE.exec(before)![1]!;
  // A line that starts with prose is not a piece of the list.
  const startsLine = run === before || before.at(-run.length - 1) === '>';
  const shape = shapeOf(startsLine ? run : run.replace(/^.*/, ''));
  // A number alone is that of a numbered answer, and a quoted word alone is a label.
  return /[0v]/.test(shape) && (shape !== '0' || /[\d"]$/.test(before));
}

/** The outline of some JSON: `0` for a scalar, `v` for a whole object or list with content, and the punctuation that is left. */
function shapeOf(run: string): string {
  const marks: string[] = [];
  const openers: number[] = [];
  for (const [token] of run.matchAll(TOKEN)) {
    const opener = marks[openers.at(-1) ?? -1];
    if (`${opener}${token}` === '[]' || `${opener}${token}` === '{}') {
      const inside = marks.splice(openers.pop()!).join('');
      if (/[0v]/.test(inside)) marks.push('v');
      continue;
    }
    if (token === '[' || token === '{') openers.push(marks.length);
    const mark = '[]{},'.includes(token) ? token : '0';
    if (mark !== '0' || marks.at(-1) !== '0') marks.push(mark);
  }
  return marks.join('');
}
