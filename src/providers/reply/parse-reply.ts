import type { ReplyFormat } from '../../engine/schema/reply-format.js';
import { suggest } from '../../model/errors/nearest.js';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { StandardSchema } from '../../model/schema/standard-schema.js';
import { type Expectation, expectationOf } from './expectation.js';
import { type Judge, judgeFor, type Verdict } from './judge.js';
import { pickBracketed, pickPartial } from './pick-bracketed.js';
import { pickPartialPlain, pickPlain } from './pick-plain.js';
import { checkLength, cutOff, refusal, twoAnswers } from './refusal.js';
import { finished, ReplyText } from './reply-text.js';
import { emptyScan, needsTag, type Region, type ScannedReply, scanReply, withoutPadding } from './scan-reply.js';
import { canonicalJson } from './written.js';

/** How a reply is read. */
export interface ParseReplyOptions {
  /** The name of the tag that holds the answer. By default the one that `OutputFormat` was given, if any. */
  tag?: string | undefined;
  /** Gives the value so far of a reply that is still arriving, or `undefined` if there is none yet. */
  partial?: boolean | undefined;
}

/** A value of which any field, at any depth, may be yet to come. */
export type PartialReply<Value> = Value extends readonly (infer Item)[]
  ? PartialReply<Item>[]
  : Value extends object
    ? { [Key in keyof Value]?: PartialReply<Value[Key]> }
    : Value;

/** A result of a prompt whose `replySchema` is a Standard Schema. */
export interface TypedResult<Input, Output> {
  messages: unknown;
  replyFormat?: ReplyFormat<StandardSchema<Input, Output>>;
}

type Whole = ParseReplyOptions & { partial?: false | undefined };

/**
 * The value in a model's reply, checked against a Standard Schema, a JSON Schema or the result of `renderWithMeta`.
 * A reply with no sure answer is a `PromptError` with the code `invalid-reply`, whose message can go back to the model.
 * @example const ticket = parseReply(text, z.object({ urgency: z.number() }), { tag: 'answer' });
 */
export function parseReply<Output>(text: string, schema: StandardSchema<unknown, Output>, options?: Whole): Output;
export function parseReply<Input, Output>(
  text: string,
  schema: StandardSchema<Input, Output>,
  options: ParseReplyOptions & { partial: true },
): PartialReply<Input> | undefined;
export function parseReply<Output>(text: string, result: TypedResult<unknown, Output>, options?: Whole): Output;
export function parseReply<Input, Output>(
  text: string,
  result: TypedResult<Input, Output>,
  options: ParseReplyOptions & { partial: true },
): PartialReply<Input> | undefined;
export function parseReply<Value = unknown>(text: string, schema: object, options?: Whole): Value;
export function parseReply<Value = unknown>(
  text: string,
  schema: object,
  options: ParseReplyOptions,
): (unknown extends Value ? unknown : PartialReply<Value>) | undefined;
export function parseReply(text: string, schema: object, options: ParseReplyOptions = {}): unknown {
  checkArguments(text, options);
  const expectation = expectationOf(schema, options.tag);
  checkLength(text.length);
  const reply = finished(scanReply(new ReplyText(text), expectation, emptyScan()));
  const regions = needsTag(reply, expectation)
    ? reply.tagged.map((region) => ({ ...region, text: withoutPadding(region.text) }))
    : [{ ...reply.whole, isClosed: true }];
  const judge = judgeFor(expectation, options.partial === true);
  return options.partial
    ? valueSoFar(regions.at(-1), expectation, judge)
    : answerIn(text, reply, regions, expectation, judge);
}

function answerIn(
  replyText: string,
  { openThinking }: ScannedReply,
  all: Region[],
  expectation: Expectation,
  judge: Judge,
): unknown {
  const { tag } = expectation;
  if (openThinking) throw cutOff(`<${openThinking}>`);
  // A tag that is empty, or is left open with no value after one that was closed, is only spoken of.
  const filled = all.filter(
    ({ text, isClosed, values }, index) =>
      !/^(?:|\.\.\.|…|and)$/.test(text) && (isClosed || index === 0 || values.some(({ startsAsJson }) => startsAsJson)),
  );
  const verdicts = (filled.length ? filled : all.slice(-1)).map((region): Verdict => {
    const bracketed = pickBracketedOrText(replyText, region, expectation, judge);
    // A stop sequence takes the closing tag away. A bracket shows that its value is complete, and nothing else does.
    if (!bracketed && !region.isClosed) throw cutOff(`<${tag}>`);
    return bracketed ?? pickPlain(region.text, expectation, judge);
  });
  if (verdicts.length === 0) throw refusal(`The reply has no <${tag}> tag.`, `Put the answer in <${tag}></${tag}>.`);
  const [first, second] = verdicts.length > 1 ? new Set(verdicts.map(({ written }) => canonicalJson(written))) : [];
  if (second) throw twoAnswers(first!, second);
  return verdicts[0]!.value;
}

/** Where a text or a choice will do as well, brackets that do not start as JSON may be part of it. */
function pickBracketedOrText(
  replyText: string,
  { text, end, values }: Region,
  expectation: Expectation,
  judge: Judge,
): Verdict | undefined {
  const { types, choices } = expectation;
  const takesProse = types.has('string') || types.has('any') || choices.length > 0;
  const isData = ({ standsApart, startsAsJson, source }: Region['values'][number]): boolean =>
    standsApart || (startsAsJson && /^\[?\s*\{/.test(source));
  try {
    return pickBracketed(replyText.slice(0, end), takesProse ? values.filter(isData) : values, expectation, judge);
  } catch (error) {
    // A schema that cannot be converted may be that of a string, which a text with brackets in it satisfies.
    const asText = types.has('any') && expectation.standard && judge({ kind: 'string', value: text });
    if (asText && asText.issues.length === 0) return asText;
    throw error;
  }
}

function valueSoFar(region: Region | undefined, expectation: Expectation, judge: Judge): unknown {
  if (!region) return undefined;
  const bracketed = pickPartial(region.values, expectation, judge);
  if (bracketed) return bracketed.issues.length ? undefined : bracketed.value;
  // What may be the start of a tag is held back.
  const text = region.text.replace(region.isClosed ? /^\s*<\w*$/ : /\n?<\/?[^<>\s]*$/, '');
  return pickPartialPlain(text, expectation, judge)?.value;
}

function checkArguments(text: unknown, options: ParseReplyOptions): void {
  if (text === null || text === undefined) throw refusal('The reply has no text.', 'Give the answer as text.');
  if (typeof text !== 'string') {
    const fix = "Pass the reply's text, such as `response.text`.";
    throw new PromptError('invalid-option', `\`parseReply\` takes a string, and not this ${typeof text}.`, { fix });
  }
  checkOptionNames(options, ['tag', 'partial']);
}

/** Throws `invalid-option` for an option that is not one of `names`. */
export function checkOptionNames(options: object, names: string[]): void {
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown === undefined) return;
  throw new PromptError('invalid-option', `There is no option \`${unknown}\`.`, { fix: suggest(unknown, names) });
}
