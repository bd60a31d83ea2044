/** A tag found in plain text. */
export interface FoundTag {
  name: string;
  start: number;
  end: number;
  closing: boolean;
  /** The tag that closes or opens it. */
  partner: FoundTag | undefined;
}

/** Finds the well-formed tags in a text, and pairs each closing tag with the nearest open one of its name. */
export function findTags(text: string): FoundTag[] {
  const pattern = /<(\/?)([\p{L}_][\p{L}\p{N}_.:-]*)(?:\s(?:[^<>"']|"[^"<]*"|'[^'<]*')*)?\/?>/gu;
  const open = new Map<string, FoundTag[]>();
  const tags: FoundTag[] = [];
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const name = match[2]!;
    const closing = match[1] === '/';
    const others = open.get(name) ?? open.set(name, []).get(name)!;
    const partner = closing ? others.pop() : undefined;
    const tag: FoundTag = { name, start: match.index, end: pattern.lastIndex, closing, partner };
    tags.push(tag);
    if (partner) partner.partner = tag;
    else if (!closing && text[tag.end - 2] !== '/') others.push(tag);
  }
  return tags;
}
