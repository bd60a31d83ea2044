export { Html, renderHtml } from '../engine/html/render-html.js';
