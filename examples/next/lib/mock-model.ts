import { setTimeout } from 'node:timers/promises';

/** Stands in for a model, so that the example needs no API key. It thinks aloud, and then writes loose JSON. */
export function mockModel(prompt: string): ReadableStream<string> {
  const queue = /parcel|deliver/i.test(prompt.slice(prompt.indexOf('<user-input>'))) ? 'Delivery' : 'Warranty';
  const reply = `<think>A draft: {"summary": "Unsure"}</think>
<ticket>
{queue: '${queue}', summary: "The customer needs help with a new bicycle 🚲 and wants an answer today.",
 steps: ["Find the order", "Ask for a photo", "Book a slot in the workshop",]}
</ticket>`;
  let sent = 0;
  return new ReadableStream({
    async pull(controller) {
      await setTimeout(40);
      controller.enqueue(reply.slice(sent, sent + 4));
      sent += 4;
      if (sent >= reply.length) controller.close();
    },
  });
}
