import type { Site } from '../../model/tree/site.js';
import { notText } from '../../model/values/value-slips.js';
import { isPlainObject } from '../../model/values/value-text.js';
import type { ComponentDefinition } from '../react/define-component.js';
import { CONTROLS, quotedWhen, unknownProp } from '../react/prop-slips.js';
import type { Props } from '../react/react-internals.js';
import { reportSlip, type Scope, warnAt } from './scope.js';

/** What the compiler saw of an element's props. */
export interface WrittenProps {
  /** The names that the author spelt out, which those of a spread are not. */
  names: string[];
  hasQuotedWhen?: boolean;
}

/** Marks a component that only passes its props on, so that what was written for it holds for the next. */
export const STAND_IN: unique symbol = Symbol.for('promptree.stand-in');

/** What was written for the component that `scope` is inside, if it stands in a compiled prompt. */
export function writtenProps({ caller, site }: Scope): WrittenProps | undefined {
  const outer = caller?.outer;
  // An element with no place of its own has that of the component which made it.
  const isInherited = outer && outer.site === site && !(STAND_IN in Object(outer.component));
  return isInherited ? undefined : (site as (Site & { props?: WrittenProps }) | undefined)?.props;
}

/** Checks the props of a component that declares them. */
export function checkProps(definition: ComponentDefinition, props: Props, scope: Scope): void {
  for (const name in props) {
    if (name === 'children') continue;
    const kind = definition.props![name] ?? controlKind(definition, name);
    const value = props[name];
    if (kind === 'text') {
      // What is switched off reaches no prompt.
      if (typeof value === 'string' || value == null || ('when' in props && !props.when)) continue;
      reportSlip(scope, notText(value, `\`${name}\``));
    } else if (kind !== 'any') checkName(definition, name, props, scope);
    else if (name === 'when') checkWhen(value, scope);
  }
}

function controlKind({ controls = CONTROLS }: ComponentDefinition, name: string): 'text' | 'any' | undefined {
  if (!controls.includes(name as never)) return undefined;
  return name === 'id' ? 'text' : 'any';
}

/** Checks a `when` that is used as a condition. */
export function checkWhen(when: unknown, scope: Scope): void {
  // In `<Each items={list} when={list} empty="None">`, the component knows what to do with no items.
  if (
    Array.isArray(when) &&
    !when.length &&
    Object.values(scope.caller!.props).filter((prop) => prop === when).length < 2
  )
    warnAt(scope, '`when` is an empty list, which holds.', 'Test its `.length`.', 'empty-when');
  if (typeof when !== 'string') return;
  const written = writtenProps(scope);
  if (written?.hasQuotedWhen) reportSlip(scope, quotedWhen(when));
  // In JSX that another tool compiled, quotes leave no trace.
  else if (!written && /^(false|\{?(data|props)\.[\w.]+\}?)$/.test(when)) {
    const { problem, fix } = quotedWhen(when);
    warnAt(scope, problem, fix, 'quoted-when');
  }
}

function checkName(definition: ComponentDefinition, name: string, props: Props, scope: Scope): void {
  const origin = originOf(name, scope);
  if (origin === 'spread') return;
  const slip = unknownProp(definition, name, Object.keys(props));
  if (origin === 'written') reportSlip(scope, slip);
  else if (slip?.isCertain) warnAt(scope, slip.problem, slip.fix, 'unknown-prop');
}

/**
 * Whether the author wrote a prop, or spread it from data. JSX that another tool compiled does not say. There, a name
 * that the enclosing component was given too, itself or in its data, is taken to be `passed-on`.
 */
export function originOf(name: string, scope: Scope): 'written' | 'spread' | 'passed-on' {
  const written = writtenProps(scope);
  if (written) return written.names.includes(name) ? 'written' : 'spread';
  for (let outer = scope.caller?.outer; outer; outer = outer.outer)
    if (hasField(outer.props, name, 4)) return 'passed-on';
  return 'written';
}

function hasField(value: unknown, name: string, depth: number): boolean {
  if (depth === 0) return false;
  // The first items stand for all, which keeps a loop over a long list linear.
  if (Array.isArray(value)) return value.slice(0, 10).some((item) => hasField(item, name, depth - 1));
  if (!isPlainObject(value) || '$$typeof' in value) return false;
  // Descriptors, since reading a field may run a getter.
  const fields = Object.values(Object.getOwnPropertyDescriptors(value));
  return Object.hasOwn(value, name) || fields.some((field) => hasField(field.value, name, depth - 1));
}
