import {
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
import { disarm, literally, prefixLines } from '../lines.js';
import type { Content } from '../props.js';
import type { ExamplePair } from '../structure/examples.js';

const DIALOG = { id: 'dialog' };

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
  note: BlockShape;
  input: BlockShape;
  output: BlockShape;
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
    const { priority, fallback, step, query, ...controls } = props;
    const { note, input, output } = voicesOf(props);
    const turn = (pair: ExamplePair): ReactElement =>
      block({}, joined('\n', [block(input, datum(pair.input)), block(output, datum(pair.output))]));
    const turns = (prop: 'examples' | 'history'): ReactElement[] =>
      itemsOf(props[prop], prop).map((pair, index) => {
        if (typeof pair === 'object' && pair !== null && 'input' in pair && 'output' in pair)
          return section({}, {}, turn(pair));
        throw invalidProp(`${prop}[${index}]`, 'is not a turn', 'Write each as { input, output }.');
      });
    return section(controls, DIALOG, [
      block(note, props.description),
      section({ priority, fallback }, { id: 'dialog-examples', shrink: 'end' }, [
        turns('examples'),
        block(note, props.reset),
      ]),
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
  return { note, input: { ...note, spacing: 'line' }, output: { spacing: 'line', code: true, wrap: (code) => code } };
}

function chat(user: string, assistant: string): Voices {
  const [first, second] = [user, assistant].map((name) => label(name).toWellFormed()) as [string, string];
  // A line of a value that starts like a turn is indented, so that it starts none.
  const forged = new RegExp(`[\\r\\n](?=(?:${literally(first)}|${literally(second)})[ \\t]*:)`, 'giu');
  const voice = (name: string): BlockShape => ({
    spacing: 'line',
    keepEmpty: true,
    wrap: (content, { guard }) =>
      `${name}:${content && ' '}${guard === 'none' ? content : content.replace(forged, '$&  ')}`,
  });
  return { note: {}, input: voice(first), output: voice(second) };
}
