import type { ReactElement } from 'react';
import type { Components } from '../../model/options/options.js';
import type { Site } from '../../model/tree/site.js';
import { makeElement, type Props } from '../react/react-internals.js';
import type { PromptTemplate } from './create-prompt.js';
import { type ModuleData, ModuleRuntime } from './module-runtime.js';
import { type PassedOver, standIn, withWarning } from './stand-in.js';

/** The plain data of a module that was compiled from standard MDX. */
export interface StandardModuleData extends ModuleData {
  /** With the option `sitePages`: the components that the page uses and does not define, such as `Tabs` and `Tabs.Tab`. */
  standIns?: string[];
  /** With the option `sitePages`: the imports that were left out. */
  passedOver?: PassedOver[];
}

/** What a module calls that was compiled from standard MDX. Unless it has a layout, its first component is `wrapper`. */
class StandardRuntime extends ModuleRuntime {
  private readonly defaults: Components;
  private readonly hasWrapper: boolean;
  private readonly isDefault: ReadonlySet<unknown>;
  private readonly standIns: ReadonlyMap<string, unknown>;
  private readonly isStandIn: ReadonlySet<unknown>;
  private readonly passedOver: PassedOver[];

  constructor(data: StandardModuleData, builtIns: Components, defaults: Components, elements: readonly string[]) {
    // An element that markdown has no syntax for, which a plug-in made, prints as a tag.
    const byName = elements.map((name) => [name, Object.hasOwn(defaults, name) ? defaults[name] : name]);
    const firstUse = (name: string): Site => {
      const { line, column } = data.sites[data.uses.find((use) => use.name === name)?.site ?? 0]!;
      return { file: { path: data.path, source: data.source }, line, column } as Site;
    };
    const standIns = new Map((data.standIns ?? []).map((name) => [name, standIn(name, defaults, firstUse(name))]));
    for (const [name, component] of standIns) {
      const dot = name.lastIndexOf('.');
      if (dot > 0) Object.assign(standIns.get(name.slice(0, dot))!, { [name.slice(dot + 1)]: component });
    }
    super(data, { ...builtIns, ...Object.fromEntries([...byName, ...standIns]) });
    this.standIns = standIns;
    this.isStandIn = new Set(standIns.values());
    this.passedOver = data.passedOver ?? [];
    this.defaults = defaults;
    this.hasWrapper = data.uses[0]?.name === 'wrapper';
    this.isDefault = new Set(Object.values(defaults));
  }

  /** The props that start with `md` come from the compiler. A user's component gets only what stock MDX would give it. */
  override element(index: number, type: unknown, given: Props, key?: string): ReactElement {
    if (this.isStandIn.has(type)) return super.element(index, type, { ...given, mdSite: this.sites[index] }, key);
    if (!('mdText' in given || 'mdMarkup' in given || 'mdTight' in given))
      return super.element(index, type, given, key);
    const site = this.sites[index]!;
    // A spread of data cannot pass for the author's text.
    if (!site.props?.names.some((name) => /^md(Text|Markup|Tight)$/.test(name)))
      return super.element(index, type, given, key);
    const { mdText, mdMarkup, mdTight, ...props } = given;
    const isOurs = this.isDefault.has(type);
    if (isOurs) Object.assign(props, mdMarkup && { mdMarkup }, mdTight && { mdTight });
    // The words after a fence's language must still print.
    else if (mdMarkup) Object.assign(props, { [Symbol.for('promptree.markup')]: mdMarkup });
    if (typeof mdText !== 'string') return super.element(index, type, props, key);
    if (isOurs) return makeElement(type, { ...props, children: this.prose(index, mdText) }, key, site);
    site.prose = mdText;
    return super.element(index, type, { ...props, children: mdText }, key);
  }

  /** In the file's exports too, `<Tabs.Tab>` must find its stand-in. */
  override late(index: number): unknown {
    const component = super.late(index) as { displayName: string };
    return Object.assign(component, this.standIns.get(component.displayName));
  }

  protected override isOpen(): boolean {
    return true;
  }

  override prompt(...[declared, own, factory, replySchema]: Parameters<ModuleRuntime['prompt']>): PromptTemplate {
    return super.prompt(
      declared,
      own,
      (components, fix) => {
        const content = this.warningOfImports(factory(components, fix));
        const [wrapper] = components;
        if (!this.hasWrapper || wrapper === this.defaults.wrapper) return content;
        return (data) =>
          makeElement(wrapper, { ...(data as Props), children: content(data) }, undefined, this.sites[0]);
      },
      replySchema,
    );
  }

  private warningOfImports(content: (data: unknown) => unknown): (data: unknown) => unknown {
    if (this.passedOver.length === 0) return content;
    const { file } = this.sites[0]!;
    const fix = 'To use its components, pass them in `components`.';
    return (data) =>
      this.passedOver.reduceRight((inner, { specifier, line, column }) => {
        const problem = `'${specifier}' is not imported, so no component or prop from it prints.`;
        return withWarning(inner, problem, fix, 'skipped-import', { file, line, column });
      }, content(data));
  }
}

/** For modules that were compiled from standard MDX alone. `elements` names the markdown elements that one uses. */
export function promptStandardModule(
  data: StandardModuleData,
  builtIns: Components,
  defaults: Components,
  elements: readonly string[],
): ModuleRuntime {
  return new StandardRuntime(data, builtIns, defaults, elements);
}
