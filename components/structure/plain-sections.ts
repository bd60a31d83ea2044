import { defineComponent, type SectionShape, section } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { propText } from '../data/datum.js';
import type { SectionProps, TitledProps } from '../props.js';

const PURPOSE: SectionShape = { id: 'purpose', name: 'purpose' };
const BACKGROUND: SectionShape = { id: 'background', name: 'background' };
const VARIABLES: SectionShape = { id: 'variables', name: 'variables' };
const USER_INPUT: SectionShape = { id: 'user-input', name: 'user-input', plain: 'fenced', keepEmpty: true };

/** What the model is there to do. */
export const Purpose = /* @__PURE__ */ defineComponent(
  { name: 'Purpose', props: {}, sections: ['purpose'] },
  (props: SectionProps): ReactElement => section(props, PURPOSE, props.children),
);

/** What the model should know before it starts. */
export const Background = /* @__PURE__ */ defineComponent(
  { name: 'Background', props: {}, sections: ['background'] },
  (props: SectionProps): ReactElement => section(props, BACKGROUND, props.children),
);

/** The parts of a prompt that change from call to call. */
export const Variables = /* @__PURE__ */ defineComponent(
  { name: 'Variables', props: {}, sections: ['variables'] },
  (props: SectionProps): ReactElement => section(props, VARIABLES, props.children),
);

/** What the user wrote. It prints even when empty, and outside the xml format it is fenced. */
export const UserInput = /* @__PURE__ */ defineComponent(
  { name: 'UserInput', props: {}, sections: ['user-input'] },
  (props: SectionProps): ReactElement => section(props, USER_INPUT, props.children),
);

/** Data for the model to work on. */
export const Data = /* @__PURE__ */ defineComponent(
  { name: 'Data', props: { title: 'text' }, sections: ['data'] },
  (props: TitledProps): ReactElement =>
    section(props, titled('data', props, 'You are provided with the following data:'), props.children),
);

/** How the input is laid out. */
export const InputFormat = /* @__PURE__ */ defineComponent(
  { name: 'InputFormat', props: { title: 'text' }, sections: ['input-format'] },
  (props: TitledProps): ReactElement =>
    section(props, titled('input-format', props, 'You are provided with the following inputs:'), props.children),
);

/** The shape of a section whose `title` has a default. That default is a lead-in, and would make a poor heading. */
export function titled(name: string, { title }: TitledProps, byDefault: string): SectionShape {
  const text = title ? propText(title) : undefined;
  return { id: name, name, title: text, caption: title === undefined ? byDefault : text };
}
