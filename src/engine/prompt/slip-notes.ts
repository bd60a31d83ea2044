// JavaScript turns a missing value into "undefined" and an object into "[object Object]" before promptree sees them.
// So the compiler passes each part of a template literal, a concatenation or a `join` through here, unchanged, and a bad
// one is noted. A note becomes a slip only if the element that it was made for does print that text.
import type { ReactElement } from 'react';
import type { Slip } from '../../model/errors/slip.js';
import type { Node } from '../../model/tree/node.js';
import type { Site } from '../../model/tree/site.js';
import { is } from '../../model/tree/walk.js';
import { lacksText, senselessValue } from '../../model/values/value-slips.js';
import type { Watcher } from '../evaluate/element.js';
import { atSite, reportSlip, type Scope } from '../evaluate/scope.js';
import { printRoot } from '../print/print.js';
import { createPrinter } from '../print/printer.js';
import type { PathSite } from '../react/primitive.js';
import { type Element, siteOf, withSite } from '../react/react-internals.js';
import { misspeltPath } from './misspelt-path.js';
import type { ModuleRuntime } from './module-runtime.js';

/** What the compiler saw of a value that becomes text. */
export interface PartDetails {
  /**
   * `condition`: `a && 'text'`. `converted`: the author asks for its text, as with `String`. `number`: it is formatted, as
   * by `toFixed`. `spaced` and `marked`: a list that is sure to print, joined by white space or by a mark.
   */
  role?: 'condition' | 'converted' | 'number' | 'spaced' | 'marked' | undefined;
  /** The slip, where running the code at all is one. */
  slip?: Slip;
}

interface Note {
  site: number;
  slip: Slip;
  /** Matches the text that the value became. Without one, the slip is that something did not print. */
  trace: RegExp | undefined;
}

/** The notes for one element of a compiled prompt, or for its module statements. */
export class SlipNotes implements Watcher {
  readonly notes: Note[] = [];
  private readonly sites: readonly (PathSite & PartDetails)[];
  private readonly module: SlipNotes;
  /** On the module's notes: who gets those that its functions make. It is set only during synchronous work. */
  private current: SlipNotes | undefined = this;

  constructor(sites: SlipNotes['sites'], module?: SlipNotes) {
    this.sites = sites;
    this.module = module ?? this;
  }

  /** Ends the module statements. The notes so far are those of its constants. */
  close(): void {
    this.current = undefined;
  }

  /** Makes an element with notes of its own, which are checked when it is evaluated. It `mayNoteLater`, as a callback does. */
  watch(make: (notes: SlipNotes) => ReactElement | Promise<ReactElement>, mayNoteLater?: boolean): unknown {
    const watcher = new SlipNotes(this.sites, this.module);
    const made = watcher.during(make);
    if (made instanceof Promise) return made.then((element) => watcher.attachTo(element));
    return mayNoteLater || watcher.notes.length > 0 ? watcher.attachTo(made) : made;
  }

  /** The value of a hole or a prop. Of the notes since there were `from`, it drops those that left no trace in it. */
  hole(from: number, value: unknown, readsModule?: boolean): unknown {
    const { notes } = this;
    if (readsModule && this !== this.module) notes.push(...this.module.notes);
    if (notes.length === from || Object(value) === value) return value;
    const text = typeof value === 'string' ? value : '';
    for (const note of notes.splice(from)) if (note.trace?.test(text) ?? true) notes.push(note);
    return value;
  }

