import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { root } from '../support/cli.js';

// Every name here is a promise to users. Add one on purpose, and never take one away.

const STRUCTURE =
  'Background ChatHistory Data Example Examples InputFormat Instruction Instructions OutputFormat Prompt Purpose Tool Tools UserInput Variables';
const RENDER = 'compileMDXPromptFile renderMDX renderMDXPromptFile';
const CORE = `${STRUCTURE} Section Each Let OneOf Raw Truncate
  Bold Callout Code Comment Delimit Heading Italic Item Link List Paragraph Quote Separator Strike
  Document Documents Fields Json Schema Table Yaml Constraints Dialog Identity MustInclude
  Assistant Attachment Image Message Messages System ToolCall ToolResult User
  PromptError createContext useContext createExampleBank definePrompt render renderMessages renderSync renderWithMeta renderWithSummary text toPlainText
  markdownComponents fieldsSchema promptModule promptPath promptRegistry promptSlips promptStandardModule`;

const EXPORTS = {
  '.': `${CORE} ${RENDER} compilePrompt htmlComponents loadPrompt loadPrompts prettyPrompt`,
  './core': CORE,
  './primitives': `PromptError block codeSpan defineComponent describeValue fence firstOf idFromTitle inspectMedia
    isOn isPlainObject isStandardSchema item joined list listIssues messagePart prose raw readHistory section toJson
    toJsonSchema truncated valueText schemaAsType withDefaultProps
    clearedResult historySection itemSection repairHistory textSection mediaTypeOf withBytes requestForms`,
  './runtime': `Assistant Background Bold Callout Code Comment Constraints Data Delimit Each Example Examples Heading
    Identity InputFormat Instruction Instructions Italic Item Let Link List Message MustInclude OneOf Paragraph Prompt
    Purpose Quote Raw Section Separator Strike System User UserInput Variables
    fieldsSchema promptModule promptPath promptRegistry promptSlips promptStandardModule`,
  './runtime-data': `Attachment Dialog Document Documents Fields Image Json OutputFormat Schema Table Tool ToolCall
    ToolResult Tools Truncate Yaml`,
  './runtime-history': 'ChatHistory Messages',
  './components': STRUCTURE,
  './components/html': 'htmlComponents',
  './render': RENDER,
  './html': 'Html renderHtml',
  './providers': 'explainCacheMiss toAISDK toAnthropic toGemini toOpenAIChat toOpenAIResponses',
  './reply': 'PromptError parseReply streamReply',
  './tokenizers': 'cl100k_base createLearningTokenizer estimateTokens o200k_base',
  './testing': 'loadPromptTests matchers renderSection',
  './jsx-runtime': 'Fragment jsx jsxs',
  './jsx-dev-runtime': 'Fragment jsxDEV',
  './vite': 'default',
  './esbuild': 'default',
  './webpack': 'default',
  './next': 'withPromptree',
};

const manifest = JSON.parse(readFileSync(`${root}package.json`, 'utf8'));

test.each(Object.entries(EXPORTS))('the exports of %s', async (entry, names) => {
  const exported = await import(root + manifest.exports[entry].default);
  expect(Object.keys(exported).sort()).toEqual(names.split(/\s+/).sort());
});

test('the other entry points export nothing', () => {
  const others = Object.keys(manifest.exports).filter((entry) => !(entry in EXPORTS));
  expect(others.sort()).toEqual(['./global', './mdx', './package.json', './register']);
});
