import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { detailsOf, PromptError } from '../model/errors/prompt-error.js';

/** What a worker is given: the port for calls, and the cell that its caller sleeps on. */
export interface Channel {
  port: MessagePort;
  signal: Int32Array;
}

type Call = [method: string, values: unknown[]];
/** A `PromptError` travels as its constructor's arguments, since a copy of it would lose its fields. */
type Reply = { value: unknown } | { error: unknown } | { promptError: ConstructorParameters<typeof PromptError> };
type Methods<Work> = Record<keyof Work, (...values: never[]) => Promise<unknown>>;

/** A sleeping thread cannot be told that the worker has died. */
const PATIENCE_MS = 120_000;

/** Calls the asynchronous methods that a worker serves, and sleeps until each answers. It starts at the first call. */
export function blockingWorker<Work extends Methods<Work>>(url: URL) {
  let channel: Channel | undefined;
  return <Name extends keyof Work>(name: Name, ...values: Parameters<Work[Name]>): Awaited<ReturnType<Work[Name]>> => {
    channel ??= start(url);
    const { port, signal } = channel;
    Atomics.store(signal, 0, 0);
    port.postMessage([name, values]);
    Atomics.wait(signal, 0, 0, PATIENCE_MS);
    const reply = receiveMessageOnPort(port)?.message as Reply | undefined;
    if (!reply) {
      channel = undefined;
      throw new PromptError('limit', `The compiler's thread gave no answer for ${values[0]}.`, {
        fix: 'Install promptree again, or use `loadPrompt`, which needs no thread.',
      });
    }
    if ('value' in reply) return reply.value as never;
    throw 'error' in reply ? reply.error : new PromptError(...reply.promptError);
  };
}

function start(url: URL): Channel {
  const { port1, port2 } = new MessageChannel();
  const signal = new Int32Array(new SharedArrayBuffer(4));
  new Worker(url, { workerData: { port: port2, signal }, transferList: [port2], execArgv: [] }).unref();
  return { port: port1, signal };
}

/** Answers the calls of `blockingWorker`, in the worker. */
export function serve<Work extends Methods<Work>>({ port, signal }: Channel, work: Work): void {
  port.on('message', async ([name, values]: Call) => {
    let reply: Reply;
    try {
      reply = { value: await work[name as keyof Work](...(values as never[])) };
    } catch (error) {
      const details = detailsOf(error);
      reply = details
        ? { promptError: [(error as PromptError).code, (error as PromptError).problem, details] }
        : { error };
    }
    port.postMessage(reply);
    Atomics.store(signal, 0, 1);
    Atomics.notify(signal, 0);
  });
}
