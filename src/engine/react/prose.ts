import type { ReactElement } from 'react';
import { guardOf, type PromptOptions } from '../../model/options/options.js';
import { escapeMarkdown, escapeXml } from '../../model/text/escape.js';
import { mayImitate } from '../../model/text/imitations.js';
import { definitionOf } from './define-component.js';
import type { Props } from './react-internals.js';

// One line of prose reaches a component as a string, and a string that a component prints is a value. That only shows
// if a guard or a formatter would change the text. There the component gets a `ProseText` in its place.

/** A line of prose as a `String` object that is an element too: code reads it as text, and it prints as prose. */
export type ProseText = ReactElement & { toString(): string };

/** Carries the `ProseText` on an element's props, where `Children.map` and `cloneElement` keep it. */
export const PROSE: unique symbol = Symbol.for('promptree.prose');

/** The props to call a component with, from those of an element that carries its children as prose. */
export function propsWithProse(component: unknown, given: Props, options: PromptOptions): Props {
  const { [PROSE]: prose, ...props } = given as Props & { [PROSE]: ProseText };
  const text = prose.toString();
  // A copy of the element may have been given other children.
  if (props.children !== text) return props;
  if (definitionOf(component) || wouldChange(text, options)) props.children = prose;
  return props;
}

function wouldChange(text: string, options: PromptOptions): boolean {
  const guard = guardOf(options);
  const escaped = guard === 'xml' ? escapeXml(text) : guard === 'markdown' ? escapeMarkdown(text) : text;
  if (options.escape === 'all' && mayImitate(text)) return true;
  return escaped !== text || (options.formatters?.some(([applies]) => applies(text)) ?? false);
}
