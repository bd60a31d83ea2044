import { useEffect, useRef, useState } from 'react';
import type { Api, Fault, Reply } from '../protocol.js';

/** Where a question to the server stands. */
export interface Asked<Name extends keyof Api> {
  /** The last answer, with its question. It outlives a fault, so that the page does not go blank at each slip. */
  last?: Api[Name] | undefined;
  fault?: Fault | undefined;
  isPending: boolean;
}

/** How many milliseconds a question has left once a newer one waits. A dragged slider thus shows answers on its way. */
const GRACE = 400;

/** Asks the server whenever the question, which must be memoized, or the version changes. */
export function useAnswer<Name extends keyof Api>(
  name: Name,
  question: Api[Name]['question'] | undefined,
  version: string,
): Asked<Name> {
  type State = Omit<Asked<Name>, 'isPending'> & { question?: unknown; version?: string };
  const [state, setState] = useState<State>({});
  const earlier = useRef(Promise.resolve());
  useEffect(() => {
    if (!question) return;
    const controller = new AbortController();
    let isReplaced = false;
    earlier.current = earlier.current.then(async () => {
      if (isReplaced) return;
      const { answer, fault } = await ask(name, question, controller.signal);
      if (controller.signal.aborted) return;
      setState(({ last }) => ({ question, version, fault, last: fault ? last : ({ question, answer } as Api[Name]) }));
    });
    return () => {
      isReplaced = true;
      setTimeout(() => controller.abort(), GRACE);
    };
  }, [name, question, version]);
  const isPending = question !== undefined && (state.question !== question || state.version !== version);
  return { last: state.last, fault: state.fault, isPending };
}

async function ask(name: string, question: unknown, signal: AbortSignal): Promise<Reply> {
  try {
    const headers = { 'content-type': 'application/json' };
    const response = await fetch(`api/${name}`, { method: 'POST', headers, body: JSON.stringify(question), signal });
    return response.ok ? await response.json() : { fault: { about: 'prompt', message: await response.text() } };
  } catch {
    return { fault: { about: 'prompt', message: 'The server does not answer.\nFix: Run `promptree dev` again.' } };
  }
}
