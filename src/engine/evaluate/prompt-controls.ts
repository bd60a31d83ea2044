// A prompt that is used as a component takes the controls of a section, such as `when` and `priority`. A name that the
// prompt's schema declares, or that its code reads, stays data. Mostly the schema or the compiler can tell which it is.
// Where neither can, the prompt is evaluated first, and the controls that it did not read are applied afterwards.
import { declaresField } from '../../model/schema/declares-field.js';
import { letsUnknownFieldsThrough } from '../../model/schema/fields-schema.js';
import { outlinesOf } from '../../model/schema/outline.js';
import { isEmpty } from '../../model/tree/is-empty.js';
import type { Node, SectionShape } from '../../model/tree/node.js';
import { holdsCandidate } from '../../model/tree/walk.js';
import { isOn, primitiveOf, type SectionControls } from '../react/primitive.js';
import { bodyOf, type PromptBody } from '../react/prompt-body.js';
import { CONTROLS } from '../react/prop-slips.js';
import type { Props } from '../react/react-internals.js';
import { isTokenLimit, tokenLimit, underBudget, withinScope } from './budget-scope.js';
import { checkWhen, originOf } from './check-props.js';
import type { Component } from './component.js';
import { evaluatePrompt, type PromptCall } from './prompt.js';
import { whenSettled } from './run.js';
import { type Scope, withLocation, withState } from './scope.js';
import { evaluateSection, isReplaced } from './section.js';
import { warnOfUnread, watchFields } from './unread-controls.js';

type Control = (typeof CONTROLS)[number];

const isFlag = (value: unknown): boolean => typeof value === 'boolean';

/** What each control must be. A value of another kind was never meant as a control, so it is data. */
const VALID: Record<Control, [holds: (value: unknown, props: Props) => boolean, example: string]> = {
  when: [() => true, ''],
  id: [(value) => typeof value === 'string' || typeof value === 'number', 'id="tips"'],
  tags: [(value) => [value].flat().every((tag) => typeof tag === 'string'), "tags={['paid']}"],
  priority: [(value) => typeof value === 'number' && !Number.isNaN(value), 'priority={1}'],
  fallback: [
    (_, props) => typeof props.priority === 'number' || isTokenLimit(props.maxTokens),
    'priority={1} fallback="Less."',
  ],
  cache: [(value) => isFlag(value) || value === '5m' || value === '1h', 'cache or cache="1h"'],
  maxTokens: [isTokenLimit, 'maxTokens={500}'],
  isolate: [isFlag, 'isolate'],
  share: [isFlag, 'share'],
};

/** The props of a prompt, sorted by what they are to it. */
interface SortedProps {
  controls: Props;
  /** The prompt's data, with the props that are `unknown`. */
  props: Props;
  /** The props that are controls unless the prompt turns out to read them. */
  unknown: Control[];
  /** The props that the prompt has no use for, and whose values are no valid controls. */
  invalid: Control[];
}

/** Sorts the props of a prompt into its controls and its data. `isSpread` says which props came from data. */
export function controlsOfPrompt(body: PromptBody, given: Props, isSpread?: (name: string) => boolean): SortedProps {
  const sorted: SortedProps = { controls: {}, props: { ...given }, unknown: [], invalid: [] };
  for (const name of CONTROLS) {
    if (!(name in given) || isSpread?.(name)) continue;
    const isRead = reads(body, name);
    if (isRead) continue;
    const isUnset = given[name] == null && name !== 'when';
    if (!isUnset && !VALID[name][0](given[name], given)) {
      if (isRead === false) sorted.invalid.push(name);
    } else if (isRead === false) {
      if (!isUnset) sorted.controls[name] = given[name];
      // A strict schema would refuse a field that it does not declare.
      delete sorted.props[name];
    } else if (!isUnset) sorted.unknown.push(name);
  }
  return sorted;
}

/** Whether a prompt takes a control as data of its own. Nothing, if only running the prompt can tell. */
function reads({ schema, reads: known }: PromptBody, name: Control): boolean | undefined {
  const outlines = outlinesOf([schema]);
  if (declaresField(outlines, name)) return true;
  if (known?.[name] !== undefined) return known[name];
  const described = [...outlines].filter(({ fields }) => fields);
  if (described.length === 0) return undefined;
  // `when` has to switch a prompt off before its data is checked.
  const mayArrive = letsUnknownFieldsThrough(schema) || described.some(({ rest }) => rest.some(Boolean));
  return mayArrive && name !== 'when' ? undefined : false;
}

