import type { JsonSchema, ToolDefinition } from '../../model/messages/messages.js';
import type { Node } from '../../model/tree/node.js';
import { childrenOf, is } from '../../model/tree/walk.js';

/** What the sections in a tree ask of the request, besides their text. */
export interface Declarations {
  /** The tools that `Tool` and `Tools` define by name. */
  tools: ToolDefinition[];
  /** What the reply must satisfy. */
  constraints: { mustInclude: string[] };
  /** The schema given to `OutputFormat`, as JSON Schema. */
  outputSchema: JsonSchema | undefined;
}

/** Gathers what a tree's sections declare. */
export function declarationsOf(tree: Node): Declarations {
  const found: Declarations = { tools: [], constraints: { mustInclude: [] }, outputSchema: undefined };
  const visit = (node: Node): void => {
    if (is(node, 'section') && node.shape.declares) {
      const { tool, terms = [], outputSchema } = node.shape.declares;
      if (tool) found.tools.push(tool);
      for (const term of terms)
        if (!found.constraints.mustInclude.includes(term)) found.constraints.mustInclude.push(term);
      found.outputSchema = outputSchema ?? found.outputSchema;
    }
    childrenOf(node).forEach(visit);
  };
  visit(tree);
  return found;
}
