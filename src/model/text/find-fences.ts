/** A fenced code block found in plain text: its opening line, then its closing line, without their line breaks. */
export interface FoundFence {
  start: number;
  bodyStart: number;
  bodyEnd: number;
  end: number;
  /** The run of backticks or tildes that opens it. */
  run: string;
}

/** Finds the fences in a text that are closed. */
export function findFences(text: string): FoundFence[] {
  const fences: FoundFence[] = [];
  if (!text.includes('```') && !text.includes('~~~')) return fences;
  let open: RegExpExecArray | undefined;
  for (const line of text.matchAll(/^[ \t]*(`{3,}(?=[^`\n]*$)|~{3,})(.*)$/gm)) {
    if (!open) open = line;
    else if (line[1]!.startsWith(open[1]!) && line[2]!.trim() === '') {
      const end = line.index + line[0].length;
      fences.push({
        start: open.index,
        bodyStart: open.index + open[0].length,
        bodyEnd: line.index,
        end,
        run: open[1]!,
      });
      open = undefined;
    }
  }
  return fences;
}
