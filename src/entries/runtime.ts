// What compiled and generated modules import. It is not meant to be imported by hand. Users store such modules, so a name
// never leaves this entry point or its siblings. The components that are large have entry points of their own, so that
// Node loads them only for a prompt that uses them.

export { Constraints, Identity, MustInclude } from '../../components/agents/directions.js';
export { Each } from '../../components/control/each.js';
export { Let } from '../../components/control/let.js';
export { OneOf } from '../../components/control/one-of.js';
export { Raw } from '../../components/control/raw.js';
export { Callout, Code, Heading, Paragraph, Quote, Separator } from '../../components/markdown/blocks.js';
export { Comment, Delimit } from '../../components/markdown/delimited.js';
export { Bold, Italic, Strike } from '../../components/markdown/emphasis.js';
export { Link } from '../../components/markdown/link.js';
export { Item, List } from '../../components/markdown/list.js';
export { Assistant, Message, System, User } from '../../components/messages/roles.js';
export { Example, Examples } from '../../components/structure/examples.js';
export { Instruction, Instructions } from '../../components/structure/instructions.js';
export {
  Background,
  Data,
  InputFormat,
  Purpose,
  UserInput,
  Variables,
} from '../../components/structure/plain-sections.js';
export { Prompt, Section } from '../../components/structure/section.js';
export { promptPath } from '../engine/prompt/misspelt-path.js';
export { promptModule } from '../engine/prompt/module-runtime.js';
export { promptRegistry } from '../engine/prompt/registry.js';
export { promptSlips } from '../engine/prompt/slip-notes.js';
export { promptStandardModule } from '../engine/prompt/standard-runtime.js';
export { fieldsSchema } from '../model/schema/fields-schema.js';
