// A sample of every kind of block in Anthropic's SDK. types.test.js has the type checker prove that none is missing.
import type Anthropic from '@anthropic-ai/sdk';
import type { ItemOf, None, Unsampled } from './complete.js';

type Block = Anthropic.Beta.BetaContentBlockParam;
type ResultItem = Exclude<Anthropic.Beta.BetaToolResultBlockParam['content'], string | undefined>[number];

const caller = { type: 'direct' } as const;
const url = 'https://example.com/tides';
const text = { type: 'text', text: 'High tide is at six.' } as const;
const runs = <Name extends Anthropic.Beta.BetaServerToolUseBlockParam['name']>(name: Name, input: object) =>
  ({ type: 'server_tool_use', id: 'srvtoolu_1', name, input, caller }) as const;
const tool_use_id = 'srvtoolu_1';

/** Each is the content of a reply. */
export const replies = {
  citation: [
    {
      ...text,
      citations: [
        { type: 'web_search_result_location', url, title: 'Tides', cited_text: 'six', encrypted_index: 'aQ==' },
      ],
    },
  ],
  thinking: [
    { type: 'thinking', thinking: 'Look it up.', signature: 'c2ln' },
    { type: 'redacted_thinking', data: 'c2VjcmV0' },
    text,
  ],
  'web search': [
    runs('web_search', { query: 'tides' }),
    {
      type: 'web_search_tool_result',
      tool_use_id,
      caller,
      content: [{ type: 'web_search_result', url, title: 'Tides', page_age: null, encrypted_content: 'c2VjcmV0' }],
    },
  ],
  'failed web search': [
    runs('web_search', { query: 'tides' }),
    {
      type: 'web_search_tool_result',
      tool_use_id,
      content: { type: 'web_search_tool_result_error', error_code: 'max_uses_exceeded' },
    },
  ],
  'web fetch': [
    runs('web_fetch', { url }),
    {
      type: 'web_fetch_tool_result',
      tool_use_id,
      content: {
        type: 'web_fetch_result',
        url,
        retrieved_at: '2026-01-01T00:00:00Z',
        content: {
          type: 'document',
          title: 'Tides',
          citations: { enabled: true },
          source: { type: 'text', media_type: 'text/plain', data: 'Six.' },
        },
      },
    },
  ],
  'failed web fetch': [
    runs('web_fetch', { url }),
    {
      type: 'web_fetch_tool_result',
      tool_use_id,
      content: { type: 'web_fetch_tool_result_error', error_code: 'url_not_accessible' },
    },
  ],
  advisor: [
    runs('advisor', {}),
    {
      type: 'advisor_tool_result',
      tool_use_id,
      content: { type: 'advisor_redacted_result', encrypted_content: 'c2VjcmV0' },
    },
  ],
  code: [
    runs('code_execution', { code: 'print(6)' }),
    {
      type: 'code_execution_tool_result',
      tool_use_id,
      content: { type: 'code_execution_result', stdout: '6', stderr: '', return_code: 0, content: [] },
    },
  ],
  'failed code': [
    runs('code_execution', { code: 'while True: pass' }),
    {
      type: 'code_execution_tool_result',
      tool_use_id,
      content: { type: 'code_execution_tool_result_error', error_code: 'execution_time_exceeded' },
    },
  ],
  bash: [
    runs('bash_code_execution', { command: 'date' }),
    {
      type: 'bash_code_execution_tool_result',
      tool_use_id,
      content: {
        type: 'bash_code_execution_result',
        stdout: '6',
        stderr: '',
        return_code: 0,
        content: [{ type: 'bash_code_execution_output', file_id: 'file_1' }],
      },
    },
  ],
  'failed bash': [
    runs('bash_code_execution', { command: 'date' }),
    {
      type: 'bash_code_execution_tool_result',
      tool_use_id,
      content: { type: 'bash_code_execution_tool_result_error', error_code: 'unavailable' },
    },
  ],
  editor: [
    runs('text_editor_code_execution', { command: 'create', path: 'a.txt', file_text: '6' }),
    {
      type: 'text_editor_code_execution_tool_result',
      tool_use_id,
      content: { type: 'text_editor_code_execution_create_result', is_file_update: false },
    },
  ],
  'tool search': [
    runs('tool_search_tool_bm25', { query: 'tides' }),
    {
      type: 'tool_search_tool_result',
      tool_use_id,
      content: {
        type: 'tool_search_tool_search_result',
        tool_references: [{ type: 'tool_reference', tool_name: 'find' }],
      },
    },
  ],
  MCP: [
    { type: 'mcp_tool_use', id: 'mcptoolu_1', name: 'tides', server_name: 'sea', input: { port: 'Bergen' } },
    { type: 'mcp_tool_result', tool_use_id: 'mcptoolu_1', is_error: false, content: [text] },
  ],
  'failed MCP': [
    { type: 'mcp_tool_use', id: 'mcptoolu_1', name: 'tides', server_name: 'sea', input: {} },
    {
      type: 'mcp_tool_result',
      tool_use_id: 'mcptoolu_1',
      is_error: true,
      content: [{ type: 'text', text: 'No port.' }],
    },
  ],
  'MCP listing': [{ type: 'mcp_tool_listing', mcp_server_name: 'sea', tools: [] }, text],
  compaction: [{ type: 'compaction', content: 'They asked about tides.' }, text],
  'encrypted compaction': [{ type: 'compaction', content: null, encrypted_content: 'c2VjcmV0' }, text],
  fallback: [{ type: 'fallback', from: { model: 'one' }, to: { model: 'other' } }, text],
} satisfies Record<string, Block[]>;

