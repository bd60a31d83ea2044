import { createAnthropic } from '@ai-sdk/anthropic';
import { generateText, stepCountIs } from 'ai';
import { toAISDK } from 'promptree/providers';
import { createFitter, MAX_STEPS, MODEL, tools } from './agent.js';

/** Works on a task through version 6 or 7 of the AI SDK, and gives the answer. `connection` has the provider's options. */
export async function withAISDK(task, connection) {
  const model = createAnthropic(connection)(MODEL);
  const fitter = createFitter(async (prompt) => (await generateText({ model, prompt })).text);
  const { text } = await generateText({
    model,
    prompt: task,
    tools,
    stopWhen: stepCountIs(MAX_STEPS),
    providerOptions: {
      anthropic: { thinking: { type: 'adaptive', blockBinding: { prefixMismatchBehavior: 'drop_block' } } },
    },
    async prepareStep(step) {
      // In version 7, `step.messages` is what the step before returned, and has been fitted already.
      const history = step.initialMessages ? [...step.initialMessages, ...step.responseMessages] : step.messages;
      const { system, messages } = toAISDK(await fitter.fit(history));
      // Version 6 reads `system`, and version 7 reads `instructions`.
      return { system, instructions: system, messages };
    },
    onStepFinish: ({ usage }) => fitter.learn(usage),
  });
  return text;
}
