import { resolve } from 'node:path';
import { MAX_SOURCE_SIZE, Source } from '../../compile/source.js';
import type { RenderResult } from '../../engine/render/result.js';
import { detailsOf, PromptError } from '../../model/errors/prompt-error.js';
import { copyOf } from '../../model/values/copy.js';
import { numbersAsTyped } from '../../node/files/numbers-as-typed.js';
import { readText } from '../../node/files/read-text.js';
import { REQUESTS, requestJson } from '../../providers/by-name.js';
import { breakdownOf } from '../breakdown/breakdown.js';
import { lossesIn } from '../breakdown/losses.js';
import { tokenRows } from '../breakdown/token-rows.js';
import { shortPath } from '../terminal/report.js';
import type { Case } from './cases.js';
import { textCase } from './cases.js';
import { compare } from './compare.js';
import type { Edition, Library } from './library.js';
import { packTrace, readableMessages } from './present.js';
import type { Api, Subject } from './protocol.js';

type Answers = {
  [Name in keyof Api]: (question: Api[Name]['question'], signal: AbortSignal) => Promise<Api[Name]['answer']>;
};

/** How much source is sent: lines on each side of the one asked for, and characters of a line. */
const [SOURCE_REACH, SOURCE_WIDTH] = [60, 1000];

/** Answers the page's questions about the prompts in a library. */
export function answersOf(library: Library): Answers {
  // The budget's slider asks about the same data many times, and YAML is slow to parse.
  let edited: Case | undefined;

  const editionsOf = (file: string): [Edition, ...Edition[]] => {
    const editions = library.editions.get(file);
    if (editions) return editions as [Edition];
    throw new PromptError('unknown-prompt', `${file} is not among the prompts.`, { fix: 'Choose one from the list.' });
  };

  async function renderEdition(
    edition: Edition,
    subject: Subject,
    signal: AbortSignal,
    trace = false,
  ): Promise<RenderResult> {
    if (!edition.loaded) throw new Error(edition.listed.fault!.message);
    const { data: text, format, maxTokens } = subject;
    if (text !== undefined && text !== edited?.text()) edited = textCase('data', text);
    const warnings: string[] = [];
    const chosen = text === undefined ? caseOf(edition, subject.case) : edited!;
    const data = await chosen.data((warning) => warnings.push(warning));
    const { prompt, options } = edition.loaded;
    const typed = copyOf(numbersAsTyped(data, prompt.schema));
    const result = await prompt.renderWithMeta(typed, { ...options, format, maxTokens, signal, trace });
    result.warnings.unshift(...warnings);
    return result;
  }

  async function renderBeforeSave(subject: Subject, signal: AbortSignal): Promise<RenderResult | undefined> {
    for (const edition of editionsOf(subject.file).slice(1)) {
      const result = await renderEdition(edition, subject, signal, true).catch(() => undefined);
      if (result) return result;
    }
    return undefined;
  }

  return {
    async render({ view, against, ...subject }, signal) {
      const [edition] = editionsOf(subject.file);
      const result = await renderEdition(edition, subject, signal, view === 'text' || view === 'diff');
      const { text, messages, tokens, estimated } = result;
      // The page says beside the count that it is an estimate.
      const warnings = result.warnings.filter((warning) => !warning.includes('`tokenizer`')).map(shortPath);
      const common = {
        output: text,
        tokens,
        estimated,
        warnings: [...new Set(warnings)],
        rows: tokenRows(breakdownOf(result)),
        losses: lossesIn(result.trimmed),
      };
      if (view === 'text') return { ...common, trace: packTrace(result.trace!) };
      if (view === 'messages')
        return { ...common, output: requestJson(messages), messages: readableMessages(messages) };
      if (view !== 'diff') return { ...common, output: requestJson(REQUESTS[view](result)) };
      const first = against
        ? await renderEdition(edition, { ...subject, case: against.case, data: against.data }, signal, true)
        : await renderBeforeSave(subject, signal);
      return {
        ...common,
        comparison: first === undefined ? null : compare(first, result),
      };
    },

    async sizes(subject, signal) {
      const sizeWithin = async (maxTokens: number | undefined): Promise<number> =>
        (await renderEdition(editionsOf(subject.file)[0], { ...subject, maxTokens }, signal)).tokens;
      const whole = await sizeWithin(undefined);
      // Only the error for a budget that is too small tells what the required content takes.
      const neededFor = (maxTokens: number): Promise<{ tokens: number; fits: boolean }> =>
        sizeWithin(maxTokens).then(
          (tokens) => ({ tokens, fits: true }),
          (error: PromptError) => {
            if (error?.code !== 'over-budget') throw error;
            return { tokens: detailsOf(error)!.requiredTokens!, fits: false };
          },
        );
      let required = (await neededFor(0)).tokens;
      // A section with a percentage needs a budget of several times its size, and only a search can find that.
      if (required < whole && !(await neededFor(required)).fits) {
        let tooSmall = required;
        for (required = whole; required - tooSmall > 1; ) {
          const middle = (required + tooSmall) >> 1;
          if ((await neededFor(middle)).fits) required = middle;
          else tooSmall = middle;
        }
      }
      return { required, whole };
    },

    data: async ({ file, case: name }) => ({ text: caseOf(editionsOf(file)[0], name).text() }),

    async source({ file, line }) {
      const path = resolve(file);
      if (![...library.editions.values()].some(([latest]) => latest!.sources.includes(path)))
        throw new PromptError('file', `${file} is neither a prompt nor a file that one imports.`);
      const first = Math.max(1, line - SOURCE_REACH);
      const lines = new Source(path, readText(path, MAX_SOURCE_SIZE)).text.split('\n', line + SOURCE_REACH);
      const shorten = (text: string): string => (text.length > SOURCE_WIDTH ? `${text.slice(0, SOURCE_WIDTH)}…` : text);
      return { first, lines: lines.slice(first - 1).map(shorten) };
    },
  };
}

function caseOf({ cases, listed }: Edition, name: string): Case {
  const found = cases.get(name);
  if (found) return found;
  throw new PromptError('invalid-option', `${listed.file} has no case named "${name}".`, {
    fix: 'Choose one from the list.',
  });
}
