import { mockModel } from '../../../lib/mock-model';
import ticket from '../../../prompts/ticket.mdx';

/** Sends the model's text on as it arrives. The body of the request is the customer's message. */
export async function POST(request: Request): Promise<Response> {
  const prompt = await ticket.render({ request: await request.text() });
  // With `no-transform`, no compression holds the chunks back.
  const headers = { 'content-type': 'text/plain; charset=utf-8', 'cache-control': 'no-transform' };
  return new Response(mockModel(prompt).pipeThrough(new TextEncoderStream()), { headers });
}
