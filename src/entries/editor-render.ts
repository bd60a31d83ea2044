import { type RenderJob, renderHere } from '../tools/editor/render/render-here.js';
import { host } from './host.js';

process.once('message', async (job: RenderJob) => process.send!(await renderHere(host, job)));
