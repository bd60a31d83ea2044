import { toOpenAIResponses } from 'promptree/providers';
import { o200k_base } from 'promptree/tokenizers';
import answer from './prompts/answer.mdx';
import { rank } from './rank.js';
import { readUpload } from './readers/read-upload.js';

/** Makes the request that asks a model about some files, and says what of them the model will not see. */
export async function ask({ question, files, maxTokens, encoding }) {
  const warnings = [];
  const read = await Promise.all(
    files.map((file) => readUpload(file, { encoding, warn: (text) => warnings.push(text) })),
  );
  const [best, ...others] = rank(read, question);
  // No passage takes under ten tokens, so more than this cannot fit, and a huge file need not be counted whole.
  const unused = others.splice(Math.ceil(maxTokens / 10));
  let { result, trimmed } = await fit({ question, best, others, unused }, maxTokens);
  // With no room for any of the others, their note may have gone too. Alone it is required, and the best gives way to it.
  if (others.length > 0 && trimmed.filter(({ passage }) => passage !== best).length === others.length + unused.length)
    ({ result, trimmed } = await fit({ question, best, others: [], unused: [...others, ...unused] }, maxTokens));
  // To get the answer: await openai.responses.create({ model, ...request })
  return { request: toOpenAIResponses(result), tokens: result.tokens, trimmed: trimmed.map(record), warnings };
}

async function fit({ question, best, others, unused }, maxTokens) {
  const data = { question, best, others, unused: unused.length };
  const result = await answer.renderWithMeta(data, { maxTokens, tokenizer: o200k_base });
  const trimmed = result.trimmed.flatMap(({ action, type, index, within }) => {
    // The rows of a table that went are items too, within their own document.
    const passage = type === 'item' ? within === 'documents' && others[index] : within === 'document' && best;
    return passage ? { action, passage } : [];
  });
  return { result, trimmed: [...trimmed, ...unused.map((passage) => ({ action: 'dropped', passage }))] };
}

const record = ({ action, passage: { source, metadata } }) => ({ action, source, ...metadata });
