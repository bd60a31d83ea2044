import type { Attribute, TagToken } from '../tokens.js';
import type { Draft } from './draft.js';
import { namesComponent, type TreeAttribute, type TreeElement, writtenName } from './tree.js';

/** Props that the compiler adds to a markdown element. engine/prompt/standard-runtime.ts takes them off again. */
export interface Hints {
  mdText?: string | undefined;
  mdMarkup?: string | undefined;
  mdTight?: true | undefined;
}

/** Writes an element's opening tag, or its only one. */
export function writeOpeningTag(draft: Draft, element: TreeElement, isEmpty: boolean, hints: Hints): TagToken {
  const { openingElement: opening } = element;
  const name = opening ? writtenName(opening.name) : '';
  const start = draft.write(`<${name}`, element.start);
  const attributes = (opening?.attributes ?? []).map((attribute) => writeAttribute(draft, attribute, name));
  for (const [hint, value] of Object.entries(hints)) {
    const place = { name: hint, spaceStart: draft.end, start: draft.end, end: draft.end };
    if (value !== undefined) attributes.push({ ...place, ...(value !== true && { text: asProp(value) }) });
  }
  draft.write(isEmpty ? ' />' : '>');
  // Only an element can take its content from a prop, so such a tag is built like a component.
  const isComponent =
    namesComponent(name) || attributes.some(({ name }) => name === 'dangerouslySetInnerHTML' || name === 'children');
  const form = isEmpty ? 'self-closing' : 'opening';
  return add(draft, { type: 'tag', start, end: draft.end, name, form, isComponent, attributes });
}

/** Writes the partner of an opening tag. */
export function writeClosingTag(draft: Draft, opening: TagToken, { end }: TreeElement): TagToken {
  const text = `</${opening.name}>`;
  const start = draft.write(text, end && end - 1);
  opening.partner = { ...opening, start, end: draft.end, form: 'closing', attributes: [], partner: opening };
  return add(draft, opening.partner);
}

function writeAttribute(draft: Draft, node: TreeAttribute, tag: string): Attribute {
  const spaceStart = draft.write(' ');
  const name = node.type === 'JSXAttribute' ? writtenName(node.name) : undefined;
  const attribute: Attribute = { name, spaceStart, start: draft.write(name ?? '{...', node.start), end: 0 };
  const value = node.type === 'JSXAttribute' ? node.value : { type: 'spread' as const };
  if (value?.type === 'Literal') {
    const text = String(value.value);
    const quote = text.includes('"') && !text.includes("'") ? "'" : '"';
    // The text of a tag is what prints. That of a component is never read.
    const shown = namesComponent(tag) ? '' : text.replace(new RegExp(`[${quote}\r]`, 'g'), asEntity);
    draft.write(`=${quote}${shown}${quote}`);
    attribute.text = asProp(text);
  } else if (value) {
    if (node.type === 'JSXAttribute') draft.write('={');
    const inner = value.type === 'JSXExpressionContainer' ? value.expression : value;
    draft.writeExpression(node.type === 'JSXAttribute' ? inner : node.argument, (expression) => {
      attribute.expression = expression;
    });
  }
  attribute.end = draft.end;
  return attribute;
}

/** The generator decodes a quoted prop's entities, which MDX has done already. */
function asProp(text: string): string {
  return text.replaceAll('&', '&amp;');
}

function asEntity(character: string): string {
  return character === '"' ? '&quot;' : `&#${character.charCodeAt(0)};`;
}

function add(draft: Draft, tag: TagToken): TagToken {
  draft.tokens.push(tag);
  return tag;
}
