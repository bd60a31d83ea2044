import Anthropic from '@anthropic-ai/sdk';
import { toAnthropic } from 'promptree/providers';
import { createFitter, MAX_STEPS, MODEL, tools } from './agent.js';

const textOf = (reply) => reply.content.find(({ type }) => type === 'text')?.text;

/** Works on a task through Anthropic's SDK, and gives the answer. `connection` has the client's options. */
export async function withAnthropic(task, connection) {
  const client = new Anthropic(connection);
  const fitter = createFitter(async (content) => {
    const reply = await client.messages.create({
      model: MODEL,
      max_tokens: 1024,
      messages: [{ role: 'user', content }],
    });
    return textOf(reply);
  });
  const history = [{ role: 'user', content: task }];
  for (let step = 0; step < MAX_STEPS; step++) {
    const reply = await client.beta.messages.create({
      model: MODEL,
      max_tokens: 4096,
      betas: ['thinking-binding-controls-2026-08-01'],
      thinking: { type: 'adaptive', block_binding: { prefix_mismatch_behavior: 'drop_block' } },
      ...toAnthropic(await fitter.fit(history)),
    });
    fitter.learn(reply.usage);
    history.push({ role: 'assistant', content: reply.content });
    const calls = reply.content.filter(({ type }) => type === 'tool_use');
    if (calls.length === 0) return textOf(reply);
    const results = calls.map(async ({ id, name, input }) => ({
      type: 'tool_result',
      tool_use_id: id,
      content: await tools[name].execute(input),
    }));
    history.push({ role: 'user', content: await Promise.all(results) });
  }
  throw new Error(`There was no answer after ${MAX_STEPS} steps.`);
}
