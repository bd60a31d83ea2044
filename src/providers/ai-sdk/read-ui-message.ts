import type { MessagePart, ToolOutput } from '../../model/messages/messages.js';
import type { Draft } from '../reading/draft.js';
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

/** Parts that exist only to be shown in a chat's interface. The AI SDK does not send them to a model either. */
const DISPLAY_ONLY = /^(source-url$|source-document$|data-)/;

/** One call of the model: the parts of its reply, and the application's results and approvals for it. */
interface Step {
  assistantParts: MessagePart[];
  toolParts: MessagePart[];
}

/** Reads one of the AI SDK's UI messages, which holds a whole exchange with tools, as assistant and tool messages. */
export function readUiMessage(message: StoredObject, from: Omit<Draft, 'parts'>): Draft[] {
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
    } else if (/^(dynamic-tool$|tool-(?!invocation$))/.test(String(type))) addTool(step, part);
    else if (!DISPLAY_ONLY.test(String(type))) throw unknownType('A part', type);
  }
  return steps.flatMap(({ assistantParts, toolParts }): Draft[] => [
    { ...from, parts: assistantParts },
    { role: 'tool', parts: toolParts },
  ]);
}

function addTool({ assistantParts, toolParts }: Step, part: StoredObject): void {
  const toolCallId = stringField(part, 'toolCallId');
  const toolName =
    part.type === 'dynamic-tool' ? stringField(part, 'toolName') : String(part.type).slice('tool-'.length);
  const executed = pickFields(part, 'providerExecuted');
  const input = part.input ?? part.rawInput ?? {};
  assistantParts.push(
    withProviderOptions({ type: 'tool-call', toolCallId, toolName, input, ...executed }, part.callProviderMetadata),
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
  const output = readToolOutput(part, approval);
  if (!output) return;
  const options = (part.providerExecuted && part.resultProviderMetadata) || part.callProviderMetadata;
  const result = withProviderOptions({ type: 'tool-result', toolCallId, toolName, output }, options);
  (part.providerExecuted ? assistantParts : toolParts).push(result);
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
        'Wait until the call is complete, or remove its part.',
      );
  }
}
