import type { PromptOptions } from '../../model/options/options.js';
import type { Node, ScopeNode, SectionShape } from '../../model/tree/node.js';
import { is, mapChildren } from '../../model/tree/walk.js';
import { printMessages } from '../print/messages.js';
import { printRoot } from '../print/print.js';
import { createPrinter } from '../print/printer.js';

type Print = (node: Node) => string;

/** A scope, or an elastic section, which is known by its shape because its copies share that. */
type Placed = ScopeNode | SectionShape;

/**
 * Text takes more tokens in its place than by itself: its lines are indented, and guards change its closing tags.
 * This returns a function that gives, for a scope or an elastic section of `root`, a printer for that place. The places
 * are found by one trial print, at the first use. Content that is not in the tree yet, such as a history's summary,
 * prints by itself with the `own` options.
 */
export function printersInPlace(
  root: Node,
  options: PromptOptions,
  asMessages: boolean,
): (key: Placed, own: PromptOptions) => Print {
  let places: Map<Placed, Print> | undefined;
  const findPlaces = (): Map<Placed, Print> => {
    const found = new Map<Placed, Print>();
    let locators = 0;
    const withLocators = (node: Node): Node => {
      const before = locators;
      let trial = mapChildren(node, withLocators);
      if (is(trial, 'section') && trial.fallback !== undefined) {
        const fallback = withLocators(trial.fallback);
        if (fallback !== trial.fallback) trial = { ...trial, content: [trial.content, fallback] };
      }
      const key = is(node, 'scope') ? node : is(node, 'section') && node.open && node.shape;
      if (!key) return trial;
      // The content may be huge, and is printed only to reach the places inside it.
      const content = locators++ > before ? trial : null;
      return { kind: 'locator', found: (print) => found.set(key, print), content };
    };
    const trial = withLocators(root);
    if (asMessages) printMessages(trial, options);
    else printRoot(trial, createPrinter(options));
    return found;
  };
  return (key, own) => (node) => {
    places ??= findPlaces();
    return places.get(key)?.(node) ?? printRoot(node, createPrinter(own));
  };
}
