// The `yaml` package builds a tree that takes a hundred times a file's size, which is too slow for large data. This
// reader builds the same value from the events of js-yaml, for the YAML that data files use.
import { CORE_SCHEMA, EVENT_ID, type Event, getScalarValue, parseEvents, SCALAR_STYLE, YAMLException } from 'js-yaml';
import { MAX_NESTING } from '../model/tree/limits.js';
import type { Source, SourceWarning } from './source.js';
import { cutByComment, noteSpelling, staysText } from './yaml-scalars.js';

/** Up to this many characters, `parseYaml` is quick enough to explain a fault. Its messages offer a fix. */
const MAX_EXPLAINED = 2 ** 20;

/** What js-yaml refuses and `parseYaml` may accept, such as a closing bracket at the start of a line. */
const STRICTER = /deficient indentation|non-printable|expected valid JSON character|null byte|nesting/;

/** How many values the aliases of a file may stand for, beyond one for each of its characters. */
const MAX_ALIASED = 10_000;

/** A value that has been read. */
interface Read {
  value: unknown;
  /** The text of an unquoted scalar that spells a number. */
  typed?: string | undefined;
  /** How many values it holds, with those that its aliases stand for. */
  size: number;
}

/** Thrown at what only `parseYaml` reads: a tag, a directive, a merge, an unusual key, or a fault. */
const UNUSUAL = Symbol('unusual');

/** The value and the warnings that `parseYaml` would give. Nothing if the text must be left to `parseYaml`. */
export function readYamlQuickly(source: Source): { value: unknown; warnings: SourceWarning[] } | undefined {
  try {
    return new EventReader(source).readDocument();
  } catch (error) {
    const { reason, mark } = error as YAMLException;
    if (error !== UNUSUAL && reason === undefined) throw error;
    if (!mark || source.text.length <= MAX_EXPLAINED || STRICTER.test(reason)) return undefined;
    const fix = 'Correct it. A value that holds `: ` or ` #`, or starts with a mark such as `{`, needs quotes.';
    throw source.error(mark.position, 'invalid-data', `The YAML cannot be read: ${reason}.`, fix);
  }
}

class EventReader {
  private readonly source: Source;
  private readonly events: Event[];
  private readonly anchors = new Map<string, Read | undefined>();
  private readonly warnings: SourceWarning[] = [];
  private next = 1;
  private aliased = 0;

  constructor(source: Source) {
    this.source = source;
    this.events = parseEvents(source.text, { maxDepth: MAX_NESTING / 2 });
  }

  readDocument(): { value: unknown; warnings: SourceWarning[] } {
    const [document] = this.events;
    if (document?.type !== EVENT_ID.DOCUMENT || document.directives.length > 0) throw UNUSUAL;
    const { value } = this.read();
    if (this.next + 1 !== this.events.length) throw UNUSUAL;
    return { value, warnings: this.warnings };
  }

  /** Reads the next value. `keyEnd` is where its key ends, if it has one. */
  private read(keyEnd?: number): Read {
    const event = this.events[this.next++]!;
    if (event.type === EVENT_ID.DOCUMENT || event.type === EVENT_ID.POP) throw UNUSUAL;
    const anchor = event.anchorStart < 0 ? undefined : this.source.text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) {
      const target = this.anchors.get(anchor!);
      this.aliased += target?.size ?? Infinity;
      if (this.aliased > MAX_ALIASED + this.source.text.length) throw UNUSUAL;
      return target!;
    }
    if (event.tagStart >= 0) throw UNUSUAL;
    // Until the value is whole, an alias to its anchor would refer to itself.
    if (anchor !== undefined) this.anchors.set(anchor, undefined);
    const read =
      event.type === EVENT_ID.SCALAR
        ? this.scalar(event, keyEnd)
        : event.type === EVENT_ID.MAPPING
          ? this.mapping()
          : this.list();
    if (anchor !== undefined && !this.anchors.get(anchor)) this.anchors.set(anchor, read);
    return read;
  }

  private scalar(event: Event & { type: typeof EVENT_ID.SCALAR }, keyEnd: number | undefined): Read {
    const { source } = this;
    const text = getScalarValue(source.text, event);
    if (event.style !== SCALAR_STYLE.PLAIN) return { value: text, size: 1 };
    const { value } = CORE_SCHEMA.resolveImplicitScalarTag(text);
    if (typeof value === 'number') return { value: staysText(text) ? text : value, typed: text, size: 1 };
    if (typeof value === 'string' || text === '') {
      // An empty value has no place of its own. It follows its key's colon, which may follow a quote.
      const end = text ? event.valueEnd : source.text.indexOf(':', keyEnd) + 1;
      const warning = text || keyEnd !== undefined ? cutByComment(source, end - text.length, end) : undefined;
      if (warning) this.warnings.push(warning);
    }
    return { value, size: 1 };
  }

  private list(): Read {
    const value: unknown[] = [];
    let size = 1;
    while (!this.takeEnd()) {
      const item = this.read();
      if (item.typed) noteSpelling(value, value.length, item.typed);
      value.push(item.value);
      size += item.size;
    }
    return { value, size };
  }

  private mapping(): Read {
    const value: Record<string, unknown> = {};
    let size = 1;
    while (!this.takeEnd()) {
      const event = this.events[this.next]!;
      const { value: written } = this.read();
      const key = String(written);
      if (event.type !== EVENT_ID.SCALAR || written === null || key === '<<' || key === '__proto__') throw UNUSUAL;
      // js-yaml reads `note: &co says: hi` as a mapping, where `parseYaml` asks for quotes.
      if (event.anchorStart >= 0) throw UNUSUAL;
      if (Object.hasOwn(value, key))
        YAMLException.throwAt(this.source.text, event.valueStart, 'Map keys must be unique');
      const member = this.read(event.valueEnd);
      if (member.typed) noteSpelling(value, key, member.typed);
      value[key] = member.value;
      size += member.size;
    }
    return { value, size };
  }

  /** Whether the list or the mapping ends here. If so, its end is passed. */
  private takeEnd(): boolean {
    const isEnd = this.events[this.next]!.type === EVENT_ID.POP;
    if (isEnd) this.next++;
    return isEnd;
  }
}
