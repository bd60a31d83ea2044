import type { SourceFile } from '../../model/tree/site.js';
import { type Place, Source, type SourceSite, type SourceWarning } from '../source.js';
import type { Printed } from './run-mdx.js';

/** The text that the generator reads in place of a standard MDX file. Every place that it names is one in that file. */
export class MappedSource extends Source {
  override readonly file: SourceFile;
  readonly original: Source;
  private readonly pins: Printed['pins'];

  /** `pins` are in order, and the last is at the text's end. */
  constructor(original: Source, { code, pins }: Printed) {
    super(original.file.path, code);
    this.file = original.file;
    this.original = original;
    this.pins = pins;
    this.typedNumber = original.typedNumber;
    this.faults = original.faults;
  }

  /** The offset in the file. What has no pin, such as the `<` before a name, is counted back from the next. */
  originalOffset(offset: number): number {
    let [low, high] = [0, this.pins.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.pins[middle]![0] < offset) low = middle + 1;
      else high = middle;
    }
    const [printed, pinned] = this.pins[low]!;
    if (printed <= offset) return pinned;
    const between = this.text.slice(offset, printed);
    const previous = this.pins[low - 1];
    // The start of the text is the file's own front matter.
    if (!previous) return offset;
    if (between.includes('\n')) return previous[1];
    return pinned - Math.min(between.length, this.original.position(pinned).column - 1);
  }

  override position(offset: number): { line: number; column: number } {
    return this.original.position(this.originalOffset(offset));
  }

  override site(at: number | Place): SourceSite {
    return super.site(typeof at === 'number' ? at : at.start);
  }

  override warn({ edits: _edits, ...warning }: SourceWarning): void {
    const start = this.originalOffset(warning.start);
    this.original.warn({ ...warning, start, end: Math.max(start + 1, this.originalOffset(warning.end)) });
  }
}
