import type { Source } from '../../compile/source.js';
import type { PromptErrorCode } from '../../model/errors/prompt-error.js';

/** Parses JSON. An integer too long for a number, such as a 19-digit id, stays text and so keeps its digits. */
export function parseJson(source: Source, code: PromptErrorCode): unknown {
  const { text } = source;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const reason = message.replace(
      / in JSON at position.*| after JSON at position.*|, (?:\.\.\.)?".*is not valid JSON$/s,
      '',
    );
    const fix = 'Correct it. JSON has double quotes, and no comments or trailing commas.';
    throw source.error(faultIn(text, message), code, `The JSON cannot be read: ${reason}.`, fix);
  }
  return /\d{16}/.test(text) ? JSON.parse(quoteLongIntegers(text)) : value;
}

/** V8 gives a position for some faults. For the rest, it is the end of the longest start that could still be JSON. */
function faultIn(text: string, message: string): number {
  const stated = /at position (\d+)/.exec(message);
  if (stated) return Number(stated[1]);
  let [low, high] = [0, text.length];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    try {
      JSON.parse(text.slice(0, middle));
      low = middle;
    } catch (error) {
      if (/^Unexpected token|is not valid JSON$/.test((error as Error).message)) high = middle - 1;
      else low = middle;
    }
  }
  return low;
}

function quoteLongIntegers(json: string): string {
  let inString = false;
  return json.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
    if (token === '"') inString = !inString;
    return !inString && /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token;
  });
}
