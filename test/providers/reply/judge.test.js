// The whole route: a prompt file, a real SDK, a server on loopback, and the typed reply.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import OpenAI from 'openai';
import { loadPrompt } from 'promptree';
import { toOpenAIChat } from 'promptree/providers';
import { parseReply } from 'promptree/reply';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { root } from '../../support/cli.js';

const judge = await loadPrompt(`${root}prompts/judge.mdx`);
const result = await judge.renderWithMeta(parse(readFileSync(`${root}prompts/judge.data.yaml`, 'utf8')));
const replyWith = (score) =>
  `<thinking>It asks for {"scores": [{"criterion": "Correct", "score": 5}], "weakest": ""}. No.</thinking>
<verdict>
{scores: [{criterion: 'Correct', score: "${score}"},], weakest: "Complete: no math.isclose."}
</verdict>`;
const VERDICT = { scores: [{ criterion: 'Correct', score: 4 }], weakest: 'Complete: no math.isclose.' };

/** A client of a server that gives these replies in turn, five characters at a time if it is asked to stream. */
async function clientFor(...replies) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const body = await json(request);
    const content = replies[requests.push(body) - 1];
    response.setHeader('content-type', body.stream ? 'text/event-stream' : 'application/json');
    if (!body.stream) return response.end(JSON.stringify({ choices: [{ message: { content } }] }));
    for (const piece of content.match(/.{1,5}/gs))
      response.write(`data: ${JSON.stringify({ choices: [{ delta: { content: piece } }] })}\n\n`);
    response.end('data: [DONE]\n\n');
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const { chat } = new OpenAI({ baseURL: `http://127.0.0.1:${server.address().port}`, apiKey: 'key' });
  return { requests, ask: (fields) => chat.completions.create({ model: 'small', ...fields }) };
}

test('a wrong reply is sent back, and the second is read', async () => {
  const { requests, ask } = await clientFor(replyWith(9), replyWith(4));
  const request = toOpenAIChat(result);
  let verdict;
  while (!verdict) {
    const { content } = (await ask(request)).choices[0].message;
    try {
      verdict = parseReply(content, result);
    } catch (error) {
      request.messages.push({ role: 'assistant', content }, { role: 'user', content: error.message });
    }
  }
  expect(verdict).toEqual(VERDICT);
  expect(requests[0]).not.toHaveProperty('response_format');
  expect(requests[0].messages[0].content).toMatch(
    /<verdict><\/verdict>.*score: number \/\/ integer; minimum: 1; maximum: 5/s,
  );
  expect(requests[1].messages[2].content).toMatch(
    /^The reply does not match the schema:\n {2}reply\.scores\[0\]\.score: .*5/,
  );
});

test('a streamed reply grows to its value, and never shows the draft', async () => {
  const { ask } = await clientFor(replyWith(4));
  const seen = [];
  let text = '';
  for await (const chunk of await ask({ ...toOpenAIChat(result), stream: true })) {
    text += chunk.choices[0].delta.content;
    seen.push(parseReply(text, result, { partial: true }));
  }
  expect(new Set(seen.map((value) => value?.scores?.[0]?.score))).toEqual(new Set([undefined, 4]));
  expect(seen.filter((value) => value?.weakest && value.weakest !== VERDICT.weakest).length).toBeGreaterThan(3);
  expect(seen.at(-1)).toEqual(VERDICT);
});
