import type { PromptError } from '../../model/errors/prompt-error.js';
import type { Expectation } from './expectation.js';
import type { Judge, Verdict } from './judge.js';
import { checkNothingLost } from './lost-items.js';
import { folded } from './named-value.js';
import type { Bracketed } from './read-bracketed.js';
import { cutOff, mismatch, refusal, shorten, twoAnswers } from './refusal.js';
import { canonicalJson, type Written } from './written.js';

/** How much a value looks like an answer. A value that ranks as prose is never taken. */
export const RANK = { prose: 0, doubtful: 1, template: 2, attempt: 3 };

/** Matches a value that only repeats the format, such as `{ name: string }`. */
const NAMES_A_TYPE = /: ?(?:string|number|integer|boolean)\b/;

/** A stream asks about the first item of a list after every chunk, and that item may have many keys. */
const withNoKnownKey = new WeakSet<Written>();

/**
 * The one object or list in a reply that is its answer. Nothing if none is even an attempt at one.
 * An attempt that fails may be a template or a draft if the answer follows it, and may be a correction if it comes last.
 */
export function pickBracketed(
  text: string,
  values: Bracketed[],
  expectation: Expectation,
  judge: Judge,
): Verdict | undefined {
  const last = values.at(-1);
  if (last?.state === 'cut' && (last.startsAsJson || (values.length === 1 && last.standsApart)))
    throw faultOf(last, judge);
  const verdicts = new Map<string, Verdict>();
  let answer: { found: Bracketed; verdict: Verdict } | undefined;
  let failure: Bracketed | undefined;
  const candidates = likeliest(values, expectation);
  for (const found of candidates) {
    if (found.state === 'whole' && !verdicts.has(found.source)) verdicts.set(found.source, judge(found.value!));
    const verdict = verdicts.get(found.source);
    if (!verdict || verdict.issues.length) failure = found;
    else if (answer && verdict !== answer.verdict) {
      const [first, second] = [answer.verdict, verdict].map(({ written }) => canonicalJson(written));
      if (first !== second) throw twoAnswers(answer.found.source, found.source);
    } else if (found.standsApart || !failure?.standsApart) [answer, failure] = [{ found, verdict }, undefined];
  }
  if (failure) throw faultOf(failure, judge);
  if (answer) checkNothingLost(text, answer.found, answer.verdict.written, values, candidates);
  return answer?.verdict;
}

/** The object or list that a stream is most likely to have as its answer so far. */
export function pickPartial(values: Bracketed[], expectation: Expectation, judge: Judge): Verdict | undefined {
  const found = likeliest(values, expectation).at(-1);
  return found && judge(found.value!);
}

/** The values that look most like an answer. Prose has brackets too: a citation, a link, a placeholder. */
function likeliest(values: Bracketed[], expectation: Expectation): Bracketed[] {
  const ranks = values.map((found) => rankOf(found, expectation));
  const highest = ranks.reduce((a, b) => Math.max(a, b), RANK.doubtful);
  return values.filter((_, index) => ranks[index] === highest);
}

/** How much a value looks like an answer. */
export function rankOf(found: Bracketed, expectation: Expectation): number {
  const { state, value, source, standsApart, isAnnounced, hasBareWords } = found;
  const { types, keys, listsChoices } = expectation;
  const isOfKind = types.has(value!.kind) || types.has('any');
  const first = value!.kind === 'array' ? value!.items[0] : value!;
  if (first?.kind === 'object' && first.entries.length) {
    if (keys.size ? !hasKnownKey(first, keys) : !isOfKind) return isOfKind || !keys.size ? RANK.doubtful : RANK.prose;
    return hasBareWords && NAMES_A_TYPE.test(source) ? RANK.template : RANK.attempt;
  }
  if (value!.kind === 'object') {
    if (!isOfKind) return RANK.prose;
    return standsApart || state === 'broken' ? RANK.attempt : RANK.doubtful;
  }
  // In a sentence, [see above] is a remark, [ ] is a box to tick, and [1] may be a citation.
  if (!standsApart && ((hasBareWords && !listsChoices) || source === '[ ]')) return RANK.prose;
  if (!standsApart && !isAnnounced && /^\[\d*\]$/.test(source)) return RANK.prose;
  return isOfKind && (standsApart || (first?.kind === 'string' && !hasBareWords)) ? RANK.attempt : RANK.doubtful;
}

function hasKnownKey(object: Written & { kind: 'object' }, keys: Set<string>): boolean {
  if (withNoKnownKey.has(object)) return false;
  if (object.entries.some(([key]) => keys.has(key) || keys.has(folded(key)))) return true;
  withNoKnownKey.add(object);
  return false;
}

function faultOf({ state, value, source, end, expected, hasStrayQuote }: Bracketed, judge: Judge): PromptError {
  if (state === 'whole') return mismatch(judge(value!).issues);
  // A string that a stray quote keeps open runs to the end of a reply that is complete.
  if (state === 'cut' && hasStrayQuote && /[\]}]\s*(?:```\s*)?$/.test(source))
    return refusal(
      'The JSON cannot be read: a string has a quote with no backslash.',
      'Give the answer as valid JSON.',
    );
  if (state === 'cut') return cutOff(expected === 'a closing quote' ? 'a string' : `the \`${source[0]}\``);
  const before = shorten(source.slice(Math.max(0, end - 60), end).toWellFormed());
  return refusal(`The JSON cannot be read: expected ${expected}, near: ${before}`, 'Give the answer as valid JSON.');
}
