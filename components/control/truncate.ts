import { defineComponent, describeValue, isOn, type Truncation, textSection, truncated } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { controlled } from '../controlled.js';
import { invalidProp } from '../items-of.js';
import type { SectionProps } from '../props.js';

/** The props of `Truncate`. */
export interface TruncateProps extends SectionProps {
  /**
   * The most tokens that it may print, the marker included: a number, or a share of the budget such as `"25%"`.
   * Without it, a `priority` lets the text take what a budget leaves.
   */
  maxTokens?: number | `${number}%` | undefined;
  /** What stays: the `start` (the default), the `end`, or both, with the cut in the `middle`. */
  keep?: Truncation['keep'] | undefined;
  /** Stands where text was cut. Default `…`. */
  marker?: string | undefined;
}

/** Shortens its content to a number of tokens, at the edge of a line or word if one is near. Tags and fences stay balanced. */
export const Truncate = /* @__PURE__ */ defineComponent(
  { name: 'Truncate', props: { maxTokens: 'any', keep: 'text', marker: 'text' } },
  (props: TruncateProps): ReactElement => {
    const { maxTokens, ...controls } = props;
    const { priority, children } = props;
    if (maxTokens === undefined && priority != null && isOn(props)) return textSection(props, cutOf(props), children);
    return controlled(controls, () => {
      if (maxTokens != null) return truncated({ maxTokens, ...cutOf(props) }, children);
      const fix = 'Pass a number, as in maxTokens={500}, or a `priority` to take what the budget leaves.';
      throw invalidProp('maxTokens', `is ${describeValue(maxTokens)}`, fix);
    });
  },
);

function cutOf({ keep = 'start', marker = '…' }: TruncateProps): Omit<Truncation, 'maxTokens'> {
  if (!/^(start|end|middle)$/.test(keep)) throw invalidProp('keep', `is \`${keep}\``, 'Use start, end or middle.');
  if (typeof marker !== 'string') throw invalidProp('marker', `is ${describeValue(marker)}`, 'Pass a string.');
  return { keep, marker: marker.toWellFormed() };
}
