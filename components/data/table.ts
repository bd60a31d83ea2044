import {
  type BlockShape,
  block,
  defineComponent,
  fence,
  isOn,
  itemSection,
  joined,
  prose,
  type SectionControls,
  type SectionShape,
  section,
  toJson,
} from 'promptree/primitives';
import { createElement, type ReactElement, type ReactNode } from 'react';
import { toCsvField } from '#csv';
import { refuseChildren } from '../controlled.js';
import { invalidProp, itemsOf } from '../items-of.js';
import { escapeMarks, LINE_BREAK } from '../lines.js';
import { fenced } from '../markdown/blocks.js';
import type { Content } from '../props.js';
import { datum } from './datum.js';
import { type Column, type Grid, toGrid } from './grid.js';
import { type NoteProps, noteOf } from './loss-note.js';

const TABLE: SectionShape = { shrink: 'end' };
const ROW: SectionShape = {};
const CELL: BlockShape = {
  spacing: 'inline',
  contains: true,
  wrap: (content, { guard }) =>
    /[|\r\n\u2028\u2029]/.test(content)
      ? escapeMarks(content, /(?<!\\)(\\*)(\|)/g, guard).replace(LINE_BREAK, '<br>')
      : content,
};
const JSON_ARRAY: BlockShape = {
  code: true,
  keepEmpty: true,
  wrap: (rows) => fence(rows ? `[\n  ${rows.replaceAll('\n', '\n  ')}\n]` : '[]', 'json'),
};

/** The props of `Table`. */
export interface TableProps extends SectionControls, NoteProps {
  /** Objects, or arrays. Without `columns`, the first array holds the titles. */
  rows: Iterable<object> | null | undefined;
  /** Which columns print, and in what order. By default every key that a row has. */
  columns?: Iterable<Column> | undefined;
  /** Default `markdown`. */
  as?: 'markdown' | 'csv' | 'xml' | 'json' | undefined;
}

/** Rows of data. No value leaves its cell. With a `priority`, a budget takes the rows one at a time, from the last. */
export const Table = /* @__PURE__ */ defineComponent(
  { name: 'Table', props: { rows: 'any', columns: 'any', as: 'text', note: 'any' } },
  (props: TableProps): ReactElement => {
    refuseChildren(props, 'Pass them as `rows`');
    const form = props.as ?? 'markdown';
    if (!Object.hasOwn(FORMS, form)) throw invalidProp('as', `is \`${form}\``, 'Use markdown, csv, xml or json.');
    const rows = itemsOf(isOn(props) ? props.rows : [], 'rows');
    const grid = toGrid(rows, props.columns);
    const content = rows.length && grid.titles.length ? FORMS[form](grid) : null;
    const note = noteOf(props, 'row');
    return note ? itemSection(props, TABLE, { note }, content) : section(props, TABLE, content);
  },
);

const FORMS = {
  markdown({ titles, rows }: Grid): Content {
    const [start, between, end] = ['| ', ' | ', ' |'].map(prose);
    const line = (cells: unknown[]): Content => {
      const parts = [start];
      for (const cell of cells) parts.push(block(CELL, datum(cell)), between);
      return parts.with(-1, end);
    };
    const rule = prose(`${'| --- '.repeat(titles.length)}|`);
    return block({}, joined('\n', [line(titles), rule, ...rows.map((cells) => row(line(cells)))]));
  },

  csv({ titles, rows }: Grid): Content {
    const wrap = (content: string): string => toCsvField(content, titles.length === 1);
    const field: BlockShape = { spacing: 'inline', keepEmpty: true, wrap };
    const line = (cells: unknown[]): Content =>
      cells.map((cell, index) => [index > 0 && prose(','), block(field, datum(cell))]);
    return fenced('csv', joined('\n', [line(titles), ...rows.map((cells) => row(line(cells)))]));
  },

  xml({ titles, rows }: Grid): Content {
    const cell = (value: unknown, index: number): ReactElement => {
      const name = titles[index]!;
      const isName = /^\p{L}[\p{L}\p{N}_.-]*$/u.test(name) && !/^(table|row)$/i.test(name);
      return createElement(isName ? name : 'cell', isName ? null : { name }, datum(value) as ReactNode);
    };
    return createElement(
      'table',
      null,
      joined(
        '\n',
        rows.map((cells) => row(createElement('row', null, joined('\n', cells.map(cell))))),
      ),
    );
  },

  json({ titles, rows }: Grid): Content {
    if (new Set(titles).size < titles.length)
      throw invalidProp('columns', 'has a title twice, which JSON cannot hold', 'Give each column its own title.');
    // An object would put titles such as "2024" first.
    const member = (cell: unknown, index: number): string => toJson({ [titles[index]!]: cell ?? null }, 0).slice(1, -1);
    const line = (cells: unknown[]): string => `{${cells.map(member).filter(Boolean).join(',')}}`;
    return block(
      JSON_ARRAY,
      joined(
        ',\n',
        rows.map((cells) => row(line(cells))),
      ),
    );
  },
};

function row(content: Content): ReactElement {
  return section({}, ROW, content);
}
