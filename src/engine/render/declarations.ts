import type { JsonSchema, RequestForms, ToolDefinition } from '../../model/messages/messages.js';
import type { Node } from '../../model/tree/node.js';
import { childrenOf, is } from '../../model/tree/walk.js';
import { copyOf } from '../../model/values/copy.js';
import { ORIGINAL_SCHEMA, type ReplyFormat } from '../schema/reply-format.js';

/** What the sections in a tree ask of the request, besides their text. */
export interface Declarations {
  /** The tools that `Tool` and `Tools` define by name. */
  tools: ToolDefinition[];
  /** What the reply must satisfy. */
  constraints: { mustInclude: string[] };
  /** The schema given to `OutputFormat`, as JSON Schema, if the provider is to enforce it. */
  outputSchema: JsonSchema | undefined;
  /** The schema and the tag given to `OutputFormat`, which `parseReply` reads. */
  replyFormat?: ReplyFormat;
}

/** Gathers what a tree's sections declare. `onForms` is given the `forms` of each section that has them. */
export function declarationsOf(tree: Node, onForms?: (forms: RequestForms) => void): Declarations {
  const found: Declarations = { tools: [], constraints: { mustInclude: [] }, outputSchema: undefined };
  const visit = (node: Node): void => {
    if (is(node, 'section') && node.shape.declares) {
      const { tool, terms = [], outputSchema, reply, forms } = node.shape.declares;
      if (forms) onForms?.(forms);
      if (tool) found.tools.push(tool);
      for (const term of terms)
        if (!found.constraints.mustInclude.includes(term)) found.constraints.mustInclude.push(term);
      // The last schema holds, for the provider and for `parseReply` alike.
      const schema = reply?.schema ?? outputSchema;
      if (schema) {
        found.outputSchema = outputSchema;
        found.replyFormat = { ...found.replyFormat, schema, [ORIGINAL_SCHEMA]: reply?.original };
      }
      if (reply?.tag) found.replyFormat = { ...found.replyFormat, tag: reply.tag };
    }
    // A stored message declares nothing, and an agent has hundreds.
    if (!(is(node, 'section') && node.shape.message)) childrenOf(node).forEach(visit);
  };
  visit(tree);
  return found;
}

/** Whether a tree declares a tool or an output schema that prints nothing, and so can only be sent in a request's fields. */
export function holdsSilentDeclaration(node: Node): boolean {
  if (!is(node, 'section')) return childrenOf(node).some(holdsSilentDeclaration);
  if (!node.shape.silent) return !node.shape.message && holdsSilentDeclaration(node.content);
  const { tools, outputSchema } = declarationsOf(node);
  return tools.length > 0 || outputSchema !== undefined;
}

/** A copy of the declarations for a result, which equals its own clone: the author's own schema is kept out of sight. */
export function declarationsForResult(tree: Node, replySchema: object | undefined): Declarations {
  const copy = copyOf(declarationsOf(tree));
  if (replySchema && !copy.replyFormat?.schema)
    copy.replyFormat = { ...copy.replyFormat, [ORIGINAL_SCHEMA]: replySchema };
  if (copy.replyFormat) Object.defineProperty(copy.replyFormat, ORIGINAL_SCHEMA, { enumerable: false });
  return copy;
}
