import { type BlockShape, block, defineComponent, prose } from 'promptree/primitives';
import type { ReactElement, ReactNode } from 'react';
import { LINE_BREAK } from '../../lines.js';
import { type ElementProps, elementsIn, inLine, markdownBlock } from './element.js';

const ROW: BlockShape = { spacing: 'line', contains: true, keepEmpty: true, wrap: (cells) => `|${cells}` };
const CELL: BlockShape = {
  spacing: 'inline',
  contains: true,
  keepEmpty: true,
  wrap: (content) => ` ${content.replace(/(?<!\\)((?:\\\\)*)\|/g, '$1\\|').replace(LINE_BREAK, '<br>')} |`,
};
const RULES: Record<string, string> = { left: ':--', center: ':-:', right: '--:' };

interface CellProps extends ElementProps {
  align?: string | undefined;
  style?: { textAlign?: string | undefined } | undefined;
}

/** `table` */
export const TableElement = /* @__PURE__ */ defineComponent(
  { name: 'table' },
  (props: ElementProps): ReactElement => markdownBlock(props, {}, props.children),
);

/** `thead`, with the row of dashes under it. */
export const HeadElement = /* @__PURE__ */ defineComponent(
  { name: 'thead' },
  ({ children }: ElementProps): ReactElement => {
    const cells = elementsIn<CellProps>(elementsIn(children)[0]?.props.children);
    const rules = cells.map(({ props }) => ` ${RULES[props.style?.textAlign ?? props.align ?? ''] ?? '---'} |`);
    return block({ spacing: 'line' }, [children, block(ROW, prose(rules.join('')))]);
  },
);

/** `tbody` */
export const BodyElement = /* @__PURE__ */ defineComponent(
  { name: 'tbody' },
  ({ children }: ElementProps): ReactNode => children,
);

/** `tr` */
export const RowElement = /* @__PURE__ */ defineComponent(
  { name: 'tr' },
  ({ children }: ElementProps): ReactElement => block(ROW, children),
);

/** `th` and `td`. No value leaves its cell. */
export const CellElement = /* @__PURE__ */ defineComponent(
  { name: 'td' },
  ({ children }: CellProps): ReactElement => block(CELL, inLine(children)),
);