  /** A value that JavaScript is about to turn into text. `root` is that of a plain path. */
  part(site: number, value: unknown, root?: unknown): unknown {
    if (typeof value === 'string') return value;
    const { text, keys, role } = this.sites[site]!;
    if (value instanceof Date && Number.isNaN(value.getTime())) {
      const problem = `\`${text}\` is an invalid Date, and prints as those words.`;
      const fix = 'Look for a missing field, or text that is no date, in what it was made from.';
      this.note(site, { isCertain: true, code: 'unprintable-value', problem, fix }, /Invalid Date/i);
    }
    if (typeof value === 'number' ? value || (value === 0 && role !== 'condition') : role === 'number') return value;
    const what = `\`${text}\``;
    if (role === 'condition' && !value) {
      const problem = `${what} prints "${value}" when its condition fails.`;
      const fix = "Write condition ? text : ''.";
      this.note(site, { isCertain: true, code: 'unprintable-value', problem, fix }, new RegExp(String(value), 'i'));
    } else if (value === undefined) {
      const meant = keys && misspeltPath(keys, root)?.meant;
      const problem = `${what} is undefined, and prints as that word.`;
      const fix = `${meant ? `Did you mean \`${meant}\`? ` : ''}Pass the value, or add ?? '' if it may be missing.`;
      this.note(site, { isCertain: true, code: 'missing-value', problem, fix }, /undefined/i);
    } else if (value === null && role !== 'converted') {
      const fix = `Add ?? '', or write String(${text}) if that is meant.`;
      this.note(site, { code: 'null-text', problem: `${what} is null, and prints as that word.`, fix }, /null/i);
    } else if (typeof value === 'function' && role !== 'converted') {
      const fix = `Call it, or write String(${text}) if that is meant.`;
      this.note(
        site,
        { code: 'function-text', problem: `${what} is a function, and prints its source.`, fix },
        /=>|\)\s*\{/,
      );
    } else if (role !== 'converted' || lacksText(value)) this.checkValue(site, value, what);
    return value;
  }

  /** What `join` is about to be called on. */
  list(site: number, list: unknown): unknown {
    if (!Array.isArray(list)) return list;
    const { text, role } = this.sites[site]!;
    const what = `An item of \`${text}\``;
    let missing = 0;
    // `forEach` passes over the holes of `Array(5)`, which are meant.
    list.forEach((item) => {
      if (item === undefined) missing++;
      else if (typeof item === 'object' || Number.isNaN(item)) this.checkValue(site, item, what);
    });
    const isAllMissing = missing === list.length;
    if (missing === 0 || !(role === 'marked' || (role === 'spaced' && isAllMissing))) return list;
    const problem = `${what} is undefined, and leaves a gap.`;
    const fix = 'Correct the name of the field, or put .filter(Boolean) before .join.';
    const isCertain = isAllMissing && role === 'marked';
    this.note(
      site,
      isCertain ? { isCertain, code: 'missing-value', problem, fix } : { code: 'missing-item', problem, fix },
    );
    return list;
  }

  /** Notes that code ran which the compiler knows to be a slip. */
  ran(site: number): void {
    this.note(site, this.sites[site]!.slip!);
  }

  /** Evaluates the element, and reports the notes that show in what it prints. */
  evaluate(work: () => Node, scope: Scope): Node {
    const { run, options } = scope.state;
    const { notes } = this;
    const made = notes.length;
    const tree = this.during(work);
    if (notes.length === 0 && run.promises === 0 && run.putOff.length === 0) return tree;
    run.afterwards(() => {
      // An exported element is evaluated again in the next render, with other data.
      const found = new Map([...notes, ...notes.splice(made)].map((note) => [note.site + note.slip.problem, note]));
      if (found.size === 0 || tree === null || is(tree, 'omitted')) return;
      const printed = printRoot(tree, createPrinter(options));
      for (const { site, slip, trace } of found.values())
        if (trace?.test(printed) ?? true) reportSlip(atSite(scope, this.sites[site]), slip);
    });
    return tree;
  }

  private attachTo(element: ReactElement): ReactElement {
    return withSite(element, { ...(siteOf(element as unknown as Element) ?? this.sites[0]!), watcher: this } as Site);
  }

  private checkValue(site: number, value: unknown, what: string): void {
    if (lacksText(value)) {
      const problem = `${what} is ${Array.isArray(value) ? 'a list of objects' : 'an object'}, and prints as "[object …]".`;
      const fix = 'Print one of its fields, or give it a hole of its own. Await it if it is a promise.';
      this.note(site, { isCertain: true, code: 'unprintable-value', problem, fix }, /\[object /i);
    }
    const slip = senselessValue(value, what);
    if (slip) this.note(site, slip, typeof value === 'number' ? /NaN/ : /[\0\ufffd]/);
  }

  private note(site: number, slip: Slip, trace?: RegExp): void {
    (this === this.module ? this.current : this)?.notes.push({ site, slip, trace });
  }

  private during<Result>(work: (notes: SlipNotes) => Result): Result {
    const { module } = this;
    const outer = module.current;
    module.current = this;
    try {
      return work(this);
    } finally {
      module.current = outer;
    }
  }
}

/** For compiled prompt modules alone, which import it only if their JavaScript makes text. */
export function promptSlips({ sites }: ModuleRuntime): SlipNotes {
  return new SlipNotes(sites);
}
