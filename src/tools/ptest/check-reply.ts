import type { RenderResult } from '../../engine/render/result.js';
import { toJsonSchema } from '../../engine/schema/to-json-schema.js';
import type { PromptError } from '../../model/errors/prompt-error.js';
import { toJson } from '../../model/values/value-text.js';
import { parseReply } from '../../providers/reply/parse-reply.js';
import type { Reply } from './ask-model.js';

/** What the prompt itself asks of a reply, and how this one fares. */
export interface CheckedReply {
  /** Its value, as JSON holds it. Nothing if it was not parsed, or could not be. */
  parsed: unknown;
  /** Whether it should have been parsed, and could not be. */
  isUnreadable: boolean;
  problems: string[];
}

const ANY_JSON = { type: ['object', 'array'] };

/**
 * Holds a reply to the prompt's `MustInclude` terms, and to its output schema or else the schema that it exports.
 * With neither, a reply is parsed only if an assertion `needsFields`.
 */
export function checkReply(
  reply: Reply,
  result: RenderResult,
  exported: object | undefined,
  needsFields: boolean,
): CheckedReply {
  const problems = result.constraints.mustInclude
    .filter((term) => !reply.text.toLowerCase().includes(term.toLowerCase()))
    .map((term) => `The reply lacks ${JSON.stringify(term)}, which <MustInclude> asks for.`);
  const { schema, tag } = result.replyFormat ?? {};
  const source = schema ? result : (exported ?? (needsFields ? ANY_JSON : tag && result));
  // A model that calls a tool has yet to give its answer.
  if (!source || (reply.callsTools && !needsFields)) return { parsed: undefined, isUnreadable: false, problems };
  try {
    const parsed = JSON.parse(toJson(parseNow(reply.text, source, tag)) || 'null');
    return { parsed, isUnreadable: false, problems };
  } catch (error) {
    const { code, problem } = error as PromptError;
    if (code !== 'invalid-reply') throw error;
    const cause = reply.isCutOff ? ' The model reached its `max_tokens`.' : '';
    return { parsed: undefined, isUnreadable: true, problems: [problem + cause, ...problems] };
  }
}

/** A schema with an async step is held to as much of it as JSON Schema says. */
function parseNow(text: string, source: object, tag: string | undefined): unknown {
  try {
    return parseReply(text, source, { tag });
  } catch (error) {
    if ((error as PromptError).code !== 'async-in-sync') throw error;
    return parseReply(text, (source as RenderResult).replyFormat?.schema ?? toJsonSchema(source), { tag });
  }
}
