// Runs both loops for 200 steps against a local stand-in for the model. For the real one, pass no `connection`.
// To run it with AI SDK 7, on Node 22 or later: npm install ai@7 @ai-sdk/anthropic@4
import { BUDGET } from './agent.js';
import { startLocalModel } from './local-model.js';
import { withAISDK } from './with-ai-sdk.js';
import { withAnthropic } from './with-anthropic.js';

const task = 'Customers say that orders load slowly. Find out why.';

for (const [name, loop] of Object.entries({ "Anthropic's SDK": withAnthropic, 'The AI SDK': withAISDK })) {
  // A budget leaves room for the reply, and for the error of an estimate.
  const { baseURL, seen, stop } = await startLocalModel({ task, steps: 200, contextWindow: BUDGET + 4096 });
  try {
    console.log(`${name}: ${await loop(task, { baseURL, apiKey: 'none' })}`);
  } finally {
    stop();
  }
  const share = Math.round((100 * seen.unchanged) / seen.sent);
  console.log(`  ${seen.requests} requests, the largest of ${seen.largest} tokens, ${share}% in an unchanged prefix`);
  console.log(`  ${seen.summarised.length} steps summarised, up to step ${seen.summarised.at(-1)}`);
}
