import { defineComponent, isOn } from 'promptree/primitives';
import type { ReactNode } from 'react';
import type { Content } from '../props.js';

/** The props of `Let`: the values to name. */
export type LetProps<Values> = Values & {
  /** When given and falsy, it prints nothing. */
  when?: unknown;
  children?: Content | ((values: Values) => unknown);
};

/** Names values for its children, as in `<Let total={a + b}>{total}</Let>`. In TSX, its child is a function of them. */
export const Let = /* @__PURE__ */ defineComponent(
  { name: 'Let', controls: ['when'] },
  <Values>(props: LetProps<Values>): ReactNode => {
    if (!isOn(props)) return null;
    const { children } = props;
    // Unlike null, empty text does not pass for being switched off, so a function that lost its result is reported.
    return (typeof children === 'function' ? (children(props) ?? '') : children) as ReactNode;
  },
);
