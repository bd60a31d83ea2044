export { prettyPrompt } from '../engine/html/pretty-prompt.js';
export type { MdxOptions } from '../model/mdx/mdx-options.js';
export {
  type CompileOptions,
  compilePrompt,
  type LoadOptions,
  loadPrompt,
  loadPrompts,
} from '../node/api/load-prompt.js';
export * from './components-html.js';
export * from './core.js';
export * from './render.js';
