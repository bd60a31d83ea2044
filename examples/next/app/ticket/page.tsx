'use client';

import { type PartialReply, streamReply } from 'promptree/reply';
import { type ReactNode, useState } from 'react';
import { type Ticket, ticketSchema } from '../../lib/ticket';

export default function Page(): ReactNode {
  const [request, setRequest] = useState('The frame of my new bicycle has a crack.');
  const [ticket, setTicket] = useState<PartialReply<Ticket>>({});
  const [status, setStatus] = useState('');

  async function sort(): Promise<void> {
    setTicket({});
    setStatus('Reading');
    try {
      const response = await fetch('/api/ticket', { method: 'POST', body: request });
      if (!response.ok || !response.body) throw new Error(`The server answered with status ${response.status}.`);
      const chunks = response.body.pipeThrough(new TextDecoderStream());
      for await (const soFar of streamReply<Ticket>(chunks, ticketSchema, { tag: 'ticket' })) setTicket(soFar);
      // The loop ends without an error only if its last value matched the schema.
      setStatus('Checked');
    } catch (error) {
      setStatus((error as Error).message);
    }
  }

  return (
    <main>
      <textarea aria-label="Request" value={request} onChange={(event) => setRequest(event.target.value)} />
      <button type="button" disabled={status === 'Reading'} onClick={sort}>
        Sort
      </button>
      <article>
        <h1>{ticket.queue}</h1>
        <p>{ticket.summary}</p>
        <ol>
          {ticket.steps?.map((step, index) => (
            <li key={index}>{step}</li>
          ))}
        </ol>
      </article>
      <output>{status}</output>
    </main>
  );
}
