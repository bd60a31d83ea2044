import { createAnthropic } from '@ai-sdk/anthropic';
import { generateText, stepCountIs } from 'ai';
import { toAISDK } from 'promptree/providers';
import { createFitter, MAX_STEPS, MODEL, tools } from './agent.js';

/** Works on a task through the AI SDK, and gives the answer. `connection` has the provider's options. */
export async function withAISDK(task, connection) {
  const fitter = createFitter();
  const { text } = await generateText({
    model: createAnthropic(connection)(MODEL),
    prompt: task,
    tools,
    stopWhen: stepCountIs(MAX_STEPS),
    providerOptions: {
      anthropic: { thinking: { type: 'adaptive', blockBinding: { prefixMismatchBehavior: 'drop_block' } } },
    },
    // In version 7, `messages` is what the last step returned. Pass `[...initialMessages, ...responseMessages]` there.
    async prepareStep({ messages: history }) {
      const { system, messages } = toAISDK(await fitter.fit(history));
      return { system, messages };
    },
    onStepFinish: ({ usage }) => fitter.learn(usage),
  });
  return text;
}
