import { defineComponent, describeValue, isOn, joined, prose, type SectionShape, section } from 'promptree/primitives';
import type { ReactElement } from 'react';
import { invalidProp, itemsOf } from '../items-of.js';
import { List, type ListEntry } from '../markdown/list.js';
import type { Content, SectionProps } from '../props.js';

const IDENTITY: SectionShape = { id: 'identity', name: 'identity' };
const CONSTRAINTS: SectionShape = { id: 'constraints', name: 'constraints' };

/** The props of `Identity`. */
export interface IdentityProps extends SectionProps {
  /** Completes the sentence "You are …". */
  role?: Content;
  /** Printed on the next line, before the children. */
  description?: Content;
}

/** Who the model is. */
export const Identity = /* @__PURE__ */ defineComponent(
  { name: 'Identity', props: { role: 'any', description: 'any' }, sections: ['identity'] },
  (props: IdentityProps): ReactElement => {
    const { role } = props;
    const stop = typeof role === 'string' && /[.!?。]\s*$/.test(role) ? null : prose('.');
    const sentence = role ? [prose('You are '), role, stop] : null;
    return section(props, IDENTITY, joined('\n', [sentence, props.description, props.children]));
  },
);

/** The props of `Constraints`. Each list that has items prints under its own name, before the children. */
export interface ConstraintsProps extends SectionProps {
  inScope?: Iterable<ListEntry> | null | undefined;
  outOfScope?: Iterable<ListEntry> | null | undefined;
  rules?: Iterable<ListEntry> | null | undefined;
}

/** What the model may and may not take on. */
export const Constraints = /* @__PURE__ */ defineComponent(
  { name: 'Constraints', props: { inScope: 'any', outOfScope: 'any', rules: 'any' }, sections: ['constraints'] },
  (props: ConstraintsProps): ReactElement => {
    if (!isOn(props)) return section(props, CONSTRAINTS, props.children);
    const part = (prop: 'inScope' | 'outOfScope' | 'rules', shape: SectionShape): ReactElement =>
      section({}, { ...shape, plain: 'labelled' }, List({ items: itemsOf(props[prop], prop) }));
    const parts = [
      part('inScope', { name: 'in-scope' }),
      part('outOfScope', { name: 'out-of-scope', title: 'Out of Scope' }),
      part('rules', { name: 'rules' }),
    ];
    return section(props, CONSTRAINTS, joined('\n', [...parts, props.children]));
  },
);

/** Asks for terms in the reply, and records them in `renderWithMeta`'s `constraints`. Children replace the lead-in. */
export const MustInclude = /* @__PURE__ */ defineComponent(
  { name: 'MustInclude', props: { terms: 'any' }, sections: ['must-include'] },
  (props: SectionProps & { terms: Iterable<string> | null | undefined }): ReactElement => {
    const terms = itemsOf(isOn(props) ? props.terms : [], 'terms').map((term, index) => {
      if (/^(string|number|bigint)$/.test(typeof term) && term !== '') return String(term);
      throw invalidProp(
        `terms[${index}]`,
        `is ${term === '' ? 'empty' : describeValue(term)}`,
        'Pass words or phrases.',
      );
    });
    const shape: SectionShape = { id: 'must-include', name: 'must-include' };
    if (terms.length === 0) return section(props, shape, null);
    const lead = props.children ?? prose('Your response must include each of these terms:');
    return section(props, { ...shape, declares: { terms } }, [lead, List({ items: terms })]);
  },
);
