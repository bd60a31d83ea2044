import { conformerFor } from './conform.js';
import type { Conformed } from './conformed.js';
import type { Expectation } from './expectation.js';
import { type Judge, judgeFor } from './judge.js';
import { RANK, rankOf } from './pick-bracketed.js';
import { pickPartialPlain } from './pick-plain.js';
import type { Bracketed } from './read-bracketed.js';
import { splitHalfPair } from './read-scalar.js';
import { type Pausing, ReplyText } from './reply-text.js';
import { emptyScan, needsTag, type Region, scanReply, withoutPadding } from './scan-reply.js';
import type { Written } from './written.js';

/**
 * Each value so far needs its own copy of the lists and objects that are still open. A chunk may copy this many items, and
 * `COPIES_PER_CHARACTER` more for each character since the last copy. So a very long list is updated less often.
 */
const FREE_COPIES = 2500;
const COPIES_PER_CHARACTER = 64;

/** A text up to this length may be a choice or a number, and is read again after each chunk. */
const SHORT_TEXT = 500;

/** What has been made of the region that holds the answer. */
interface Followed {
  region: Region;
  /** How many of the region's values have been ranked. */
  ranked: number;
  /** The last value of the highest rank. */
  best: Bracketed | undefined;
  rank: number;
  /** The region's text without its padding, and the white space after that text. */
  text: string;
  padding: string;
}

/** Follows a reply as it arrives, with the scan that `parseReply` uses. The work for a chunk does not grow with the reply. */
export class LiveReply {
  private readonly text = new ReplyText();
  private readonly reply = emptyScan();
  private readonly expectation: Expectation;
  private readonly scan: Pausing<unknown>;
  private readonly conform: (written: Written) => Conformed;
  private readonly judge: Judge;
  private followed: Followed | undefined;
  private halfPair = '';
  private copiedAt = 0;

  constructor(expectation: Expectation) {
    this.expectation = expectation;
    this.scan = scanReply(this.text, expectation, this.reply);
    this.conform = conformerFor(expectation.json, true);
    this.judge = judgeFor(expectation, true);
  }

  /** Reads a chunk, and gives the conformed value so far. Gives nothing if there is no value to show. */
  read(chunk: string): Written | undefined {
    const [ready, halfPair] = splitHalfPair(this.halfPair + chunk);
    this.halfPair = halfPair;
    this.text.append(ready);
    this.scan.next();
    const { reply, expectation } = this;
    const isTagged = needsTag(reply, expectation);
    const region = isTagged ? reply.tagged.at(-1) : reply.whole;
    if (!region) return undefined;
    if (this.followed?.region !== region)
      this.followed = { region, ranked: 0, best: undefined, rank: RANK.doubtful, text: '', padding: '' };
    const { followed } = this;
    for (; followed.ranked < region.values.length; followed.ranked++) {
      const found = region.values[followed.ranked]!;
      const rank = rankOf(found, expectation);
      if (rank >= followed.rank) Object.assign(followed, { best: found, rank });
    }
    let { best } = followed;
    if (reply.arriving && !region.isClosed) {
      if (reply.arriving.cost() > FREE_COPIES + (this.text.length - this.copiedAt) * COPIES_PER_CHARACTER)
        return undefined;
      this.copiedAt = this.text.length;
      const found = reply.arriving.soFar();
      // A bracket that has only just opened may be prose, so it does not replace a value.
      if (found.value && rankOf(found, expectation) >= followed.rank && !(best && isEmpty(found.value))) best = found;
    }
    return best ? this.fitting(best.value!) : this.plainAnswer(followed, isTagged);
  }

  private plainAnswer(followed: Followed, isTagged: boolean): Written | undefined {
    const { types, choices } = this.expectation;
    if (choices.length === 0 && [...types].every((type) => type === 'object' || type === 'array')) return undefined;
    const { unseen } = followed.region;
    followed.region.unseen = '';
    const words = isTagged ? unseen.trimEnd() : unseen;
    if (words === '') {
      followed.padding += unseen;
      return undefined;
    }
    const added = followed.padding + words;
    followed.text += isTagged && followed.text === '' ? withoutPadding(added) : added;
    followed.padding = unseen.slice(words.length);
    if (followed.text.length <= SHORT_TEXT)
      return pickPartialPlain(followed.text, this.expectation, this.judge)?.written;
    return this.fitting({ kind: 'string', value: followed.text, isCut: true });
  }

  private fitting(written: Written): Written | undefined {
    const { value, issues } = this.conform(written);
    return issues.length ? undefined : value;
  }
}

function isEmpty(written: Written): boolean {
  return written.kind === 'array'
    ? written.items.length === 0
    : written.kind === 'object' && written.entries.length === 0;
}
