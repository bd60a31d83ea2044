import { Fragment, type ReactElement } from 'react';
import { nearest } from '../../model/errors/nearest.js';
import { locate, PromptError } from '../../model/errors/prompt-error.js';
import type { Components } from '../../model/options/options.js';
import { isStandardSchema } from '../../model/schema/standard-schema.js';
import type { Layout } from '../../model/tree/layout.js';
import type { Site, SourceFile } from '../../model/tree/site.js';
import { copyOf } from '../../model/values/copy.js';
import { markConstant } from '../constants/constants.js';
import { primitive } from '../elements/primitive-element.js';
import { STAND_IN, type WrittenProps } from '../evaluate/check-props.js';
import { isOn, LAYOUT, type PathSite } from '../react/primitive.js';
import type { PromptBody } from '../react/prompt-body.js';
import { PROSE, type ProseText } from '../react/prose.js';
import { makeElement, type Props } from '../react/react-internals.js';
import { createPrompt, type PromptTemplate } from './create-prompt.js';
import type { PartDetails } from './slip-notes.js';

/** The version of what the compiler writes. Generated modules are stored, so every past version must keep running. */
export const MODULE_FORMAT = 3;

/** A component that the file names but does not define. */
export interface ComponentUse {
  name: string;
  site: number;
  /** The built-in component with the most similar name. */
  near?: string;
}

/** Where an element was written. */
interface ElementSite extends Site {
  /** The element's children, when they are one line of the author's prose passed as a string. */
  prose?: string;
  /** The same as a `ProseText`, once that has been needed. */
  proseText?: ProseText;
  props?: WrittenProps;
  /** Where the hole or the tag around it starts, so that a `promptree-ignore` there covers it. */
  holeLine?: number;
}

/** The part of a compiled module that is plain data. Code refers to its sites and layouts by index. */
export interface ModuleData {
  format: number;
  name: string;
  path: string;
  source?: string;
  hash?: string;
  meta: Record<string, unknown>;
  sites: Omit<ElementSite & Partial<PathSite> & PartDetails, 'file'>[];
  layouts: Layout[];
  uses: ComponentUse[];
  /** Capitalised tags with no partner: prose, unless a component of that name is given. */
  unpaired: ComponentUse[];
  ids: string[];
  /** Set when the body calls something that it imports from a script. Modules of the first release do not say. */
  runsOtherCode?: boolean;
  reads?: PromptBody['reads'];
}

type Sets = readonly (Components | undefined)[];
type Content = (data: unknown) => unknown;
/** Takes the components in the order of `uses`, and a function that marks an element as constant. */
type Factory = (components: unknown[], fix: (element: ReactElement) => ReactElement) => Content;

/** What a compiled module calls. */
export class ModuleRuntime {
  readonly Fragment: unknown = Fragment;
  readonly meta: ModuleData['meta'];
  /** The site of the module statement that is running. */
  statement = 0;
  private readonly data: ModuleData;
  private readonly layouts: Layout[];
  private readonly builtIns: Components;
  readonly sites: (ElementSite & PathSite)[];
  /** The prompt's schema, once the prompt is made. */
  schema: unknown;

  constructor(data: ModuleData, builtIns: Components) {
    if (data.format > MODULE_FORMAT) {
      const fix = 'Upgrade promptree, or generate the module again.';
      throw new PromptError('unsupported', `${data.path} was compiled by a newer promptree.`, { fix });
    }
    const file = { path: data.path, ...(data.source !== undefined && { source: data.source }) };
    this.layouts = data.layouts.map((layout) => inFile(layout, file));
    this.data = data;
    this.meta = data.meta;
    this.builtIns = builtIns;
    this.sites = data.sites.map((site) => ({ ...site, file }) as ElementSite & PathSite);
  }

  /** An author's layout with its values. */
  flow(layout: number, content: unknown[]): ReactElement {
    return primitive({ kind: 'flow', layout: this.layouts[layout]!, content });
  }

  /** Content with no prose in it, as an array that a component can map. */
  children(layout: number, values: unknown[]): unknown {
    (values as unknown[] & { [LAYOUT]: Layout })[LAYOUT] = this.layouts[layout]!;
    return values;
  }

