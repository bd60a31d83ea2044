import type { Attributes } from '../../model/tree/node.js';
import { senselessValue } from '../../model/values/value-slips.js';
import { attributesOf, kindOf } from '../../model/values/value-text.js';
import { controlOnTag } from '../react/prop-slips.js';
import type { Props } from '../react/react-internals.js';
import type { WrittenProps } from './check-props.js';
import { reportSlip, type Scope, withLocation } from './scope.js';

/** Whose attributes they are: a section's, a JSX tag's among its props, or a tag's in an author's prose. */
type Owner = 'section' | 'element' | 'prose';

/** Attributes as text, once what is no string among them has been checked. */
export function evaluateAttributes(props: Props, owner: Owner, scope: Scope): Attributes | undefined {
  try {
    for (const name in props) {
      if (typeof props[name] !== 'string' && name !== 'children') checkAttribute(name, props, owner, scope);
    }
    return attributesOf(props, owner === 'element');
  } catch (error) {
    throw withLocation(error, scope);
  }
}

function checkAttribute(name: string, props: Props, owner: Owner, scope: Scope): void {
  const value = props[name];
  if (typeof value === 'object' || Number.isNaN(value)) reportSlip(scope, senselessValue(value, `\`${name}\``));
  if (owner === 'section' || (name !== 'when' && name !== 'priority')) return;
  const written = (scope.site as { props?: WrittenProps } | undefined)?.props;
  // In prose, each attribute comes alone unless it was spread from data.
  if (owner === 'prose' ? Object.keys(props).length > 1 : written && !written.names.includes(name)) return;
  // In a compiled prompt a number that was spelt out is known already, so this is data, such as a ticket's priority.
  const mayBeData = (written || owner === 'prose') && scope.state.options.maxTokens === undefined;
  const isControl = name === 'when' ? kindOf(value) !== 'Date' : typeof value === 'number' && !mayBeData;
  if (isControl) reportSlip(scope, controlOnTag(name));
}
