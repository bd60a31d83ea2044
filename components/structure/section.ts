import { defineComponent, idFromTitle, type SectionShape, section } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { propText } from '../data/datum.js';
import type { SectionProps } from '../props.js';

/** The props of `Section`. */
export interface NamedSectionProps extends SectionProps {
  /** The heading outside the xml format. With no `id`, it also gives the id, in kebab case. */
  title?: string | null | undefined;
  /** The tag's attributes. Outside the xml format they print as `name: value` lines. */
  attributes?: object | undefined;
}

/** A named part of a prompt: a tag in xml, a heading in markdown. With neither `id` nor `title` it only groups. */
export const Section = /* @__PURE__ */ defineComponent(
  { name: 'Section', props: { title: 'text', attributes: 'any' } },
  (props: NamedSectionProps): ReactElement => {
    const attributes = props.attributes as SectionShape['attributes'];
    // `false` is what title={isLong && 'Details'} gives.
    const hasTitle = props.title != null && props.title !== '' && (props.title as unknown) !== false;
    const title = hasTitle ? propText(props.title) : undefined;
    const id = props.id ?? (title === undefined ? undefined : idFromTitle(title));
    // A title may start with a digit, and a tag's name may not.
    const name = props.id == null && id !== undefined ? id.replace(/^(?!\p{L})/u, '_') : id;
    return section(props, { id, name: name === undefined ? name : propText(name), title, attributes }, props.children);
  },
);

/** The root of a prompt. It prints no tag of its own. */
export const Prompt = /* @__PURE__ */ defineComponent(
  { name: 'Prompt', props: {} },
  (props: SectionProps): ReactElement => section(props, GROUP, props.children),
);

const GROUP = {};
