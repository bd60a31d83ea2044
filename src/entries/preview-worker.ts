import { parentPort, workerData } from 'node:worker_threads';
import { work } from '../tools/preview/worker.js';
import { host } from './host.js';

void work(host, parentPort!, workerData);
