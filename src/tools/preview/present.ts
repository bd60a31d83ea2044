import type { TraceRange } from '../../engine/print/trace.js';
import type { MessagePart, ModelMessage } from '../../model/messages/messages.js';
import { pathFrom } from '../../node/files/paths.js';
import { requestJson } from '../../providers/by-name.js';
import type { PackedRange, Rendered } from './protocol.js';

/** A trace in the form that is sent to the page. */
export function packTrace(trace: readonly TraceRange[]): NonNullable<Rendered['trace']> {
  const names: string[] = [];
  const indexer = (show: (name: string) => string): ((name: string | undefined) => number) => {
    const known = new Map<string | undefined, number>([[undefined, -1]]);
    return (name) => {
      if (!known.has(name)) known.set(name, names.push(show(name!)) - 1);
      return known.get(name)!;
    };
  };
  const fileIndex = indexer((path) => pathFrom(process.cwd(), path));
  const sectionIndex = indexer(String);
  const ranges = trace.map(
    ({ start, end, kind, file, line = -1, section }): PackedRange => [
      start,
      end,
      kind,
      fileIndex(file),
      line,
      sectionIndex(section),
    ],
  );
  return { ranges, names };
}

/** Messages for reading: text as it is, and any other part as JSON. */
export function readableMessages(messages: readonly ModelMessage[]): NonNullable<Rendered['messages']> {
  const show = (part: MessagePart): string => (part.type === 'text' ? part.text : requestJson(part));
  return messages.map(({ role, content }) => ({
    role,
    text: typeof content === 'string' ? content : (content as MessagePart[]).map(show).join('\n'),
  }));
}
