import { mergeOptions, type PromptOptions } from '../../model/options/options.js';
import { validateData } from '../../model/schema/validate-data.js';
import type { Node } from '../../model/tree/node.js';
import type { Primitive } from '../react/primitive.js';
import type { Props } from '../react/react-internals.js';
import { withinScope } from './budget-scope.js';
import { evaluate } from './evaluate.js';
import { isThenable, wait } from './run.js';
import { atSite, type Scope, withLocation, withState } from './scope.js';
import { noteBody, startCensus } from './section-census.js';

/** A prompt with its data. */
export type PromptCall = Extract<Primitive, { kind: 'prompt' }>;

/** The options that a variant keeps when it is used as a component, whatever those of the render around it. */
const KEPT = ['escape', 'format', 'indent', 'maxTokens', 'tokenizer', 'tokenCosts'] as const;

/**
 * Evaluates a loaded or defined prompt: checks its data, finds its components and applies its variant.
 * `watch` may swap the checked data for a copy that notes what the prompt reads.
 */
export function evaluatePrompt(call: PromptCall, outer: Scope, watch?: (data: unknown) => unknown): Node {
  const { body } = call;
  const scope = outer.site ? outer : atSite(outer, body.site);
  if (body.schema === undefined) return evaluateVariant(call, watch ? watch(call.data) : call.data, scope);
  // A schema that declares `children` takes a line of prose as a string.
  const { children } = (call.data ?? {}) as Props;
  const prose = children instanceof String ? String(children) : undefined;
  let data: unknown;
  try {
    data = validateData(
      body.schema,
      prose === undefined ? call.data : { ...(call.data as Props), children: prose },
      body.name,
    );
  } catch (error) {
    throw withLocation(error, scope);
  }
  const next = (output: unknown): Node => {
    const checked =
      prose !== undefined && (output as Props).children === prose ? { ...(output as Props), children } : output;
    const valid = watch ? watch(checked) : checked;
    const validated = { schema: body.schema, data: valid, outer: scope.state.validated };
    return evaluateVariant(call, valid, withState(scope, { validated }));
  };
  return isThenable(data) ? wait(data, scope, next) : next(data);
}

function evaluateVariant(call: PromptCall, data: unknown, outer: Scope): Node {
  if (!call.options) return evaluateBody(call, data, outer);
  const { run, inherited } = outer.state;
  const { components, append, ...own } = call.options;
  const kept = KEPT.filter((name) => own[name] != null);
  const options: PromptOptions = mergeOptions(own, outer.state.options);
  for (const name of kept) Object.assign(options, { [name]: own[name] });
  const scope = withState(outer, { options, inherited: components ? [components, ...inherited] : inherited });
  startCensus(run, own);
  const evaluateContent = (inside: Scope): Node => withAppended(evaluateBody(call, data, inside), append, inside);
  const content = withinScope(own.maxTokens ?? undefined, 'variant', scope, evaluateContent);
  return kept.length ? { kind: 'variant', options, site: scope.site, content } : content;
}

function evaluateBody({ body }: PromptCall, data: unknown, scope: Scope): Node {
  const { run, inherited } = scope.state;
  const sets = run.components ? [run.components, ...inherited] : inherited;
  let output: unknown;
  try {
    output = body.bind(sets)(data);
    if (run.census) noteBody(run.census, body, sets);
  } catch (error) {
    throw withLocation(error, scope);
  }
  return evaluate(output, scope);
}

/** Puts the content of an `append` option on the lines after a node. */
export function withAppended(node: Node, append: unknown, scope: Scope): Node {
  if (append == null) return node;
  return { kind: 'joined', separator: '\n', content: [node, evaluate(append, atSite(scope, undefined), '\n')] };
}
