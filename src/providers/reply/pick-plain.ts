import type { PromptError } from '../../model/errors/prompt-error.js';
import { findFences } from '../../model/text/find-fences.js';
import { findTags } from '../../model/text/find-tags.js';
import type { Expectation } from './expectation.js';
import type { Judge, Verdict } from './judge.js';
import { choicesNamed, choicesSpelt, numberNamed, withoutMarkup } from './named-value.js';
import { readLiteral } from './read-scalar.js';
import { readWhole } from './read-value.js';
import { mismatch, refusal, twoAnswers } from './refusal.js';
import { canonicalJson, type Written, writtenFrom } from './written.js';

/** The answer in a text that has no object or list for one: the text itself, or a number, a boolean, a choice or null. */
export function pickPlain(text: string, expectation: Expectation, judge: Judge): Verdict {
  const { types, choices, isNative } = expectation;
  const takesText = types.has('string') || types.has('any');
  const whole = literalIn(text, takesText ? [] : choices);
  if (takesText) {
    // Quotes are part of a text, unless the provider had to write it as JSON. "None" is a text too.
    const isWord = /^(?:None|undefined)$/.test(text.trim());
    const isLiteral =
      whole?.kind === 'string' ? isNative : whole && !isWord && (types.size > 1 || !types.has('string'));
    const literal = isLiteral ? judge(whole!) : undefined;
    if (literal?.issues.length === 0 && literal.written.kind === whole!.kind) return literal;
    return accepted(judge({ kind: 'string', value: text }));
  }
  // Providers send an empty string as the arguments of a tool that has no parameters.
  if (expectation.hasNoFields && text.trim() === '') return accepted(judge({ kind: 'object', entries: [] }));
  if (whole && whole.kind !== 'string') return accepted(judge(whole));

  const literals = whole ? [whole] : markedTexts(text).flatMap((marked) => literalIn(marked, choices) ?? []);
  const distinct = new Map(literals.map((literal) => [canonicalJson(literal), literal]));
  const verdicts = [...distinct.values()].map(judge);
  const fitting = verdicts.filter(({ issues }) => issues.length === 0);
  const [first, second] = new Set(fitting.map(({ written }) => canonicalJson(written)));
  if (second) throw twoAnswers(first!, second);
  return fitting[0] ?? accepted(verdicts[0] ?? judge(namedIn(text, expectation)));
}

/** The plain answer in a text that is still arriving, if it has one. A choice that may become a longer one is held back. */
export function pickPartialPlain(text: string, expectation: Expectation, judge: Judge): Verdict | undefined {
  const mayGrow = (choice: unknown): boolean =>
    typeof choice === 'string' && choice.startsWith(text) && choice !== text;
  if (text === '' || expectation.choices.some(mayGrow)) return undefined;
  try {
    return pickPlain(text, expectation, judge);
  } catch (error) {
    if ((error as PromptError).code !== 'invalid-reply') throw error;
    return undefined;
  }
}

function accepted(verdict: Verdict): Verdict {
  if (verdict.issues.length) throw mismatch(verdict.issues);
  return verdict;
}

/** The value of a text that is only a choice, a number, a keyword or a string in quotes. */
function literalIn(text: string, choices: readonly unknown[]): Written | undefined {
  const trimmed = text.trim();
  const [choice, ...others] = choicesSpelt(trimmed, choices);
  if (choice !== undefined && others.length === 0) return writtenFrom(choice);
  if (!/^["']/.test(trimmed)) return readLiteral(trimmed);
  const reading = readWhole(trimmed);
  return reading?.hasStrayQuote ? undefined : reading?.value;
}

/** The content of each fence, and of each tag that holds no other. */
function markedTexts(text: string): string[] {
  const tags = findTags(text.replace(/<[^<>]{300,}/g, (long) => ' '.repeat(long.length)));
  return [
    ...findFences(text).map(({ bodyStart, bodyEnd }) => text.slice(bodyStart, bodyEnd)),
    ...tags.flatMap((tag, index) =>
      tag.partner && tag.partner === tags[index + 1] ? text.slice(tag.end, tag.partner.start) : [],
    ),
  ];
}

/** The one choice or number that a sentence names. */
function namedIn(text: string, { types, choices }: Expectation): Written {
  const spelt = choicesSpelt(withoutMarkup(text), choices);
  const { named, isDenied } = spelt.length ? { named: spelt, isDenied: false } : choicesNamed(text, choices);
  const takesNumber = types.has('number') || types.has('integer') || choices.some((one) => typeof one === 'number');
  const number = takesNumber && spelt.length === 0 ? numberNamed(text) : undefined;
  const [first, second] = [...named.map(writtenFrom), ...(number ? [number] : [])];
  if (second) throw twoAnswers(canonicalJson(first!), canonicalJson(second));
  // A list of several things is more than one answer, even if only one of them is a choice.
  const list = /^\s*\[/.test(text) ? readWhole(text)?.value : undefined;
  if (first && !isDenied && !(list?.kind === 'array' && list.items.length > 1)) return first;
  const kinds = [...types].filter((type) => type !== 'boolean');
  const wanted = [
    ...choices.map((choice) => JSON.stringify(choice)),
    ...kinds.map((type) => (type === 'null' ? type : /^[oa]/.test(type) ? `a JSON ${type}` : `one ${type}`)),
  ];
  throw refusal(`The reply has no clear answer: expected ${wanted.join(' or ')}.`, 'Give exactly one such answer.');
}
