import { describeValue } from 'promptree/primitives';
import { invalidProp } from '../items-of.js';
import { label } from './datum.js';

/** The prop by which a list says how many of its items a budget took. */
export interface NoteProps {
  /** Ends the list with a line that says how many items went, if any did. A function gives that line for a count. */
  note?: boolean | ((count: number) => string) | undefined;
}

/** The function that writes the note, if one is wanted. `noun` is what an item is called. */
export function noteOf({ note }: NoteProps, noun: string): ((count: number) => string) | undefined {
  if (!note) return undefined;
  if (typeof note === 'function') return (count) => label(note(count));
  if (note !== true) throw invalidProp('note', `is ${describeValue(note)}`, 'Write note, or a function of the count.');
  return (count) => (count === 1 ? `[1 more ${noun} was left out.]` : `[${count} more ${noun}s were left out.]`);
}
