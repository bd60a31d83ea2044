import { Loader } from '../node/api/loader.js';
import { host } from './host.js';

/** What `#loader` is where there are files. */
export const loader: Loader = new Loader(host);
