import type { ReactNode } from 'react';
import { headingElement, ParagraphElement, QuoteElement, RuleElement, WrapperElement } from './blocks.js';
import { CodeElement, PreElement } from './code.js';
import { SectionElement, SupElement } from './footnotes.js';
import { BreakElement, emphasisElement, ImageElement, LinkElement, SpanElement } from './inline.js';
import { InputElement, ItemElement, listElement } from './lists.js';
import { BodyElement, CellElement, HeadElement, RowElement, TableElement } from './tables.js';

// biome-ignore lint/suspicious/noExplicitAny: MDX's own types give each name the props of its HTML element.
type ElementComponent = (props: any) => ReactNode;

type ElementName =
  | `h${1 | 2 | 3 | 4 | 5 | 6}`
  | ('wrapper' | 'p' | 'blockquote' | 'hr' | 'ul' | 'ol' | 'li' | 'input' | 'pre' | 'code' | 'span' | 'section')
  | ('em' | 'strong' | 'del' | 'br' | 'a' | 'img' | 'sup' | 'table' | 'thead' | 'tbody' | 'tr' | 'th' | 'td');

const makeComponents = (): Readonly<Record<ElementName, ElementComponent>> =>
  Object.freeze({
    wrapper: WrapperElement,
    p: ParagraphElement,
    h1: headingElement(1),
    h2: headingElement(2),
    h3: headingElement(3),
    h4: headingElement(4),
    h5: headingElement(5),
    h6: headingElement(6),
    blockquote: QuoteElement,
    hr: RuleElement,
    ul: listElement('ul'),
    ol: listElement('ol'),
    li: ItemElement,
    input: InputElement,
    pre: PreElement,
    code: CodeElement,
    span: SpanElement,
    em: emphasisElement('em', '*'),
    strong: emphasisElement('strong', '**'),
    del: emphasisElement('del', '~~'),
    br: BreakElement,
    a: LinkElement,
    img: ImageElement,
    table: TableElement,
    thead: HeadElement,
    tbody: BodyElement,
    tr: RowElement,
    th: CellElement,
    td: CellElement,
    sup: SupElement,
    section: SectionElement,
  });

/**
 * Components that print MDX's markdown elements as markdown, GFM included. Pass them to MDX that another tool compiled:
 * `render(<Page components={markdownComponents} />)`, or through `MDXProvider`.
 */
export const markdownComponents: Readonly<Record<ElementName, ElementComponent>> = /* @__PURE__ */ makeComponents();
