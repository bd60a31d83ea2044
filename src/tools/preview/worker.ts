import type { MessagePort } from 'node:worker_threads';
import type { Host } from '../../node/load/module-graph.js';
import type { Overrides } from '../../node/project/project.js';
import { watchProject } from '../../node/project/watch.js';
import { messageOf } from '../terminal/report.js';
import { answersOf } from './answers.js';
import { faultOf } from './fault.js';
import { Library, type Stuck } from './library.js';
import type { Api, Listing, Reply } from './protocol.js';

/** What a worker starts with. */
export interface WorkerSetup {
  paths: readonly string[];
  overrides: Overrides;
  stuck: Map<string, Stuck>;
}

/** What a worker is told. It is asked one question at a time. */
export type ToWorker = { type: 'ask'; name: keyof Api; question: unknown } | { type: 'abort' };

/** What a worker says. A reply is JSON already, as text crosses between threads far quicker than objects do. */
export type FromWorker =
  | { type: 'loading'; path: string; sources: string[] }
  | { type: 'listing'; listing: Listing }
  | { type: 'reply'; json: string }
  | { type: 'stray'; message: string };

/** Watches, loads and renders the prompts. All of the users' code runs here, where it can be stopped. */
export async function work(host: Host, port: MessagePort, { paths, overrides, stuck }: WorkerSetup): Promise<void> {
  const say = (message: FromWorker): void => port.postMessage(message);
  const library = new Library(stuck, (path, sources) => say({ type: 'loading', path, sources }));
  const answers = answersOf(library);
  let current = new AbortController();
  for (const event of ['uncaughtException', 'unhandledRejection'])
    process.on(event, (error) => say({ type: 'stray', message: messageOf(error) }));
  port.on('message', async (message: ToWorker) => {
    if (message.type === 'abort') return current.abort();
    current = new AbortController();
    const reply: Reply = await answers[message.name](message.question as never, current.signal).then(
      (answer) => ({ answer }),
      (error) => ({ fault: faultOf(error) }),
    );
    say({ type: 'reply', json: JSON.stringify(reply) });
  });
  let listing: Listing = { prompts: [], format: 'xml', maxTokens: undefined, problems: [] };
  await watchProject(
    host,
    overrides,
    paths,
    async (project, found, watch) => {
      listing = await library.update(project, found, watch);
      say({ type: 'listing', listing });
    },
    (error) => say({ type: 'listing', listing: { ...listing, problems: [messageOf(error)] } }),
  );
}
