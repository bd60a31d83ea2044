export { compileStandard } from './compile-standard.js';
export { parseStandard } from './parse-standard.js';
