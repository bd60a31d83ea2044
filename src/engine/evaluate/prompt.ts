import { mergeOptions, type PromptOptions } from '../../model/options/options.js';
import { validateData } from '../../model/schema/validate-data.js';
import type { Node } from '../../model/tree/node.js';
import type { Site } from '../../model/tree/site.js';
import type { Primitive } from '../react/primitive.js';
import { evaluate } from './evaluate.js';
import { isThenable, wait } from './run.js';
import { placed, type Scope, withSetting } from './scope.js';
import { countSections } from './section-census.js';

type PromptCall = Extract<Primitive, { kind: 'prompt' }>;

/** Whether any option can change what a constant element gives. */
export function variesTree(options: PromptOptions): boolean {
  const { formatters, without, replace, filter, trace, maxTokens } = options;
  return (formatters ?? without ?? replace ?? filter ?? maxTokens) !== undefined || trace === true;
}

/** Evaluates a loaded or defined prompt: checks its data, finds its components and applies its variant. */
export function evaluatePrompt(call: PromptCall, scope: Scope, outer: Site | undefined, nesting: number): Node {
  const { body } = call;
  const site = outer ?? body.site;
  if (body.schema === undefined) return evaluateBody(call, call.data, scope, site, nesting);
  let data: unknown;
  try {
    data = validateData(body.schema, call.data, body.name);
  } catch (error) {
    throw placed(error, scope, site);
  }
  const next = (valid: unknown): Node => evaluateBody(call, valid, scope, site, nesting);
  return isThenable(data) ? wait(data, scope, site, next) : next(data);
}

function evaluateBody(
  { body, options: own }: PromptCall,
  data: unknown,
  outer: Scope,
  site: Site | undefined,
  nesting: number,
): Node {
  const { setting } = outer;
  const { run } = setting;
  let { options, varies, inherited } = setting;
  if (own) {
    const { components, append: _append, ...rest } = own;
    if (components) inherited = [components, ...inherited];
    options = mergeOptions(rest, options);
    varies = variesTree(options);
    countSections(run, own);
  }
  run.census?.bodies.add(body);
  const scope = own ? withSetting(outer, { options, varies, inherited }) : outer;
  let output: unknown;
  try {
    output = body.bind(run.components ? [run.components, ...inherited] : inherited)(data);
  } catch (error) {
    throw placed(error, scope, site);
  }
  return withAppended(evaluate(output, scope, site, nesting), own?.append, scope, nesting);
}

/** Puts the content of an `append` option on the lines after a node. */
export function withAppended(node: Node, append: unknown, scope: Scope, nesting: number): Node {
  if (append == null) return node;
  return { kind: 'joined', separator: '\n', content: [node, evaluate(append, scope, undefined, nesting, '\n')] };
}
