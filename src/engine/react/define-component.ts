import type { SectionControls } from './primitive.js';

/** What a component says about itself. */
export interface ComponentDefinition<Props = Record<string, unknown>> {
  /** The name that errors show, in a minified build too. */
  name: string;
  /**
   * Each prop of its own, besides `children` and those that every section takes, and whether it must be text.
   * With them, a misspelt prop is an error and any other unknown one a warning.
   */
  props?: Readonly<
    Record<Exclude<keyof Props, keyof SectionControls | 'children'>, 'text' | 'any'> &
      Partial<Record<'maxTokens' | 'isolate' | 'share', 'text' | 'any'>>
  >;
  /** The props of a section that it takes, if not all of them. */
  controls?: readonly (keyof SectionControls)[];
  /** Every id that it may give a section of its own, besides those in its props. */
  sections?: readonly string[];
}

const DEFINITION: unique symbol = Symbol.for('promptree.component');

/**
 * Tells promptree what a component can print, so that a misspelt id in a variant is an error and not only a warning.
 * One line of prose reaches such a component as a `String` object, which prints as prose.
 */
export function defineComponent<Component extends (props: never) => unknown>(
  definition: ComponentDefinition<Parameters<Component>[0]>,
  component: Component,
): Component {
  return Object.defineProperties(component, { name: { value: definition.name }, [DEFINITION]: { value: definition } });
}

/** The definition of a component that has one. */
export function definitionOf(component: unknown): ComponentDefinition | undefined {
  // `in`, because a reference to a client component throws when a field that it lacks is read.
  return DEFINITION in Object(component) ? (component as { [DEFINITION]: ComponentDefinition })[DEFINITION] : undefined;
}
