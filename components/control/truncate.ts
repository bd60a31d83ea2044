import { defineComponent, describeValue, type Truncation, truncated } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { controlled } from '../controlled.js';
import { invalidProp } from '../items-of.js';
import type { SectionProps } from '../props.js';

/** The props of `Truncate`. */
export interface TruncateProps extends SectionProps {
  /** The most tokens that it may print, the marker included. */
  maxTokens: number;
  /** What stays: the `start` (the default), the `end`, or both, with the cut in the `middle`. */
  keep?: Truncation['keep'] | undefined;
  /** Stands where text was cut. Default `…`. */
  marker?: string | undefined;
}

/** Shortens its content to a number of tokens, at the edge of a line or word if one is near. Tags and fences stay balanced. */
export const Truncate = /* @__PURE__ */ defineComponent(
  { name: 'Truncate', props: { maxTokens: 'any', keep: 'text', marker: 'text' } },
  (props: TruncateProps): ReactElement => {
    return controlled(props, () => {
      const { maxTokens, keep = 'start', marker = '…' } = props;
      if (!(typeof maxTokens === 'number' && maxTokens >= 0)) {
        const found = typeof maxTokens === 'number' ? maxTokens : describeValue(maxTokens);
        throw invalidProp('maxTokens', `is ${found}`, 'Pass a number, as in maxTokens={500}.');
      }
      if (!/^(start|end|middle)$/.test(keep)) throw invalidProp('keep', `is \`${keep}\``, 'Use start, end or middle.');
      if (typeof marker !== 'string') throw invalidProp('marker', `is ${describeValue(marker)}`, 'Pass a string.');
      return truncated({ maxTokens, keep, marker: marker.toWellFormed() }, props.children);
    });
  },
);
