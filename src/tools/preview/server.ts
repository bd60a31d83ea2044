import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { PromptError } from '../../model/errors/prompt-error.js';
import type { Overrides } from '../../node/project/project.js';
import { messageOf, printError } from '../terminal/report.js';
import { checkSender, QUESTIONS, Refusal, readQuestion } from './admit.js';
import type { Api } from './protocol.js';
import { Renderer } from './renderer.js';

/** How the preview is served. */
export interface PreviewOptions {
  /** The files and folders to show; if there are none, the config's. */
  paths: readonly string[];
  overrides: Overrides;
  /** 0 picks a free one. */
  port: number;
  /** How many seconds a render may take. */
  timeout: number;
}

const HOST = '127.0.0.1';

/** The page's files by URL. No path in a request ever reaches the file system. */
const PAGE = [
  ['/', 'index.html', 'text/html'],
  ['/page.js', 'page.js', 'text/javascript'],
  ['/page.css', 'page.css', 'text/css'],
  ['/icon.svg', 'icon.svg', 'image/svg+xml'],
] as const;

const HEADERS = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cache-control': 'no-store',
};

/** Serves the preview on loopback for as long as the process runs, and returns its URL. */
export async function servePreview({ paths, overrides, port, timeout }: PreviewOptions): Promise<string> {
  const files = new Map<string, { type: string; body: Buffer }>(
    PAGE.map(([url, name, type]) => [url, { type, body: readFileSync(new URL(`./preview/${name}`, import.meta.url)) }]),
  );
  const server = createServer().listen(port, HOST);
  await once(server, 'listening').catch((error: NodeJS.ErrnoException) => {
    const reason = error.code === 'EADDRINUSE' ? 'is taken by another program' : `cannot be opened (${error.code})`;
    const fix = 'Choose another with --port, or let --port 0 pick a free one.';
    throw new PromptError('invalid-option', `Port ${port} ${reason}.`, { fix });
  });

  const pages = new Set<ServerResponse>();
  let greeting = '\n';
  const broadcast = (name: string, data: unknown): string => {
    const event = `event: ${name}\ndata: ${JSON.stringify(data)}\nretry: 500\n\n`;
    for (const page of pages) page.write(event);
    return event;
  };
  const renderer = new Renderer({ paths, overrides }, timeout, {
    listing(listing) {
      greeting = broadcast('listing', listing);
    },
    stray(message) {
      printError(`Outside any render: ${message}`);
      broadcast('stray', message);
    },
  });

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    checkSender(request);
    const [path = ''] = (request.url ?? '').split('?');
    const name = path.replace(/^\/api\//, '');
    const isQuestion = Object.hasOwn(QUESTIONS, name);
    const file = files.get(path);
    if (!isQuestion && !file && path !== '/api/events') throw new Refusal(404, 'There is nothing here.');
    const method = isQuestion ? 'POST' : 'GET';
    if (request.method !== method) throw new Refusal(405, `Use ${method}.`);
    if (file) begin(response, 200, file.type).end(file.body);
    else if (isQuestion) {
      const gone = new AbortController();
      response.on('close', () => gone.abort());
      const question = await readQuestion(request, QUESTIONS[name as keyof Api]);
      const json = await renderer.ask(name as keyof Api, question, gone.signal);
      begin(response, 200, 'application/json').end(json);
    } else {
      begin(response, 200, 'text/event-stream').write(greeting);
      pages.add(response.on('close', () => pages.delete(response)));
    }
  }

  server.on('request', (request, response) =>
    respond(request, response).catch((error) =>
      begin(response, error instanceof Refusal ? error.status : 500, 'text/plain').end(messageOf(error)),
    ),
  );
  const bound = server.address() as AddressInfo;
  return `http://${bound.address}:${bound.port}/`;
}

function begin(response: ServerResponse, status: number, type: string): ServerResponse {
  return response.writeHead(status, { ...HEADERS, 'content-type': `${type}; charset=utf-8` });
}
