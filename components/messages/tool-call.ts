import {
  clearedResult,
  defineComponent,
  describeValue,
  firstOf,
  isOn,
  messagePart,
  readHistory,
  type SectionControls,
  section,
  type ToolResultPart,
} from 'promptree/primitives';
import type { ReactElement } from 'react';
import { datum, isRecord } from '../data/datum.js';
import { invalidProp } from '../items-of.js';
import type { Content } from '../props.js';
import { partText, toolShape } from './part-text.js';

interface CallProps extends SectionControls {
  /** Pairs a call with its result. It is also their section id, so `without` leaves out both. */
  id: string;
  /** The tool's name. */
  name: string;
}

/** The props of `ToolCall`. */
export interface ToolCallProps extends CallProps {
  /** The arguments. Default `{}`. */
  input?: unknown;
}

/** The props of `ToolResult`. */
export interface ToolResultProps extends CallProps {
  /** Says that the tool failed, and that the content is its error. */
  error?: boolean | undefined;
  children?: Content;
}

/** A call that the model made. Outside any role it is an assistant's message. */
export const ToolCall = /* @__PURE__ */ defineComponent(
  { name: 'ToolCall', props: { name: 'text', input: 'any' } },
  (props: ToolCallProps): ReactElement => {
    if (!isOn(props)) return section(props, {}, null);
    const part = { type: 'tool-call', ...callOf(props), input: props.input ?? {} } as const;
    return section(props, {}, messagePart(part, partText(part)));
  },
);

/** What a tool returned, as a tool message. A budget leaves its `fallback` or a placeholder, so that the call keeps an answer. */
export const ToolResult = /* @__PURE__ */ defineComponent(
  { name: 'ToolResult', props: { name: 'text', error: 'any' } },
  (props: ToolResultProps): ReactElement => {
    if (!isOn(props)) return section(props, {}, props.children);
    const { priority, fallback, isolate, children, ...controls } = props;
    const part = { type: 'tool-result', ...callOf(props), isError: props.error === true } as const;
    // An array of records or numbers is the tool's data, which JSX's rule for children would run together.
    const isData = Array.isArray(children) && children.every((item) => typeof item === 'number' || isRecord(item));
    const shape = { ...toolShape(part, part.isError), keepsFallback: true };
    const standIn = priority == null ? fallback : firstOf([fallback, clearedResult(part.toolName)]);
    const media = mcpResultOf(children, part);
    if (media) {
      // The output is not printed text, so a budget replaces the whole part.
      const cleared = standIn == null ? undefined : messagePart(part, section({}, shape, standIn));
      const whole = section(
        { priority, fallback: cleared },
        { keepsFallback: true },
        messagePart(media, partText(media)),
      );
      return section(controls, {}, whole);
    }
    const content = section({ priority, fallback: standIn, isolate }, shape, isData ? datum(children) : children);
    return section(controls, {}, messagePart(part, content));
  },
);

/** The part for an MCP result that holds images, which as JSON would be pages of base64. */
function mcpResultOf(
  result: unknown,
  { isError, ...call }: Omit<ToolResultPart, 'output'> & { isError: boolean },
): ToolResultPart | undefined {
  if (!isRecord(result) || !Array.isArray(result.content)) return undefined;
  const output = { type: 'json', value: isError ? { ...result, isError } : result };
  const part = readHistory([{ role: 'tool', content: [{ ...call, output }] }])[0]!.message.content[0] as ToolResultPart;
  return part.output.type === 'content' ? part : undefined;
}

function callOf(props: CallProps): { toolCallId: string; toolName: string } {
  for (const prop of ['id', 'name'] as const) {
    const value = props[prop];
    if (typeof value === 'string' && value !== '') continue;
    const fix = 'Give a call and its result the same two strings, as in id="call_1" name="search".';
    throw invalidProp(prop, `is ${value === '' ? 'empty' : describeValue(value)}`, fix);
  }
  return { toolCallId: props.id, toolName: props.name };
}
