// For compiled and generated modules: the components that cut text, or print data, schemas and media. See runtime.ts.

export { Dialog } from '../../components/agents/dialog.js';
export { Truncate } from '../../components/control/truncate.js';
export { Document, Documents } from '../../components/data/documents.js';
export { Fields } from '../../components/data/fields.js';
export { Json, Yaml } from '../../components/data/json-yaml.js';
export { Schema } from '../../components/data/schema.js';
export { Table } from '../../components/data/table.js';
export { Attachment, Image } from '../../components/messages/media.js';
export { ToolCall, ToolResult } from '../../components/messages/tool-call.js';
export { OutputFormat } from '../../components/structure/output-format.js';
export { Tool, Tools } from '../../components/structure/tools.js';