  /** The children of JSX that may all be strings. */
  sideBySide(children: unknown[]): unknown {
    return Object.freeze(children);
  }

  /** Content that is one hole on a line of its own: the value itself, unless it has items to put on lines. */
  alone(layout: number, value: unknown): unknown {
    if (Array.isArray(value)) return Object.assign([...value], { [LAYOUT]: '\n' });
    const hasItems = typeof value === 'object' && value !== null && (Symbol.iterator in value || 'then' in value);
    return hasItems ? this.flow(layout, [value]) : value;
  }

  /** An element that knows where it was written, and whether its children are the author's prose. */
  element(index: number, type: unknown, props: Props, key?: string): ReactElement {
    const site = this.sites[index]!;
    if (site.prose === undefined || props.children === undefined) return makeElement(type, props, key, site);
    site.proseText ??= this.prose(index, site.prose);
    const { proseText } = site;
    // The children of `Each` are a function of the item.
    if (typeof props.children === 'function') props.children = () => proseText;
    // Even the default guard could change this line, wherever a component puts it.
    else if (/<\s*(\/|$)/.test(site.prose)) props.children = proseText;
    else Object.assign(props, { [PROSE]: proseText });
    return makeElement(type, props, key, site);
  }

  /** The author's own text, as something that code can read as a string and that prints as prose. */
  prose(site: number, text: string): ProseText {
    return Object.assign(new String(text), primitive({ kind: 'prose', content: text, site: this.sites[site]! }));
  }

  /** An element whose children are evaluated only if its `when` holds. Those of `Let` read its props. */
  when(site: number, type: unknown, props: Props, children: (props: Props) => unknown, key?: string): ReactElement {
    if (this.run(site, () => isOn(props))) props.children = children(props);
    return this.element(site, type, props, key);
  }

  /** Runs an expression, and gives what it throws a place in the file. */
  run(site: number, expression: () => unknown): unknown {
    try {
      const value = expression();
      // If a later expression throws, nothing will ever await this one.
      if (value instanceof Promise) value.catch(() => {});
      return value;
    } catch (error) {
      throw locate(error, this.sites[site]);
    }
  }

  /** The value of a plain path, which prints or fails. */
  path(site: number, value: unknown, root: unknown): unknown {
    if (value !== undefined && typeof value !== 'boolean') return value;
    return primitive({ kind: 'path', site: this.sites[site]!, root, schema: this.schema, content: value });
  }

  /** The value of a path that may be missing. */
  optional(site: number, value: unknown): unknown {
    return typeof value === 'boolean' ? this.path(site, value, undefined) : value;
  }

  /** The left side of an `&&` that is printed. A count of 0 must not print in place of the right side. */
  and(condition: unknown): unknown {
    return condition === 0 || condition === 0n || Number.isNaN(condition) ? false : condition;
  }

  /** Stands for a component in the file's exports, which are defined before any `components` are known. */
  late(index: number): unknown {
    const use = this.data.uses[index]!;
    const bind = (sets: Sets) => (props: unknown) => makeElement(this.resolve(use, sets), props as object);
    const body: PromptBody = {
      name: use.name,
      meta: {},
      schema: undefined,
      site: undefined,
      ids: [],
      components: () => [],
      bind,
    };
    const component = (data: unknown): ReactElement => primitive({ kind: 'prompt', body, options: undefined, data });
    return Object.assign(component, { displayName: use.name, [STAND_IN]: true });
  }

