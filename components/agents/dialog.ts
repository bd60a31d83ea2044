import {
  type BlockContext,
  type BlockShape,
  block,
  defineComponent,
  isOn,
  joined,
  type SectionControls,
  section,
} from 'promptree/primitives';
import type { ReactElement } from 'react';
import { refuseChildren } from '../controlled.js';
import { datum, label } from '../data/datum.js';
import { invalidProp, itemsOf } from '../items-of.js';
import { disarm, escapesAll, literally, prefixLines } from '../lines.js';
import type { Content } from '../props.js';
import type { ExamplePair } from '../structure/examples.js';

const DIALOG = { id: 'dialog' };
const CODE: BlockShape = { spacing: 'line', code: true, wrap: (code) => code };

/** The props of `Dialog`. */
export interface DialogProps extends SectionControls {
  /** What the dialog is about. */
  description?: Content;
  examples?: Iterable<ExamplePair> | null | undefined;
  /** Printed after the examples, to say that they are over. */
  reset?: Content;
  /** The turns so far, oldest first. */
  history?: Iterable<ExamplePair> | null | undefined;
  /** The input that the model is to answer. */
  query?: Content;
  /** Writes all but the outputs as comments: a line marker such as `#`, or an opening and a closing one. */
  comment?: string | readonly [open: string, close: string] | undefined;
  /** Writes a chat between these two. By default, `User` and `Assistant`. */
  names?: { user?: string | undefined; assistant?: string | undefined } | undefined;
  /** How many turns of the history a budget takes at once. */
  step?: number | undefined;
}

/** How each kind of text in a dialog is written. */
interface Voices {
  note(content: Content): ReactElement;
  input(content: Content): ReactElement;
  output(content: Content): ReactElement;
}

/**
 * A completion prompt: a description, examples, the turns so far and a query. With a `priority`, a budget takes the
 * history from its oldest turn, then the examples from the last. The description and the query stay.
 */
export const Dialog = /* @__PURE__ */ defineComponent(
  {
    name: 'Dialog',
    props: {
      description: 'any',
      examples: 'any',
      reset: 'any',
      history: 'any',
      query: 'any',
      comment: 'any',
      names: 'any',
      step: 'any',
    },
    sections: ['dialog', 'dialog-examples', 'dialog-history'],
  },
  (props: DialogProps): ReactElement => {
    refuseChildren(props, 'Pass them as `description` or `query`');
    if (!isOn(props)) return section(props, DIALOG, null);
    const { priority: given, fallback, step, query, ...controls } = props;
    // With `maxTokens` alone the turns still give way, but they do not compete with the sections outside.
    const priority = given ?? (props.maxTokens == null ? undefined : 0);
    controls.isolate = given == null && priority !== undefined;
    const { note, input, output } = voicesOf(props);
    const turn = (pair: ExamplePair): ReactElement =>
      block({}, joined('\n', [input(datum(pair.input)), output(datum(pair.output))]));
    const turns = (prop: 'examples' | 'history'): ReactElement[] =>
      itemsOf(props[prop], prop).map((pair, index) => {
        if (typeof pair === 'object' && pair !== null && 'input' in pair && 'output' in pair)
          return section({}, {}, turn(pair));
        throw invalidProp(`${prop}[${index}]`, 'is not a turn', 'Write each as { input, output }.');
      });
    return section(controls, DIALOG, [
      note(props.description),
      section({ priority, fallback }, { id: 'dialog-examples', shrink: 'end' }, [turns('examples'), note(props.reset)]),
      section({ priority }, { id: 'dialog-history', shrink: 'start', step }, turns('history')),
      query != null && turn({ input: query }),
    ]);
  },
);

function voicesOf({ comment, names }: DialogProps): Voices {
  if (comment == null) return chat(names?.user ?? 'User', names?.assistant ?? 'Assistant');
  if (names) throw invalidProp('names', 'cannot be used with `comment`', 'Keep one of the two.');
  const markers: readonly unknown[] = typeof comment === 'string' ? [comment] : comment;
  if (!/^[12]$/.test(String(markers.length)) || !markers.every((marker) => typeof marker === 'string' && marker.trim()))
    throw invalidProp('comment', 'is no comment marker', 'Write comment="#", or a pair such as ["<!--", "-->"].');
  const [open, close] = (markers as string[]).map((marker) => marker.trim().toWellFormed());
  const wrap: BlockShape['wrap'] = (content, { guard }) =>
    close
      ? `${open} ${guard === 'none' ? content : disarm(content, close)} ${close}`
      : prefixLines(content, `${open} `);
  const note: BlockShape = { code: true, contains: !close, wrap };
  // Comments are ordinary in code, so only `escape: 'all'` changes those of an output.
  const forged = new RegExp(`^([ \\t]*)(${literally(open!)})`, 'gmu');
  const output: BlockShape = {
    spacing: 'line',
    wrap: (code, { guard }) =>
      escapesAll(guard) ? code.replace(forged, (_, indent: string, mark: string) => indent + disarm(mark, mark)) : code,
  };
  return {
    note: (content) => block(note, content),
    input: (content) => block({ ...note, spacing: 'line' }, content),
    output: (content) => block(output, block(CODE, content)),
  };
}

function chat(user: string, assistant: string): Voices {
  const [first, second] = [user, assistant].map((name) => label(name).toWellFormed()) as [string, string];
  const speaker = `(?:${literally(first)}|${literally(second)})[ \\t]*`;
  // A line of a value that starts like a turn is indented, so that it starts none.
  const forged = new RegExp(`[\\r\\n\\u2028\\u2029](?=${speaker}:)`, 'giu');
  // Markdown ignores that indentation, so `escape: 'all'` changes the colon too.
  const colon = new RegExp(`^([ \\t]*${speaker}):`, 'gimu');
  const withoutColons = (content: string, guard: BlockContext['guard']): string =>
    escapesAll(guard) ? content.replace(colon, guard === 'xml' ? '$1&#58;' : '$1\\:') : content;
  const voice = (name: string): Voices['input'] => {
    const wrap: BlockShape['wrap'] = (content, { guard }) =>
      `${name}:${content && ' '}${guard === 'none' ? content : withoutColons(content.replace(forged, '$&  '), guard)}`;
    return (content) => block({ spacing: 'line', keepEmpty: true, wrap }, content);
  };
  const note: BlockShape = { wrap: (content, { guard }) => withoutColons(content, guard) };
  return { note: (content) => block(note, content), input: voice(first), output: voice(second) };
}
