// What the built-in components are made of, for anyone who writes a component library.

export { block, item, joined, list, prose, raw, section } from '../engine/elements/builders.js';
export { itemSection, textSection, truncated } from '../engine/elements/elastic-sections.js';
export { firstOf } from '../engine/elements/first-of.js';
export { historySection } from '../engine/elements/history-section.js';
export { messagePart } from '../engine/elements/message-part.js';
export { withBytes } from '../engine/elements/with-bytes.js';
export { withDefaultProps } from '../engine/elements/with-default-props.js';
export type { Truncation } from '../engine/fit/truncate.js';
export type { CompactOptions } from '../engine/history/compact-options.js';
export type { StoredSummary } from '../engine/history/stored-summary.js';
export { defineComponent } from '../engine/react/define-component.js';
export { isOn, type SectionControls } from '../engine/react/primitive.js';
export { schemaAsType } from '../engine/schema/schema-as-type.js';
export { type AnySchema, toJsonSchema } from '../engine/schema/to-json-schema.js';
export { PromptError } from '../model/errors/prompt-error.js';
export { type BlobLike, inspectMedia, type MediaInfo } from '../model/messages/inspect-media.js';
export { mediaTypeOf } from '../model/messages/media-type.js';
export type {
  JsonSchema,
  MediaSource,
  MessagePart,
  ModelMessage,
  ProviderOptions,
  Role,
  TextPart,
  ToolCallPart,
  ToolOutput,
  ToolOutputItem,
  ToolResultPart,
} from '../model/messages/messages.js';
export { clearedResult } from '../model/messages/placeholder.js';
export { requestForms } from '../model/schema/request-forms.js';
export {
  isStandardSchema,
  listIssues,
  type SchemaIssue,
  type StandardSchema,
} from '../model/schema/standard-schema.js';
export { codeSpan, fence } from '../model/text/fence.js';
export { idFromTitle } from '../model/tree/names.js';
export type { BlockContext, BlockShape, SectionShape } from '../model/tree/node.js';
export { describeValue } from '../model/values/describe-value.js';
export { isPlainObject, toJson, valueText } from '../model/values/value-text.js';
export { type HistoryEntry, type ReadHistoryOptions, readHistory } from '../providers/history/read-history.js';
export { repairHistory } from '../providers/history/repair-history.js';
