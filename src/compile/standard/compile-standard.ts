import type { Node } from 'acorn';
import type { StandardModuleData } from '../../engine/prompt/standard-runtime.js';
import type { Code } from '../code.js';
import { type Compiled, compile } from '../compile.js';
import { type Bindings, Generator, type Target } from '../generator.js';
import { childNodes } from '../syntax-tree.js';
import type { StandardDocument } from './parse-standard.js';
import { ELEMENT_PREFIX, namesComponent } from './tree.js';

/** Follows JSX's rule for names, and looks markdown's elements up among the components. */
class StandardGenerator extends Generator {
  readonly elements = new Set<string>();
  /** The components that the file does not define. With `Tabs.Tab` comes `Tabs`. */
  readonly undefinedNames = new Set<string>();

  override isComponent(name: string): boolean {
    return namesComponent(name);
  }

  /** A page's functions may use a browser's globals, and never run here. */
  override mayBeUnknown(reference: Node, root: Node): boolean {
    const holds = ({ start, end }: Node): boolean => start <= reference.start && reference.end <= end;
    for (let node: Node | undefined = root; node; node = childNodes(node).find(holds))
      if ('params' in node) return true;
    return false;
  }

  override component(name: string, offset: number, bindings: Bindings): string {
    if (!name.startsWith(ELEMENT_PREFIX)) {
      const parts = name.split('.');
      if (name && !bindings.has(parts[0]!))
        for (const index of parts.keys()) this.undefinedNames.add(parts.slice(0, index + 1).join('.'));
      return super.component(name, offset, bindings);
    }
    const element = name.slice(ELEMENT_PREFIX.length);
    this.elements.add(element);
    return super.component(element, offset, new Map());
  }
}

/** Compiles a standard MDX file. Every offset in the result is one in that file. */
export function compileStandard(document: StandardDocument, given: ReadonlySet<string>, target: Target): Compiled {
  const { source, tokens, hasLayout, passedOver } = document;
  // A site's `<Code>` or `<Image>` takes other props than the built-in component of that name.
  const builtIns = passedOver ? new Set<string>() : given;
  // Counted among the built-in components, markdown that holds no hole is made only once.
  const markdown = tokens.flatMap((token) =>
    token.type === 'tag' && token.name.startsWith(ELEMENT_PREFIX) ? token.name : [],
  );
  const generator = new StandardGenerator(source, new Set([...builtIns, ...markdown]), target);
  if (!hasLayout) generator.component(`${ELEMENT_PREFIX}wrapper`, 0, new Map());
  const compiled = compile(document, builtIns, target, generator);
  const mapped = (code: Code): Code => {
    if (typeof code === 'string') return code;
    return typeof code === 'number' ? source.originalOffset(code) : code.map(mapped);
  };
  const data: StandardModuleData = {
    ...compiled.data,
    source: source.original.text,
    ...(passedOver && { passedOver, standIns: [...generator.undefinedNames] }),
  };
  return {
    ...compiled,
    data,
    elements: [...generator.elements],
    imports: compiled.imports.map((one) => ({ ...one, start: source.originalOffset(one.start) })),
    body: mapped(compiled.body),
  };
}
