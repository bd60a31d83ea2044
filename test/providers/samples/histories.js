// The samples as whole conversations, by name.
import * as anthropicSamples from './anthropic.ts';
import * as geminiSamples from './gemini.ts';
import * as chatSamples from './openai-chat.ts';
import * as responsesSamples from './openai-responses.ts';

const user = (content) => ({ role: 'user', content });
const assistant = (content) => ({ role: 'assistant', content });
const each = (samples, toHistory) =>
  Object.fromEntries(Object.entries(samples).map(([name, sample]) => [name, toHistory(sample)]));
const between = (run) => [user('Hi'), ...run, user('Go on')];

export const anthropic = {
  ...each(anthropicSamples.replies, (content) => between([assistant(content)])),
  ...each(anthropicSamples.questions, (content) => [user(content)]),
  ...each(anthropicSamples.directives, (content) => [user('Hi'), { role: 'system', content }]),
  ...each(anthropicSamples.exchanges, ([call, result]) => [user('Hi'), assistant([call]), user([result])]),
  'passing instruction': [user('Hi'), { role: 'system', content: 'Be brief.', clear_at: 'next_user_message' }],
  effort: between([assistant('Hello'), { role: 'system', content: [], output_config: { effort: 'low' } }]),
};
export const openAIResponses = each(responsesSamples.runs, between);
export const openAIChat = each(chatSamples.runs, between);
export const gemini = each(geminiSamples.runs, (run) => [
  { role: 'user', parts: [{ text: 'Hi' }] },
  ...run,
  { role: 'user', parts: [{ text: 'Go on' }] },
]);
