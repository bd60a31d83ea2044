export { loader } from '../node/api/no-loader.js';
