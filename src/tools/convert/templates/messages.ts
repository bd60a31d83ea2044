import type { Reader } from './reader.js';
import { holds, joinTexts, type Node, Unsupported } from './template.js';

const COMPONENTS = new Map([
  ['system', 'System'],
  ['developer', 'System'],
  ['user', 'User'],
  ['assistant', 'Assistant'],
  ['model', 'Assistant'],
]);

/** The marker that starts a message of this role. */
export function roleMarker(role: string, line: number): Node {
  const component = COMPONENTS.get(role);
  if (!component) throw new Unsupported(`the role \`${role}\``);
  return { kind: 'role', component, line, body: [] };
}

/** Whether a node is a message, or holds one. */
export function holdsMessage(node: Node): boolean {
  return holds(node, (one) => one.kind === 'role' || (one.kind === 'element' && one.isMessage === true));
}

/** Whether a node can print more than white space. */
function hasContent(node: Node): boolean {
  return holds(node, (one) => (one.kind === 'text' ? /\S/.test(one.text) : !/^(?:if|each|role)$/.test(one.kind)));
}

/**
 * Gives each role marker the content that follows it. A component cannot start inside a block and end outside it, so
 * content whose role depends on a condition or a loop is reported.
 */
export function groupMessages(reader: Reader, nodes: readonly Node[], isInBlock = false): Node[] {
  if (!nodes.some(holdsMessage)) return joinTexts(nodes);
  const grouped: Node[] = [];
  let target = grouped;
  /** The line of the marker that leaves the role of the next content open. */
  let unsettled = isInBlock ? firstLine(nodes) : undefined;
  for (const node of joinTexts(nodes)) {
    if (node.kind === 'role') {
      target = [];
      grouped.push({ ...node, body: target });
      unsettled = undefined;
    } else if (holdsMessage(node)) {
      const group = (body: Node[]): Node[] => {
        const isLoose = !body.some(holdsMessage) && body.some(hasContent);
        return isLoose ? [reader.problem(firstLine([node]), UNSETTLED), ...body] : groupMessages(reader, body, true);
      };
      if (node.kind === 'if')
        grouped.push({ ...node, branches: node.branches.map((one) => ({ ...one, body: group(one.body) })) });
      else if (node.kind === 'each') grouped.push({ ...node, body: group(node.body) });
      else if (node.kind === 'include' && node.body.slice(0, node.body.findIndex(holdsMessage)).some(hasContent))
        grouped.push(reader.problem(node.line, UNSETTLED), node);
      else grouped.push(node);
      target = grouped;
      unsettled = node.kind === 'include' ? node.line : firstLine([node]);
    } else if (unsettled === undefined) target.push(node);
    else if (hasContent(node)) {
      grouped.push(reader.problem(unsettled, UNSETTLED), node);
      unsettled = undefined;
    }
  }
  return grouped.filter((node) => node.kind !== 'role' || node.body.some(hasContent));
}

const UNSETTLED = 'text whose role depends on a condition, a loop or a partial';

function firstLine(nodes: readonly Node[]): number {
  let line = 1;
  const isMarker = (node: Node): boolean => {
    if (node.kind === 'role') line = node.line;
    return node.kind === 'role';
  };
  nodes.some((node) => holds(node, isMarker));
  return line;
}
