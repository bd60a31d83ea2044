import type { Node } from 'acorn';
import type { ComponentUse, ModuleData } from '../engine/prompt/module-runtime.js';
import { nearest } from '../model/errors/nearest.js';
import type { Layout } from '../model/tree/layout.js';
import { idFromTitle, kebabCase } from '../model/tree/names.js';
import type { Code } from './code.js';
import { isComponentName } from './read-tag.js';
import type { Source } from './source.js';

/** The names in reach at one place in a file. The value says whether a hole of that name alone is a plain path. */
export type Bindings = ReadonlyMap<string, boolean>;

/** What the code is for: an ES module, or the body of a function that the loader calls. */
export type Target = 'module' | 'function';

/** Gathers the tables of a module while its code is written. */
export class Generator {
  readonly source: Source;
  readonly builtIns: ReadonlySet<string>;
  readonly sites: ModuleData['sites'] = [{ line: 1, column: 1 }];
  readonly layouts: Layout[] = [];
  readonly uses: ComponentUse[] = [];
  readonly ids = new Set<string>();
  /** Elements that are the same in every render, and so are made once. */
  readonly constants: Code[] = [];
  /** Functions for deeply nested elements, which a JavaScript parser could not read in one expression. */
  readonly deep: Code[] = [];
  /** Names that the file imports or defines, and uses as components. */
  readonly ownComponents = new Set<string>();
  /** The names that its JavaScript refers to. */
  readonly referenced = new Set<string>();
  /** The fields that the body reads from its data by name. `*` stands for any other use of the data. */
  readonly fieldsRead = new Set<string>();
  /** The names that the module statements bind, if one of them makes text. */
  readonly textMakers = new Set<string>();
  /** The run-time checks that the code calls, each as `_` and its name. */
  readonly checks = new Set<'promptSlips' | 'promptPath'>();
  /** For each use of `_notes` that no element watches yet: whether it runs as the element is made, or may run later. */
  readonly unwatched: ('now' | 'later')[] = [];
  /** Where the hole or the tag starts whose JavaScript is being written. */
  holeStart: number | undefined;
  readonly target: Target;
  private readonly hasIgnore: boolean;
  private readonly useIndex = new Map<string, number>();

  constructor(source: Source, builtIns: ReadonlySet<string>, target: Target) {
    this.target = target;
    this.source = source;
    this.builtIns = builtIns;
    this.hasIgnore = source.text.includes('promptree-ignore');
  }

  /** Adds a site, and returns its index as code. */
  site(offset: number, details?: Partial<ModuleData['sites'][number]>): string {
    const { source, holeStart } = this;
    const hole = this.hasIgnore && holeStart !== undefined && { holeLine: source.position(holeStart).line };
    return String(this.sites.push(Object.assign(source.position(offset), hole, details)) - 1);
  }

  /** The start of a call that makes a note at a new site, up to its first argument. */
  note(method: string, offset: number, details: Partial<ModuleData['sites'][number]>): string {
    this.checks.add('promptSlips');
    this.unwatched.push('now');
    // The space parts it from a keyword, as in `return[a].join()`.
    return ` _notes.${method}(${this.site(offset, details)}`;
  }

  /** The source from `start` to `end`, marked with where it came from. */
  slice(start: number, end: number): Code {
    return [start, this.source.text.slice(start, end)];
  }

  /** Whether an element of this name is a component, and not a tag. */
  isComponent(name: string, bindings: Bindings): boolean {
    return (
      (isComponentName(name) && !this.source.plainTags.has(name)) ||
      (/^[_$\p{Lu}]/u.test(name) && bindings.has(name)) ||
      (name.includes('.') && bindings.has(name.split('.')[0]!))
    );
  }

  /** Whether a name that nothing defines is left for JavaScript to find, in the code that `root` is. */
  mayBeUnknown(_reference: Node, _root: Node): boolean {
    return false;
  }

  /** The code for a component's name. One that the file does not define is looked up when the prompt renders. */
  component(name: string, offset: number, bindings: Bindings): string {
    if (name === '') return '_pt.Fragment';
    const [root, ...members] = name.split('.') as [string, ...string[]];
    if (bindings.has(root)) {
      this.ownComponents.add(root);
      if (this.textMakers.has(root)) this.unwatched.push('later');
      return name;
    }
    if (!this.useIndex.has(root)) {
      const near = this.builtIns.has(root) ? undefined : nearest(root, this.builtIns);
      if (this.builtIns.has(root)) this.ids.add(kebabCase(root));
      this.useIndex.set(
        root,
        this.uses.push({ name: root, site: Number(this.site(offset)), ...(near && { near }) }) - 1,
      );
    }
    return [`_c${this.useIndex.get(root)}`, ...members].join('.');
  }

  /** Notes the section id that a component's props spell out. A prop is its text, or the start of it followed by `*`. */
  noteId(component: string, props: ReadonlyMap<string | undefined, string>): void {
    const id = props.get('id');
    const title = props.get('title');
    if (id !== undefined && !id.endsWith('*')) this.ids.add(id);
    else if (component !== 'Section') return;
    else if (id !== undefined) this.ids.add(id);
    else if (props.has(undefined) || title?.endsWith('*')) this.ids.add('*');
    else if (title !== undefined) this.ids.add(idFromTitle(title));
  }
}
