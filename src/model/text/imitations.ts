// What `escape: 'all'` changes in a value besides punctuation: text that would pass for the prompt's own structure.

import { toEntity } from './escape.js';
import { markersOf, STARTS_BLOCK } from './markers.js';

/** The special tokens of chat templates, by the families of models that use them. */
const TOKENS = [
  // ChatML, Llama 3, Phi, GLM and most others. DeepSeek writes a full-width bar.
  /<(?:[|｜][^\s<>]{1,60}|\w{1,30}\|)>/,
  // Llama 2, Gemma, Qwen and GLM
  /<(?:<\/?SYS>|[be]os|sop|(?:start|end)_of_\w{1,20}|\/?(?:s|think|tool_call|tool_response))>|\[gMASK\]/,
  // Gemma's media, function calls and reserved tokens, and GLM's arguments
  /<(?:\w{1,10}_soft_token|(?:start|end)_function_\w{1,20}|escape|pad|unk|unused\d{1,4}|\/?arg_(?:key|value))>/,
  // Mistral
  /\[(?:IMG(?:_BREAK|_END)?|(?:BEGIN_)?AUDIO)\]/,
  /\[\/?(?:INST|THINK|ARGS|CALL_ID|SYSTEM_PROMPT|AVAILABLE_TOOLS|TOOL_(?:CALLS|CONTENT|RESULTS))\]/,
  // Seed, Nemotron and MiniCPM
  /<(?:\/?seed:\w{1,30}|SPECIAL_\d{1,4}|extra_id_\d{1,4}|用户|AI)>/,
  // EXAONE and MiniMax
  /\[\|\w{1,30}\|\]|\[e~\[|\]~b\]|\]~!b\[|<\/?minimax:\w{1,30}>/,
];

const TOKEN = /* @__PURE__ */ (() => new RegExp(TOKENS.map(({ source }) => source).join('|'), 'g'))();

/**
 * Writes the first character of each chat template's token as an entity. If the token starts in the text that `before`
 * gives, which has printed already, the first character of `text` changes.
 */
export function disarmTokens(text: string, before?: () => string): string {
  const head = before && /^\S{0,62}[>[\]]/.test(text) ? before() : '';
  const disarmed = (head + text).replace(TOKEN, (token, start: number) => {
    const at = Math.max(0, head.length - start);
    return at < token.length ? token.slice(0, at) + token.slice(at).replace(/./u, toEntity) : token;
  });
  return disarmed.slice(head.length);
}

/** Breaks a token that starts in the text that `before` gives and ends in `text`. Whole tokens in `text` stay. */
export function disarmTokenEnd(text: string, before: () => string): string {
  return text.replace(/^[^\s<>[\]]{0,60}[>[\]]/, (end) => disarmTokens(end, before));
}

/**
 * Breaks the tokens that a block's markup has made of its `content` or its props, as a link does of the text `INST`.
 * The second character changes, since the first may be the markup's own.
 */
export function disarmNewTokens(text: string, content: string): string {
  return text.replace(TOKEN, (token) => (content.includes(token) ? token : token.replace(/(?<=.)./u, toEntity)));
}

/** A line that starts as the `name: value` line of an attribute does. A URL does not. It is made at first use. */
const label = (): RegExp => /^[ \t]*[\p{L}_][\p{L}\p{M}\p{N}_.\\-]*[ \t]*:(?!\/\/)/u;

/** Each line that is not empty. */
const LINES = /.+/g;

/**
 * Puts a backslash before the mark of each line that would start a markdown block. `before` gives the text before the
 * value on its first line.
 */
export function disarmBlocks(text: string, before: () => string): string {
  return text.replace(LINES, (line, at: number) => {
    if (!/^[ \t\d]*[-#+*|`~[=_:.)>]/.test(line)) return line;
    const head = at === 0 ? before() : '';
    // Digits, or the marks of `Strike` or `Bold`, may be the start of a marker that the value completes.
    const start = head.slice(markersOf(head).length);
    if (!/^[\d~*]*$/.test(start) || !STARTS_BLOCK.test(start + line)) return line;
    return line.replace(/[^\s\d]/, '\\$&');
  });
}

/** Puts a backslash before the colon of each line that would pass for an attribute. `before` is as in `disarmBlocks`. */
export function disarmLabels(text: string, before: () => string): string {
  return text.replace(LINES, (line, at: number) => {
    if (!line.includes(':')) return line;
    const head = at === 0 ? before() : '';
    return !head.includes(':') && label().test(head + line) ? line.replace(':', '\\:') : line;
  });
}

/** Whether the functions here could change a line that stands alone. */
export function mayImitate(line: string): boolean {
  return STARTS_BLOCK.test(line) || label().test(line) || disarmTokens(line) !== line;
}
