export { createExampleBank, type ExampleBank, type ExampleBankOptions } from '../../components/agents/example-bank.js';
export * from '../../components/index.js';
export { markdownComponents } from '../../components/markdown/elements/index.js';
export { toPlainText } from '../../components/markdown/to-plain-text.js';
export type { Content, SectionProps } from '../../components/props.js';
export { text } from '../engine/elements/text.js';
export type { StoredSummary } from '../engine/history/stored-summary.js';
export type { TraceRange } from '../engine/print/trace.js';
export type { PromptTemplate } from '../engine/prompt/create-prompt.js';
export { definePrompt, type PromptDefinition } from '../engine/prompt/define-prompt.js';
export { promptPath } from '../engine/prompt/misspelt-path.js';
export { promptModule } from '../engine/prompt/module-runtime.js';
export { type PromptLookup, type PromptRegistry, promptRegistry } from '../engine/prompt/registry.js';
export {
  renderWithSummary,
  type SummaryOptions,
  type SummaryRequest,
  type SummaryResult,
} from '../engine/prompt/render-with-summary.js';
export { promptSlips } from '../engine/prompt/slip-notes.js';
export { promptStandardModule } from '../engine/prompt/standard-runtime.js';
export { createContext, useContext } from '../engine/react/context.js';
export type { OutlineEntry } from '../engine/render/outline.js';
export { render, renderMessages, renderSync, renderWithMeta } from '../engine/render/render.js';
export type { RenderResult } from '../engine/render/result.js';
export { PromptError, type PromptErrorCode } from '../model/errors/prompt-error.js';
export type { CacheMark, JsonSchema, ModelMessage, Role, ToolDefinition } from '../model/messages/messages.js';
export type { Format, FormatSection } from '../model/options/formats.js';
export type { Components, Formatter, PromptOptions, SectionInfo, Tokenizer } from '../model/options/options.js';
export { fieldsSchema } from '../model/schema/fields-schema.js';
export type { StandardSchema } from '../model/schema/standard-schema.js';
export type { Trimmed } from '../model/tree/elastic.js';
