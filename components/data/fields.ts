import {
  type BlockShape,
  block,
  defineComponent,
  describeValue,
  PromptError,
  prose,
  type SectionControls,
} from 'promptree/primitives';
import type { ReactElement } from 'react';
import { controlled, refuseChildren } from '../controlled.js';
import { invalidProp } from '../items-of.js';
import { escapesAll, oneLine } from '../lines.js';
import type { Content } from '../props.js';
import { datum, isRecord, label } from './datum.js';

const LINES: BlockShape = { spacing: 'line' };
const FIELD: BlockShape = { spacing: 'line', contains: true, wrap: hang };
const BULLET: BlockShape = {
  spacing: 'line',
  contains: true,
  keepEmpty: true,
  wrap(content, { guard }) {
    // In markdown, a dash alone makes a heading of the line above it.
    const text = escapesAll(guard) ? content.replace(/^\s*[\r\n]/, '').replace(/^\s*$/, '&#32;') : content;
    return hang(text ? `- ${text}` : '-');
  },
};

/** An object as `key: value` lines, with nested objects and arrays indented. Fields that are null or undefined are left out. */
export const Fields = /* @__PURE__ */ defineComponent(
  { name: 'Fields', props: { value: 'any' } },
  (props: SectionControls & { value: object | null | undefined }): ReactElement => {
    refuseChildren(props, 'Pass them as `value`');
    return controlled(props, () => {
      const value = props.value ?? {};
      if (typeof value !== 'object') throw invalidProp('value', `is ${describeValue(value)}`, 'Pass an object.');
      return block(LINES, linesOf(value, []));
    });
  },
);

function linesOf(value: object, outer: readonly object[]): Content[] {
  if (outer.includes(value)) {
    const fix = 'Print the fields that you need, or remove the cycle.';
    throw new PromptError('unprintable-value', 'The value is circular: it contains itself.', { fix });
  }
  const isList = Array.isArray(value) || value instanceof Set;
  const entries: [unknown, unknown][] = isList || value instanceof Map ? [...value.entries()] : Object.entries(value);
  return entries.flatMap(([key, field]) => {
    if (field == null) return [];
    const isNested = Array.isArray(field) || isRecord(field) || field instanceof Map || field instanceof Set;
    const nested = isNested ? linesOf(field, [...outer, value]) : [];
    if (isList) return block(BULLET, isNested ? nested : datum(field));
    const text = isNested ? null : datum(field);
    return block(FIELD, [oneLine(label(key)), prose(isNested || text === '' ? ':' : ': '), text, nested]);
  });
}

/** Indents the later lines, so that none of a value's can pass for a field. */
function hang(content: string): string {
  return content.replace(/[\r\n\u2028\u2029](?=.)/g, '$&  ');
}
