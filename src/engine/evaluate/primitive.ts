import { isEmpty } from '../../model/tree/is-empty.js';
import type { Node } from '../../model/tree/node.js';
import type { Primitive } from '../react/primitive.js';
import { isElement } from '../react/react-internals.js';
import { evaluateElastic, evaluateTruncated } from './elastic.js';
import { evaluate, evaluateEach, evaluateFlow } from './evaluate.js';
import { evaluatePath } from './path.js';
import { evaluatePrompt } from './prompt.js';
import { whenSettled } from './run.js';
import type { Scope } from './scope.js';
import { evaluateSection } from './section.js';
import { idAmong } from './section-census.js';

/** Turns a primitive into its node. */
export function evaluatePrimitive(node: Primitive, scope: Scope): Node {
  switch (node.kind) {
    case 'section':
      return evaluateSection(node.controls, node.shape, node.content, scope);
    case 'elastic':
      return evaluateElastic(node, scope);
    case 'truncated':
      return evaluateTruncated(node, scope);
    case 'flow':
      return evaluateFlow(node.layout, node.content, scope);
    case 'joined':
      return {
        kind: 'joined',
        separator: node.separator,
        guarded: node.guarded,
        content: evaluateEach(node.content, scope),
      };
    case 'prompt':
      return evaluatePrompt(node, scope);
    case 'prose':
      return { kind: 'prose', text: node.content, site: node.site };
    case 'path':
      return evaluatePath(node, scope);
    case 'first':
      return evaluateFirst(node.content, 0, scope);
    case 'block':
      return { kind: 'block', shape: node.shape, content: evaluate(node.content, scope) };
    case 'part':
      scope.state.run.readMedia = node.readMedia;
      return { kind: 'part', part: node.part, site: scope.site, content: evaluate(node.content, scope) };
    default:
      return { ...node, content: evaluate(node.content, scope) };
  }
}

/** Tries the candidates in turn, waiting for each that is async, until one prints something. */
function evaluateFirst(candidates: readonly unknown[], from: number, scope: Scope): Node {
  const tried: Node[] = [];
  for (let index = from; index < candidates.length; index++) {
    // A loop tries the candidates that need no waiting, so that a long list of them does not deepen the stack.
    let isWaiting = false;
    let isPassed = false;
    const next = (node: Node): Node => {
      if (!isEmpty(node)) return [node, candidates.slice(index + 1).map((candidate) => passOver(candidate, scope))];
      isPassed = true;
      return isWaiting ? [node, evaluateFirst(candidates, index + 1, scope)] : node;
    };
    tried.push(whenSettled(scope, (inside) => evaluate(candidates[index], inside), next));
    isWaiting = true;
    if (!isPassed) break;
  }
  return tried;
}

function passOver(candidate: unknown, scope: Scope): Node {
  scope.state.run.census?.unevaluated.push(candidate);
  const id = isElement(candidate) ? idAmong(candidate.props) : undefined;
  return id === undefined ? null : { kind: 'omitted', id };
}
