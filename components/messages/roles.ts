import { defineComponent, describeValue, isOn, type Role, type SectionShape, section } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { invalidProp } from '../items-of.js';
import type { SectionProps } from '../props.js';

/** The shape of a message in each role. In string output it is a section named for the role. */
export const ROLES: Readonly<Record<Role, SectionShape>> = {
  system: { name: 'system', role: 'system' },
  user: { name: 'user', role: 'user' },
  assistant: { name: 'assistant', role: 'assistant' },
  tool: { name: 'tool', role: 'tool' },
};

/** A system message: the instructions that stand above the conversation. */
export const System = /* @__PURE__ */ defineComponent(
  { name: 'System', props: {} },
  (props: SectionProps): ReactElement => section(props, ROLES.system, props.children),
);

/** A message from the user. It may hold `Image` and `Attachment`. */
export const User = /* @__PURE__ */ defineComponent(
  { name: 'User', props: {} },
  (props: SectionProps): ReactElement => section(props, ROLES.user, props.children),
);

/** A message from the model. It may hold `ToolCall`. */
export const Assistant = /* @__PURE__ */ defineComponent(
  { name: 'Assistant', props: {} },
  (props: SectionProps): ReactElement => section(props, ROLES.assistant, props.children),
);

/** A message whose role is a value. */
export const Message = /* @__PURE__ */ defineComponent(
  { name: 'Message', props: { role: 'text' } },
  (props: SectionProps & { role: Role }): ReactElement => {
    const { role } = props;
    if (!isOn(props)) return section(props, {}, props.children);
    if (Object.hasOwn(ROLES, role)) return section(props, ROLES[role], props.children);
    const found = typeof role === 'string' ? JSON.stringify(role) : describeValue(role);
    throw invalidProp('role', `is ${found}`, 'Use "system", "user", "assistant" or "tool".');
  },
);