/** Evaluates a loaded or defined prompt that is used as a component. */
export function evaluateWithControls(prompt: Component, given: Props, scope: Scope): Node {
  if (!CONTROLS.some((name) => name in given)) return evaluatePrompt(primitiveOf(prompt(given)) as PromptCall, scope);
  const body = bodyOf(prompt)!;
  const isSpread = (name: string): boolean => originOf(name, scope) === 'spread';
  const { controls, props, unknown, invalid } = controlsOfPrompt(body, given, isSpread);
  for (const name of invalid) {
    if (originOf(name, scope) === 'written')
      warnOfUnread(prompt, name, scope, `To use it as a control, write it as in ${VALID[name][1]}.`);
  }
  const element = prompt(props);
  const shape: SectionShape = { title: body.name };
  const call = primitiveOf(element) as PromptCall;
  /** Puts the prompt under the chosen controls. It may have been `evaluated` already. */
  const inSection = (chosen: Props, evaluated?: Node): Node => {
    if ('when' in chosen) checkWhen(chosen.when, scope);
    try {
      // With no section around them, the prompt's own sections can be the items of a list.
      if (isOn(chosen) && Object.keys(chosen).every((name) => name === 'when'))
        return evaluated === undefined ? evaluatePrompt(call, scope) : evaluated;
      const section = asSectionControls(chosen);
      if (evaluated === undefined || isReplaced(section, shape, scope))
        return evaluateSection(section, shape, element, scope);
      return evaluateSection(section, shape, null, scope, (node) => ({ ...node, content: evaluated }));
    } catch (error) {
      throw withLocation(error, scope);
    }
  };
  const unread = new Set(unknown);
  const withUnread = (): Props => ({
    ...controls,
    ...Object.fromEntries([...unread].map((name) => [name, given[name]])),
  });
  const all: SectionControls = withUnread();
  if (unknown.length === 0 || ('when' in controls && !controls.when)) return inSection(all as Props);

  // Until the prompt reads `tags` or `maxTokens`, its content is evaluated as if they were controls.
  const outer = scope.state;
  const maxTokens = tokenLimit(all.maxTokens, scope);
  const inside = withState(maxTokens === undefined ? scope : underBudget(scope, maxTokens), {
    tags: outer.tags.concat(all.tags ?? []),
  });
  const onRead = (name: string): void => {
    unread.delete(name as Control);
    if (name === 'tags') (inside.state.tags as string[]).length = outer.tags.length;
    if (name === 'maxTokens') inside.state.options.maxTokens = outer.options.maxTokens;
  };
  const watch = (data: unknown): unknown => {
    if (typeof data !== 'object' || data === null) return data;
    const copy = Object.create(Object.getPrototypeOf(data), Object.getOwnPropertyDescriptors(data));
    watchFields(
      copy,
      unknown.filter((name) => Object.getOwnPropertyDescriptor(copy, name)?.configurable),
      onRead,
    );
    return copy;
  };
  return whenSettled(
    inside,
    (waiting) => evaluatePrompt(call, waiting, watch),
    (content) => {
      // In TSX, a `when` that is missing or null may be a field of a record that was spread.
      const isDoubtful = unread.has('when') && given.when == null && originOf('when', scope) === 'passed-on';
      if (isDoubtful && unread.delete('when') && !isEmpty(content)) warnOfUnread(prompt, 'when', scope);
      const chosen = withUnread();
      // A history that was evaluated before the prompt read `maxTokens` waits for a budget to fill it in.
      const isWaiting = maxTokens !== undefined && !('maxTokens' in chosen) && outer.options.maxTokens == null;
      const whole =
        isWaiting && holdsCandidate(content) ? withinScope(Infinity, 'variant', scope, () => content) : content;
      return inSection(chosen, whole);
    },
  );
}

function asSectionControls({ fallback, ...controls }: Props): SectionControls {
  const { priority, maxTokens, isolate } = controls;
  // The priorities in somebody else's prompt were chosen with no knowledge of those around it.
  const section = { ...controls, isolate: priority != null || isolate } as SectionControls;
  return (priority ?? maxTokens) == null ? section : { ...section, fallback: fallback as never };
}
