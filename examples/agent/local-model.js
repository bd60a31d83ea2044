// Stands in for Anthropic's Messages API, so that the example needs no key. It asks for one page of the log after another,
// and refuses a request as the API would: if it is too long, or has a call with no result or thinking that no longer holds.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

const blocksOf = ({ content }) => (typeof content === 'string' ? [{ type: 'text', text: content }] : content);

/** A request's blocks in order, without the cache marks, which may move. */
const piecesOf = (messages) =>
  messages.flatMap(blocksOf).map(({ cache_control: _mark, ...block }) => JSON.stringify(block));

const signatureOf = (messages) =>
  createHash('sha256')
    .update(piecesOf(messages.map((message) => ({ content: blocksOf(message).filter(isNotThinking) }))).join())
    .digest('base64');

const isNotThinking = ({ type }) => type !== 'thinking';

const tokensOf = (pieces) => Math.ceil(pieces.join('').length / 2.5);

function faultIn({ system, messages, thinking }, task) {
  const ids = (message, field) => (message ? blocksOf(message).flatMap((block) => block[field] ?? []) : []).join();
  if (!system) return 'The system message is missing.';
  if (!blocksOf(messages[0]).some(({ text }) => text === task)) return 'The task is missing.';
  if (messages.some((message, index) => ids(message, 'id') !== ids(messages[index + 1], 'tool_use_id')))
    return 'The calls and the results after them do not match.';
  const isStale = (message, index) =>
    blocksOf(message).some(({ signature }) => signature && signature !== signatureOf(messages.slice(0, index)));
  if (thinking?.block_binding?.prefix_mismatch_behavior !== 'drop_block' && messages.some(isStale))
    return 'The messages before a thinking block have changed.';
}

/** Starts the server on loopback. It answers `task` after `steps` calls, and `seen` sums up the requests. */
export async function startLocalModel({ task, steps, contextWindow }) {
  const seen = { requests: 0, largest: 0, sent: 0, unchanged: 0, summarised: [] };
  let previous = [];
  const answer = (body) => {
    const pieces = [JSON.stringify([body.system, body.tools]), ...piecesOf(body.messages)];
    const tokens = tokensOf(pieces);
    // Only a request for a summary offers no tools.
    const fault =
      tokens > contextWindow ? `The prompt is too long: ${tokens} tokens.` : body.tools && faultIn(body, task);
    if (fault) return [400, { type: 'error', error: { type: 'invalid_request_error', message: fault } }];
    const reply = (content, stop_reason) => {
      const usage = { input_tokens: tokens, output_tokens: 40 };
      const head = { id: `msg_${seen.requests}`, type: 'message', role: 'assistant', model: body.model };
      return [200, { ...head, content, stop_reason, stop_sequence: null, usage }];
    };
    if (!body.tools) {
      const calls = blocksOf(body.messages[0])[0].text.matchAll(/<tool-call id="toolu_(\d+)"/g);
      seen.summarised.push(...Array.from(calls, ([, page]) => Number(page)));
      return reply([{ type: 'text', text: `Nothing is slow up to page ${seen.summarised.at(-1)}.` }], 'end_turn');
    }
    const page = ++seen.requests;
    seen.largest = Math.max(seen.largest, tokens);
    seen.sent += tokens;
    const firstNew = pieces.findIndex((piece, index) => piece !== previous[index]);
    seen.unchanged += tokensOf(firstNew < 0 ? pieces : pieces.slice(0, firstNew));
    previous = pieces;
    const isDone = page > steps;
    const content = [
      { type: 'thinking', thinking: `The next page is ${page}.`, signature: signatureOf(body.messages) },
      { type: 'text', text: isDone ? `I read ${steps} pages, and no request was slow.` : 'Nothing is slow so far.' },
      ...(isDone ? [] : [{ type: 'tool_use', id: `toolu_${page}`, name: 'read_log', input: { page } }]),
    ];
    return reply(content, isDone ? 'end_turn' : 'tool_use');
  };
  const server = createServer(async (request, response) => {
    const [status, body] = answer(await json(request));
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { baseURL: `http://127.0.0.1:${server.address().port}`, seen, stop: () => server.close() };
}
