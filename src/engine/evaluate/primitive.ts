import { isEmpty } from '../../model/tree/is-empty.js';
import type { Node } from '../../model/tree/node.js';
import type { Site } from '../../model/tree/site.js';
import type { Primitive } from '../react/primitive.js';
import { isElement } from '../react/react-internals.js';
import { evaluate, evaluateFlow } from './evaluate.js';
import { evaluatePath } from './path.js';
import { evaluatePrompt } from './prompt.js';
import { wait } from './run.js';
import { type Scope, type Task, withSetting } from './scope.js';
import { evaluateSection } from './section.js';
import { idAmong } from './section-census.js';

/** Turns a primitive into its node. */
export function evaluatePrimitive(node: Primitive, scope: Scope, site: Site | undefined, nesting: number): Node {
  switch (node.kind) {
    case 'section':
      return evaluateSection(node.controls, node.shape, node.content, scope, site, nesting);
    case 'flow':
      return evaluateFlow(node.layout, node.content, scope, site, nesting);
    case 'joined': {
      const content: Node[] = [];
      for (const item of node.content) content.push(evaluate(item, scope, site, nesting));
      return { kind: 'joined', separator: node.separator, content };
    }
    case 'prompt':
      return evaluatePrompt(node, scope, site, nesting);
    case 'prose':
      return { kind: 'prose', text: node.content };
    case 'path':
      return evaluatePath(node, scope, nesting);
    case 'first':
      return evaluateFirst(node.content, 0, scope, site, nesting);
    case 'block':
      return { kind: 'block', shape: node.shape, content: evaluate(node.content, scope, site, nesting) };
    default:
      // What a limit keeps depends on the options, so its node must not outlive the render.
      if (node.kind === 'limited') scope.setting.run.events++;
      return { ...node, site, content: evaluate(node.content, scope, site, nesting) } as Node;
  }
}

/** Tries the candidates in turn, waiting for each that is async, until one prints something. */
function evaluateFirst(
  candidates: readonly unknown[],
  from: number,
  scope: Scope,
  site: Site | undefined,
  nesting: number,
): Node {
  const tried: Node[] = [];
  for (let index = from; index < candidates.length; index++) {
    const task: Task = { pending: 0, done() {} };
    const node = evaluate(candidates[index], withSetting(scope, { task }), site, nesting);
    scope.setting.run.catchUp();
    const rest = (): Node => candidates.slice(index + 1).map((candidate) => passOver(candidate, scope));
    tried.push(node);
    if (task.pending > 0) {
      const settled = new Promise<void>((resolve) => {
        task.done = resolve;
      });
      const next = (): Node => (isEmpty(node) ? evaluateFirst(candidates, index + 1, scope, site, nesting) : rest());
      return [tried, wait(settled, scope, site, next)];
    }
    if (!isEmpty(node)) return [tried, rest()];
  }
  return tried;
}

function passOver(candidate: unknown, scope: Scope): Node {
  scope.setting.run.census?.unevaluated.push(candidate);
  const id = isElement(candidate) ? idAmong(candidate.props) : undefined;
  return id === undefined ? null : { kind: 'omitted', id };
}
