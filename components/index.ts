// Every export of this file is a component that an .mdx file can use without importing it.

export { Dialog } from './agents/dialog.js';
export { Constraints, Identity, MustInclude } from './agents/directions.js';
export { Each } from './control/each.js';
export { Let } from './control/let.js';
export { OneOf } from './control/one-of.js';
export { Raw } from './control/raw.js';
export { Truncate } from './control/truncate.js';
export { Document, Documents } from './data/documents.js';
export { Fields } from './data/fields.js';
export { Json, Yaml } from './data/json-yaml.js';
export { Schema } from './data/schema.js';
export { Table } from './data/table.js';
export { Callout, Code, Heading, Paragraph, Quote, Separator } from './markdown/blocks.js';
export { Comment, Delimit } from './markdown/delimited.js';
export { Bold, Italic, Strike } from './markdown/emphasis.js';
export { Link } from './markdown/link.js';
export { Item, List } from './markdown/list.js';
export * from './messages/index.js';
export * from './structure/index.js';
export { Section } from './structure/section.js';
