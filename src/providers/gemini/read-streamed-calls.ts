// Vertex AI can stream a call's arguments. The first piece has the name, later ones have `partialArgs`, and the last
// lacks `willContinue` (`FunctionCall` and `PartialArg` in Gemini's SDK).

import type { ToolCallPart } from '../../model/messages/messages.js';
import { invalidMessage, type StoredObject, stringField } from '../reading/stored-fields.js';

type Container = Record<string | number, unknown>;

/** One step of a JSON Path: `.name`, `[0]`, `['name']`, or the `[]` with which Vertex AI ends a list. */
const STEP = /\.([^.[]+)|\[(\d*)\]|\[(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)")\]/gy;

/** Joins the pieces of the streamed calls of one reply. */
export class StreamedCalls {
  /** The calls whose last piece has not come. */
  readonly incomplete = new Set<ToolCallPart>();
  #last: ToolCallPart | undefined;

  /** Begins a call. Its `input` grows with each piece. */
  begin(call: ToolCallPart): void {
    call.input = structuredClone(call.input);
    this.#last = call;
  }

  /** Adds a piece, with its fields in camel case, to the call that was begun last. */
  add(piece: StoredObject, values: readonly StoredObject[], thoughtSignature: unknown): void {
    const call = this.#last;
    if (!call) throw invalidMessage('A function call has no `name`.', 'Store every chunk of the stream, in order.');
    for (const value of values) addValue(call.input as Container, value);
    if (typeof thoughtSignature === 'string')
      call.providerOptions = { google: { thoughtSignature, ...call.providerOptions?.google } };
    if (piece.willContinue || values.at(-1)?.willContinue) this.incomplete.add(call);
    else this.incomplete.delete(call);
  }
}

function addValue(args: Container, piece: StoredObject): void {
  const path = stringField(piece, 'jsonPath');
  const steps = stepsOf(path);
  const endsList = path.endsWith('[]');
  let holder = args;
  for (const [at, step] of steps.entries()) {
    const fits = Array.isArray(holder)
      ? typeof step === 'number' && step <= holder.length
      : typeof holder === 'object' && holder !== null && typeof step === 'string';
    if (!fits) throw badPath(path);
    const before = Object.hasOwn(holder, step) ? holder[step] : undefined;
    const next = steps[at + 1];
    const value =
      next === undefined ? joined(before, piece, endsList) : (before ?? (typeof next === 'number' ? [] : {}));
    // An argument may be called `__proto__`.
    if (value !== undefined)
      Object.defineProperty(holder, step, { value, enumerable: true, writable: true, configurable: true });
    holder = value as Container;
  }
}

/** A value after one more piece of it. A piece with no value ends a text, or stands for an empty list or object. */
function joined(before: unknown, piece: StoredObject, endsList: boolean): unknown {
  if (piece.stringValue != null) return (typeof before === 'string' ? before : '') + stringField(piece, 'stringValue');
  if (piece.nullValue !== undefined && (piece.numberValue ?? piece.boolValue) == null) return null;
  const value = piece.numberValue ?? piece.boolValue ?? before;
  return value !== undefined || piece.willContinue ? value : endsList ? [] : {};
}

function stepsOf(path: string): (string | number)[] {
  const matches = [...path.slice(1).matchAll(STEP)];
  if (`$${matches.map(([text]) => text).join('')}` !== path) throw badPath(path);
  return matches.flatMap(([, name, index, single, double]): string | number | [] => {
    if (index !== undefined) return index ? Number(index) : [];
    return name ?? (single ?? double)!.replace(/\\(['"\\])/g, '$1');
  });
}

function badPath(path: string): Error {
  return invalidMessage(
    `The \`jsonPath\` ${JSON.stringify(path)} is no place in the call's arguments so far.`,
    'Store every chunk of the stream in order, or give the call whole `args`.',
  );
}
