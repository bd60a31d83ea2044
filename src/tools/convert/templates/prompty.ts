import { JinjaReader } from './jinja.js';
import { roleMarker } from './messages.js';
import { lineFinder } from './reader.js';
import { joinTexts, type Node, text } from './template.js';

const MARKER = /^[ \t]*#?[ \t]*(system|user|assistant|developer|function|tools?)(\[.*\])?[ \t]*:[ \t]*$/gim;
const IMAGE = /!\[[^\]\n]*\]\(/;

/** Turns Prompty's role lines, such as `system:` and `{{ item.role }}:`, into role markers. */
class PromptyMarkers {
  private readonly reader: JinjaReader;
  private readonly lineAt: (offset: number) => number;
  /** How far the source has been searched for the lines of markers. */
  private searched = 0;

  constructor(reader: JinjaReader) {
    this.reader = reader;
    this.lineAt = lineFinder(reader.input.source);
  }

  /** The parser's text nodes have no exact place, so a piece of text is looked up in the source. */
  private lineOf(written: string): number {
    const found = this.reader.input.source.indexOf(written, this.searched);
    if (found >= 0) this.searched = found + written.length;
    return this.lineAt(this.searched);
  }

  /** `startsLine` says whether the first node starts a line. */
  mark(original: readonly Node[], startsLine: boolean): Node[] {
    const nodes = joinTexts(original);
    return nodes.flatMap((node, index): Node[] => {
      const [before, after] = [nodes[index - 1], nodes[index + 1]];
      const isAtStart = before ? before.kind === 'text' && /\n[ \t]*$/.test(before.text.slice(-200)) : startsLine;
      if (node.kind === 'each') return [{ ...node, body: this.mark(node.body, isAtStart) }];
      if (node.kind === 'if')
        return [{ ...node, branches: node.branches.map((one) => ({ ...one, body: this.mark(one.body, isAtStart) })) }];
      if (node.kind === 'text') {
        const opensLine = before ? before.kind !== 'print' : startsLine;
        return this.split(node.text, opensLine, after?.kind !== 'print');
      }
      const colon = after?.kind === 'text' && /^[ \t]*:[ \t]*(?=\n)/.exec(after.text);
      if (node.kind !== 'print' || !isAtStart || !colon || !/role\W*$/i.test(node.code)) return [node];
      nodes[index + 1] = text(after.text.slice(colon[0].length));
      this.reader.untyped.delete(node);
      return [
        { kind: 'role', component: 'Message', props: ` role={${node.code}}`, line: this.lineOf('role'), body: [] },
      ];
    });
  }

  private split(value: string, opensLine: boolean, closesLine: boolean): Node[] {
    const nodes: Node[] = [];
    let from = 0;
    for (const { 0: written, 1: role = '', 2: attributes, index } of value.matchAll(MARKER)) {
      const end = index + written.length;
      if ((index === 0 && !opensLine) || (end === value.length && !closesLine)) continue;
      const line = this.lineOf(written.trim());
      const marker = this.reader.attempt(line, () => [roleMarker(role.toLowerCase() + (attributes ?? ''), line)]);
      nodes.push(text(value.slice(from, index)), ...marker);
      from = end;
    }
    nodes.push(text(value.slice(from)));
    const image = IMAGE.exec(value);
    if (image)
      nodes.push(this.reader.problem(this.lineOf(image[0]), 'a markdown image, which Prompty sends as an image'));
    return nodes;
  }
}

/** Reads the body of a `.prompty` file, which is Jinja with role lines. Text before the first role is the system's. */
export class PromptyReader extends JinjaReader {
  override read(): Node[] {
    const nodes = new PromptyMarkers(this).mark(super.read(), true);
    return this.input.isPartial ? nodes : [roleMarker('system', 1), ...nodes];
  }
}
