import { PromptError } from '../../model/errors/prompt-error.js';
import { type ComparedResult, fittedOf, type Request, toRequest } from './blocks.js';
import { compareRequests, type Difference, tokenCounter } from './compare-requests.js';
import { type Description, describe, nameOf } from './describe.js';
import { locate } from './locate.js';

/** Why a request cannot read all that the request before it put in the provider's prompt cache. */
export interface CacheMiss {
  /** What changed and where, the two pieces that differ, and a fix. It has several lines. */
  message: string;
  /** About how many cached tokens cannot be read. Tokens up to an earlier mark that still hits are not counted. */
  lostTokens: number;
  /** The index in the earlier result's `messages`. Missing if the difference is in the tools or the output schema. */
  messageIndex?: number;
  /** The id of the innermost section at the difference. */
  section?: string;
  /** The source of the difference. Present if the results were rendered with `trace: true`. */
  file?: string;
  line?: number;
}

/**
 * Compares two results of `renderWithMeta` in the order in which providers read them: tools, output schema, messages.
 * Returns the first difference within the cached prefix, or `undefined` if `after` can read all that `before` cached.
 * @example console.warn(explainCacheMiss(previous, result)?.message)
 */
export function explainCacheMiss(before: ComparedResult, after: ComparedResult): CacheMiss | undefined {
  const [old, now] = [checked(before, 'first'), checked(after, 'second')];
  const { read, miss } = compareRequests(old, now);
  if (!miss) return undefined;
  const difference = miss.difference ?? atMark(old, miss.cached);
  const block = old.blocks[difference.index]!;
  const { cause, pieces, fix, suspects }: Description = miss.difference
    ? describe(old, now, difference)
    : {
        cause: `the cache mark in ${nameOf(block)} ${now.marks.length > 0 ? 'was moved or removed' : 'was removed'}`,
        fix: 'Keep `cache` where it was, or move it to a later message.',
        suspects: [old],
      };
  const { section, file, line } = locate(suspects, difference);
  const tokensUpTo = tokenCounter(old, (fittedOf(old) ?? fittedOf(now))?.options.tokenizer);
  const lostTokens = Math.max(0, tokensUpTo(miss.cached) - tokensUpTo(read));
  const where = [section && `in the section \`${section}\``, file && line && `at ${file}:${line}`].filter(Boolean);
  const lines = [
    `The prompt cache misses because ${cause}.`,
    ...(pieces ? [`  before: ${pieces[0]}`, `  after:  ${pieces[1]}`] : []),
    ...(where.length > 0 ? [`The change is ${where.join(', ')}.`] : []),
    `About ${lostTokens.toLocaleString('en')} cached ${lostTokens === 1 ? 'token' : 'tokens'} cannot be reused.`,
    `Fix: ${fix}`,
  ];
  const isInMessage = suspects.every(({ blocks }) => (blocks[difference.index] ?? block).role !== undefined);
  return {
    message: lines.join('\n'),
    lostTokens,
    ...(isInMessage && { messageIndex: block.messageIndex! }),
    ...(section !== undefined && { section }),
    ...(file !== undefined && line !== undefined && { file, line }),
  };
}

function checked(result: ComparedResult, ordinal: string): Request {
  if (Array.isArray(result?.messages)) return toRequest(result);
  throw new PromptError('invalid-option', `The ${ordinal} argument of \`explainCacheMiss\` has no \`messages\`.`, {
    fix: 'Pass two results of `renderWithMeta`, and await each first.',
  });
}

/** The last character before a cache mark, which stands for the mark's place. */
function atMark({ blocks }: Request, position: number): Difference {
  const index = blocks.findIndex(({ end }) => end >= position);
  return { type: 'text', index, offset: Math.max(0, position - blocks[index]!.start - 1), position };
}
