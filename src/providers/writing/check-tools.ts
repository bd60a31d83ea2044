import type { JsonSchema, ToolCallPart, ToolDefinition } from '../../model/messages/messages.js';
import { withRootInlined } from '../../model/schema/portable-schema.js';
import { subschemaAt } from '../../model/schema/subschemas.js';
import { isPlainObject } from '../../model/values/value-text.js';
import { toToolName } from '../reading/tool-name.js';
import { type ApiRules, type PreparedMessage, type Refuse, refuseFor, setOptions } from './api-rules.js';
import { pairResults } from './call-ids.js';
import { mayBeOpenAIChat } from './choose-server.js';
import { type RequestOptions, warn } from './request-options.js';

/** OpenAI answers "Invalid 'tools': array too long. Expected an array with maximum length 128". */
const MAX_CHAT_TOOLS = 128;

/** Checks the tools that a prompt offers. */
export function checkTools(tools: readonly ToolDefinition[], api: ApiRules, options: RequestOptions): void {
  if (tools.length > MAX_CHAT_TOOLS && mayBeOpenAIChat(api, options)) {
    const problem = `${api.name} takes at most ${MAX_CHAT_TOOLS} tools, and this prompt has ${tools.length}.`;
    warn(options, problem, 'Offer fewer tools, or name the server in `provider` if it is not OpenAI.');
  }
  const refuse = refuseFor(api);
  const names = new Set<string>();
  for (const { name, parameters } of tools) {
    checkToolName(name, api, refuse);
    if (names.has(name)) throw refuse(`two tools are named \`${name}\``, 'Rename one, or leave it out.');
    names.add(name);
    if (parameters && !describesObject(withRootInlined(parameters), parameters)) {
      throw refuse(`the parameters of \`${name}\` are not an object`, 'Give a schema whose `type` is "object".');
    }
  }
}

/** Checks the name of a tool, in its definition or in a call. */
export function checkToolName(name: string, { toolNames }: ApiRules, refuse: Refuse): void {
  if (!toolNames || toolNames[0].test(name)) return;
  throw refuse(`${JSON.stringify(name)} is not a valid name for a tool`, `Use ${toolNames[1]}.`);
}

/** Mends the names that `repair` marked as doubtful, where the API refuses them. */
export function fitToolNames(messages: readonly PreparedMessage[], api: ApiRules, options: RequestOptions): void {
  const pattern = api.toolNames?.[0] ?? (api.passesTo && api.passesTo !== 'gemini' ? /^[\w-]+$/ : undefined);
  const renamed = new Set<ToolCallPart>();
  for (const { parts, index } of messages) {
    for (const part of parts) {
      if (part.type !== 'tool-call' || !part.providerOptions?.promptree?.mayRename) continue;
      setOptions(part, 'promptree', undefined);
      if (!pattern || pattern.test(part.toolName)) continue;
      const problem = `${api.name} does not allow the tool name "${part.toolName}" in \`messages[${index}]\`, so it is sent as "${toToolName(part.toolName)}".`;
      warn(options, problem, 'Nothing needs to change if the model made the name up.');
      part.toolName = toToolName(part.toolName);
      renamed.add(part);
    }
  }
  if (renamed.size === 0) return;
  for (const [result, call] of pairResults(messages)) if (renamed.has(call)) result.toolName = call.toolName;
}

/** A call's arguments, for an API that takes them only as an object. */
export function argumentsOf({ input, toolCallId }: ToolCallPart, refuse: Refuse): Record<string, unknown> {
  if (isPlainObject(input)) return input;
  const problem = `the input of the tool call ${JSON.stringify(toolCallId)} is not an object`;
  throw refuse(
    problem,
    'Give the arguments by name, as in input={{ query: "…" }}. For broken JSON in stored history, give <Messages> the prop `repair`.',
  );
}

function describesObject(schema: JsonSchema, root: JsonSchema): boolean {
  if (schema.type !== undefined) return schema.type === 'object';
  // Zod gives a union of objects no `type` of its own.
  const branches = schema.anyOf ?? schema.oneOf ?? schema.allOf;
  if (Array.isArray(branches) && branches.length > 0)
    return branches.every((branch) => (subschemaAt(root, branch?.$ref) ?? branch)?.type === 'object');
  return !['anyOf', 'oneOf', 'allOf', 'enum', 'const', 'items'].some((keyword) => keyword in schema);
}