/** Each is the content of a user's message. */
export const questions = {
  image: [{ type: 'image', source: { type: 'url', url }, transformations: {} }],
  document: [
    {
      type: 'document',
      title: 'Tides',
      context: 'A table',
      citations: { enabled: true },
      source: { type: 'text', media_type: 'text/plain', data: 'Six.' },
    },
  ],
  'document of blocks': [
    { type: 'document', source: { type: 'content', content: [text] }, cache_control: { type: 'ephemeral' } },
  ],
  'search result': [
    { type: 'search_result', source: url, title: 'Tides', content: [text], citations: { enabled: true } },
  ],
  upload: [{ type: 'container_upload', file_id: 'file_1' }],
} satisfies Record<string, Block[]>;

/** Each is the content of a system message in mid-conversation. */
export const directives = {
  'tool changes': [
    text,
    { type: 'tool_addition', tool: { type: 'tool_reference', name: 'find' } },
    { type: 'tool_removal', tool: { type: 'tool_reference', name: 'ask' } },
  ],
} satisfies Record<string, Block[]>;

const resultItems = [
  text,
  questions.image[0]!,
  questions.document[0]!,
  questions['search result'][0]!,
  { type: 'tool_reference', tool_name: 'find' },
  { type: 'browser_state', tabs: [] },
] satisfies ResultItem[];

const call = { type: 'tool_use', id: 'toolu_1', name: 'find', input: { q: 'x' }, caller } satisfies Block;

/** Each is a call and its result. */
export const exchanges = {
  'every item': [call, { type: 'tool_result', tool_use_id: 'toolu_1', content: resultItems }],
  'failure of several blocks': [
    call,
    { type: 'tool_result', tool_use_id: 'toolu_1', is_error: true, content: [text, text] },
  ],
  success: [call, { type: 'tool_result', tool_use_id: 'toolu_1', is_error: false, content: 'Six.' }],
  status: [call, { type: 'tool_result', tool_use_id: 'toolu_1', status: 'failed', content: 'Down.' }],
  toolset: [
    { ...call, name: 'screenshot', toolset_name: 'computer' },
    { type: 'tool_result', tool_use_id: 'toolu_1', toolset_name: 'computer', content: 'Done.' },
  ],
} satisfies Record<string, Block[]>;

type Sample = ItemOf<typeof replies & typeof questions & typeof directives & typeof exchanges>;

export type Proof = [
  None<Unsampled<Block, Sample>>,
  None<Unsampled<Anthropic.ContentBlockParam, Sample>>,
  None<Unsampled<ResultItem, (typeof resultItems)[number]>>,
  // A reply's blocks are those of a request, with every optional field present.
  None<Exclude<(Anthropic.ContentBlock | Anthropic.Beta.BetaContentBlock)['type'], Sample['type']>>,
];