  /** Makes the module's prompt. `own` lists the components that the file imports or defines. */
  prompt(declared: unknown, own: () => unknown[], factory: Factory, replySchema?: object): PromptTemplate {
    const { name, hash, meta, uses, unpaired, ids, runsOtherCode, reads } = this.data;
    const site: Site = this.sites[0]!;
    // An export named `schema` may be anything, such as a JSON Schema for the reply.
    const schema = isStandardSchema(declared) ? declared : undefined;
    this.schema = schema;
    let components: unknown[] = [];
    let content: Content | undefined;
    let isDefault = false;
    const bind = (sets: Sets): Content => {
      if (content && isDefault && sets.length === 0) return content;
      for (const use of unpaired)
        if (lookUp(use.name, sets) !== undefined) throw unpairedTag(use.name, this.sites[use.site]!);
      if (!content || uses.some((use, index) => this.resolve(use, sets) !== components[index])) {
        components = uses.map((use) => this.resolve(use, sets));
        // An element that holds a user's component in place of a built-in one is no constant.
        const isOverridden = uses.some(
          (use, index) => use.name in this.builtIns && this.builtIns[use.name] !== components[index],
        );
        content = factory(components, isOverridden ? (element) => element : markConstant);
      }
      isDefault = sets.length === 0;
      return content;
    };
    const open = uses.filter((use) => this.isOpen(use.name));
    // As in stock MDX, components may come with the props.
    const bindWithProps =
      (sets: Sets): Content =>
      (data) => {
        const given = (data as Props | undefined)?.components as Components | undefined;
        const found = given && open.flatMap(({ name }) => (holdsCode(given[name]) ? [[name, given[name]]] : []));
        return bind(found?.length ? [...sets, Object.fromEntries(found)] : sets)(data);
      };
    const inReach = (sets: Sets): unknown[] => [
      ...uses.map((use) => lookUp(use.name, sets) ?? this.builtIns[use.name]),
      ...own(),
    ];
    // The prompt's `meta` is a copy, so that a change to it cannot reach `frontmatter`.
    return createPrompt({
      name,
      meta: copyOf(meta),
      schema,
      replySchema,
      hash,
      site,
      ids,
      runsOtherCode,
      reads,
      components: inReach,
      bind: open.length > 0 ? bindWithProps : bind,
    });
  }

  /** Whether `props.components` may supply a component. */
  protected isOpen(name: string): boolean {
    return !(name in this.builtIns);
  }

  private resolve({ name, site, near }: ComponentUse, sets: Sets): unknown {
    const component = lookUp(name, sets) ?? this.builtIns[name];
    if (component != null) return component;
    const match =
      nearest(
        name,
        sets.flatMap((set) => Object.keys(set ?? {})),
      ) ?? near;
    throw unknownComponent(name, match, this.sites[site]!);
  }
}

/** A stored layout with its file. Its records get every field, as those of one shape are quicker to read. */
function inFile({ lines, holes, tail = '', block = false }: Layout, file: SourceFile): Layout {
  return {
    lines: lines.map(({ parts, at, indent = '', gap = '', hollow = false, glued = false, container }) => ({
      parts,
      at,
      indent,
      gap,
      hollow,
      glued,
      container,
    })),
    holes: holes.map(({ line, column, separator, attributes = false, contained }) => ({
      line,
      column,
      separator,
      attributes,
      contained,
      file,
    })),
    tail,
    block,
    file,
  };
}

/** Whether a value is a component or an object of them, which data that came as JSON never is. */
function holdsCode(value: unknown): boolean {
  return [value, ...Object.values(value ?? {})].some((one) => typeof one === 'function' || typeof one === 'symbol');
}

function lookUp(name: string, sets: Sets): unknown {
  for (const set of sets) if (set?.[name] != null) return set[name];
  return undefined;
}

/** The error for a component that nothing defines. `match` is the most similar one. */
export function unknownComponent(name: string, match: string | undefined, site: Site): PromptError {
  const start = match ? `Did you mean <${match}>? Otherwise import` : 'Import';
  const fix = `${start} it, pass it in \`components\`, or add \`plainTags: [${name}]\` to the front matter to print it as a tag.`;
  return new PromptError('unknown-component', `There is no component <${name}>.`, { fix, site });
}

/** The error for a component's tag that has no partner, or is not well formed. */
export function unpairedTag(name: string, site: Site): PromptError {
  return new PromptError('unpaired-tag', `This tag of the component <${name}> has no partner, or is not well formed.`, {
    fix: `Write <${name}>…</${name}> or <${name} />, with props in quotes or braces. To print it as text, write \\< for its <.`,
    site,
  });
}

/** For compiled prompt modules alone. It is not meant to be called by hand. */
export function promptModule(data: ModuleData, builtIns: Components): ModuleRuntime {
  return new ModuleRuntime(data, builtIns);
}
