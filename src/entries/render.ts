export { compileMDXPromptFile, type RenderOptions, renderMDX, renderMDXPromptFile } from '../node/api/mdx-prompt.js';
