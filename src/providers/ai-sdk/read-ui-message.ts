import { carry } from '../../model/messages/carried.js';
import type { MessagePart, ToolOutput } from '../../model/messages/messages.js';
import type { Draft } from '../reading/draft.js';
import { withMcpMedia } from '../reading/mcp-result.js';
import type { ReadHistoryOptions } from '../reading/read-options.js';
import {
  expectObject,
  invalidMessage,
  listField,
  pickFields,
  type StoredObject,
  stringField,
  unknownType,
  withProviderOptions,
} from '../reading/stored-fields.js';
import { toToolOutput } from '../reading/tool-result.js';
import { readOutput } from './read-model-part.js';

/** Parts that exist only to be shown in a chat's interface. The AI SDK does not send them to a model either. */
const DISPLAY_ONLY = /^(source-url$|source-document$|data-)/;

/** One call of the model: the parts of its reply, and the application's results and approvals for it. */
interface Step {
  assistantParts: MessagePart[];
  toolParts: MessagePart[];
}

/** Reads one of the AI SDK's UI messages, which holds a whole exchange with tools, as assistant and tool messages. */
export function readUiMessage(message: StoredObject, from: Omit<Draft, 'parts'>, options: ReadHistoryOptions): Draft[] {
  const steps: Step[] = [{ assistantParts: [], toolParts: [] }];
  for (const part of listField(message, 'parts')) {
    const step = steps.at(-1)!;
    const { type } = part;
    if (type === 'step-start') steps.push({ assistantParts: [], toolParts: [] });
    else if (type === 'text' || type === 'reasoning') {
      step.assistantParts.push(withProviderOptions({ type, text: stringField(part, 'text') }, part.providerMetadata));
    } else if (type === 'file') {
      const file = {
        data: stringField(part, 'url'),
        mediaType: stringField(part, 'mediaType'),
        ...pickFields(part, 'filename'),
      };
      step.assistantParts.push(withProviderOptions({ type, ...file }, part.providerMetadata));
    } else if (type === 'custom' || type === 'reasoning-file') {
      // Parts that version 7 of the AI SDK added.
      const fields = type === 'custom' ? pickFields(part, 'kind') : { data: part.url, mediaType: part.mediaType };
      step.assistantParts.push(carry('ai-sdk', withProviderOptions({ type, ...fields }, part.providerMetadata)));
    } else if (/^(dynamic-tool$|tool-(?!invocation$))/.test(String(type))) addTool(step, part, options);
    else if (!DISPLAY_ONLY.test(String(type))) throw unknownType('A part', type);
  }
  return steps.flatMap(({ assistantParts, toolParts }): Draft[] => [
    { ...from, parts: assistantParts },
    { role: 'tool', parts: toolParts },
  ]);
}

function addTool({ assistantParts, toolParts }: Step, part: StoredObject, options: ReadHistoryOptions): void {
  const toolCallId = stringField(part, 'toolCallId');
  const toolName =
    part.type === 'dynamic-tool' ? stringField(part, 'toolName') : String(part.type).slice('tool-'.length);
  const executed = pickFields(part, 'providerExecuted');
  const input = part.input ?? part.rawInput ?? {};
  // The SDK keeps the metadata of a call that failed, such as its `namespace`, with the result.
  const callMetadata =
    part.callProviderMetadata ?? (part.state === 'output-error' ? part.resultProviderMetadata : undefined);
  assistantParts.push(
    withProviderOptions({ type: 'tool-call', toolCallId, toolName, input, ...executed }, callMetadata),
  );
  const approval = part.approval == null ? undefined : expectObject(part.approval, '`approval`');
  if (approval) {
    const approvalId = stringField(approval, 'id');
    const { approved } = approval;
    const signed = pickFields(approval, 'signature', 'inputSchemaInput');
    assistantParts.push({ type: 'tool-approval-request', approvalId, toolCallId, ...signed });
    if (typeof approved === 'boolean') {
      toolParts.push({
        type: 'tool-approval-response',
        approvalId,
        approved,
        ...pickFields(approval, 'reason'),
        ...executed,
      });
    }
  }
  if (part.state === 'input-streaming' && options.keepIncompleteCalls) return;
  const converted = part.state === 'output-available' && toModelOutput(toolName, part, options);
  const output = converted || readToolOutput(part, approval);
  if (!output) return;
  const metadata = (part.providerExecuted && part.resultProviderMetadata) || part.callProviderMetadata;
  const result = withProviderOptions({ type: 'tool-result', toolCallId, toolName, output }, metadata);
  if (part.providerExecuted) assistantParts.push(result);
  else toolParts.push(converted ? result : withMcpMedia(result));
}

/** A UI message holds all that a tool returned. The tool itself may say what of that the model reads. */
function toModelOutput(name: string, part: StoredObject, { tools }: ReadHistoryOptions): ToolOutput | undefined {
  const tool = tools?.[name];
  if (!tool?.toModelOutput) return undefined;
  const output = tool.toModelOutput({ toolCallId: part.toolCallId, input: part.input, output: part.output } as never);
  if (typeof (output as PromiseLike<unknown> | undefined)?.then !== 'function') return readOutput(output);
  // Nothing waits for the promise, so its failure must not end the process.
  (output as PromiseLike<unknown>).then(undefined, () => {});
  throw invalidMessage(
    `\`toModelOutput\` of the tool \`${name}\` returns a promise.`,
    'Make it synchronous, or pass `await convertToModelMessages(messages, { tools })` as the history.',
  );
}

function readToolOutput(part: StoredObject, approval: StoredObject | undefined): ToolOutput | undefined {
  switch (part.state) {
    case 'output-available':
      return toToolOutput(part.output, false);
    case 'output-error':
      return { type: part.providerExecuted ? 'error-json' : 'error-text', value: stringField(part, 'errorText') };
    case 'output-denied':
      return { type: 'execution-denied', ...pickFields(approval ?? {}, 'reason') };
    case 'input-available':
    case 'approval-requested':
    case 'approval-responded':
      return undefined;
    default:
      throw invalidMessage(
        `The tool call ${JSON.stringify(part.toolCallId)} is in the state ${JSON.stringify(part.state)}.`,
        'Wait until the call is complete, or give <Messages> the prop `repair`.',
      );
  }
}
