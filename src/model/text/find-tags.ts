/** A tag found in plain text. */
export interface FoundTag {
  name: string;
  start: number;
  end: number;
  closing: boolean;
  /** The tag that closes or opens it. */
  partner?: FoundTag;
}

/** Finds the well-formed tags in a text, and pairs each closing tag with the nearest open one of its name. */
export function findTags(text: string): FoundTag[] {
  const pattern = /<(\/?)([\p{L}_][\p{L}\p{N}_.:-]*)(?:\s(?:[^<>"']|"[^"<]*"|'[^'<]*')*)?\/?>/gu;
  const open = new Map<string, FoundTag[]>();
  const tags: FoundTag[] = [];
  for (const match of text.matchAll(pattern)) {
    const name = match[2]!;
    const tag: FoundTag = { name, start: match.index, end: match.index + match[0].length, closing: match[1] === '/' };
    tags.push(tag);
    if (!open.has(name)) open.set(name, []);
    const partner = tag.closing ? open.get(name)!.pop() : undefined;
    if (partner) [tag.partner, partner.partner] = [partner, tag];
    else if (!tag.closing && !match[0].endsWith('/>')) open.get(name)!.push(tag);
  }
  return tags;
}
