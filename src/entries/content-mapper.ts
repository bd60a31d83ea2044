import { serveContentMapper } from '../plugins/content-mapper/serve.js';
import { host } from './host.js';

serveContentMapper(host);
