// A sample of every kind of item in OpenAI's SDK. types.test.js has the type checker prove that none is missing.
import type OpenAI from 'openai';
import type { ItemOf, None, Unsampled } from './complete.js';

type Item = OpenAI.Responses.ResponseInputItem | OpenAI.Responses.ResponseOutputItem;

const status = 'completed' as const;
const call_id = 'call_1';
const url = 'https://example.com/tides';

const parts = [
  { type: 'input_text', text: 'When is high tide?' },
  { type: 'input_image', image_url: `${url}.png`, detail: 'low' },
  { type: 'input_file', file_url: `${url}.pdf`, detail: 'high' },
] satisfies OpenAI.Responses.ResponseInputContent[];

const answer = {
  type: 'message',
  id: 'msg_1',
  role: 'assistant',
  status,
  phase: 'final_answer',
  content: [
    { type: 'output_text', text: 'At six.', annotations: [], logprobs: [] },
    { type: 'refusal', refusal: 'I cannot say more.' },
  ],
} satisfies Item;

/** Each is a run of items that can stand between two messages of the user's. */
export const runs = {
  messages: [
    { role: 'assistant', content: 'Hello.' },
    { type: 'message', role: 'user', status, content: parts },
    answer,
  ],
  reasoning: [
    {
      type: 'reasoning',
      id: 'rs_1',
      summary: [{ type: 'summary_text', text: 'Look.' }],
      content: [{ type: 'reasoning_text', text: 'Hm.' }],
      encrypted_content: 'c2VjcmV0',
    },
    answer,
  ],
  function: [
    {
      type: 'function_call',
      id: 'fc_1',
      status,
      call_id,
      name: 'find',
      arguments: '{}',
      namespace: 'sea',
      caller: { type: 'direct' },
    },
    { type: 'function_call_output', id: 'fco_1', status: 'incomplete', call_id, output: parts },
  ],
  'web search': [
    {
      type: 'web_search_call',
      id: 'ws_1',
      status,
      action: { type: 'search', query: 'tides', sources: [{ type: 'url', url }] },
    },
  ],
  'file search': [{ type: 'file_search_call', id: 'fs_1', status, queries: ['tides'], results: null }],
  code: [
    {
      type: 'code_interpreter_call',
      id: 'ci_1',
      status,
      code: 'print(6)',
      container_id: 'cntr_1',
      outputs: [{ type: 'logs', logs: '6' }],
    },
  ],
  image: [{ type: 'image_generation_call', id: 'ig_1', status, result: 'A'.repeat(400) }],
  computer: [
    { type: 'computer_call', id: 'cu_1', status, call_id, pending_safety_checks: [], action: { type: 'screenshot' } },
    {
      type: 'computer_call_output',
      id: 'cuo_1',
      status,
      call_id,
      acknowledged_safety_checks: [],
      output: { type: 'computer_screenshot', image_url: `${url}.png` },
    },
  ],
  'local shell': [
    {
      type: 'local_shell_call',
      id: 'lsh_1',
      status,
      call_id,
      action: { type: 'exec', command: ['date'], env: { exit_code: '1' }, timeout_ms: 5 },
    },
    { type: 'local_shell_call_output', id: call_id, output: 'Six.' },
  ],
  shell: [
    {
      type: 'shell_call',
      id: 'sh_1',
      status,
      call_id,
      environment: null,
      action: { commands: ['date'], max_output_length: null, timeout_ms: 5 },
    },
    {
      type: 'shell_call_output',
      id: 'sho_1',
      status,
      call_id,
      max_output_length: null,
      output: [{ stdout: 'Six.', stderr: '', outcome: { type: 'exit', exit_code: 0 } }],
    },
  ],
  'hosted shell': [
    {
      type: 'shell_call',
      id: 'sh_1',
      call_id,
      environment: { type: 'container_reference', container_id: 'cntr_1' },
      action: { commands: ['date'] },
    },
    { type: 'shell_call_output', call_id, output: [{ stdout: '', stderr: '', outcome: { type: 'timeout' } }] },
  ],
  patch: [
    { type: 'apply_patch_call', id: 'apc_1', status, call_id, operation: { type: 'delete_file', path: 'a.txt' } },
    { type: 'apply_patch_call_output', id: 'apco_1', status: 'failed', call_id, output: 'No such file.' },
  ],
  'silent patch': [
    { type: 'apply_patch_call', id: 'apc_1', status, call_id, operation: { type: 'delete_file', path: 'a.txt' } },
    { type: 'apply_patch_call_output', status, call_id },
  ],
  custom: [
    { type: 'custom_tool_call', id: 'ctc_1', call_id, name: 'sql', input: 'select 6' },
    { type: 'custom_tool_call_output', id: 'ctco_1', status, call_id, output: '6' },
  ],
  'tool search': [
    { type: 'tool_search_call', id: 'tsc_1', status, call_id, execution: 'client', arguments: { q: 'tides' } },
    { type: 'tool_search_output', id: 'tso_1', status, call_id, execution: 'client', tools: [{ type: 'web_search' }] },
  ],
  'hosted tool search': [
    { type: 'tool_search_call', id: 'tsc_1', status, call_id: null, execution: 'server', arguments: {} },
    { type: 'tool_search_output', id: 'tso_1', status, call_id: null, execution: 'server', tools: [] },
  ],
  'more tools': [{ type: 'additional_tools', id: 'at_1', role: 'developer', tools: [{ type: 'web_search' }] }],
  MCP: [
    { type: 'mcp_list_tools', id: 'mcpl_1', server_label: 'sea', tools: [{ name: 'tides', input_schema: {} }] },
    { type: 'mcp_call', id: 'mcp_1', status, server_label: 'sea', name: 'tides', arguments: '{}', output: 'Six.' },
  ],
  'MCP approval': [
    { type: 'mcp_approval_request', id: 'mcpr_1', server_label: 'sea', name: 'tides', arguments: '{}' },
    { type: 'mcp_approval_response', id: 'mcpa_1', approval_request_id: 'mcpr_1', approve: false },
  ],
  program: [
    { type: 'program', id: 'prog_1', call_id: 'call_0', code: 'await find()', fingerprint: 'c2ln' },
    { type: 'function_call', call_id, name: 'find', arguments: '{}', caller: { type: 'program', caller_id: 'call_0' } },
    { type: 'function_call_output', call_id, output: 'Six.', caller: { type: 'program', caller_id: 'call_0' } },
    { type: 'program_output', id: 'progo_1', status, call_id: 'call_0', result: 'Six.' },
  ],
  compaction: [{ type: 'compaction', id: 'cmp_1', encrypted_content: 'c2VjcmV0' }, { type: 'compaction_trigger' }],
  references: [
    { id: 'rs_1' },
    { type: 'item_reference', id: 'fc_1' },
    { type: 'function_call_output', call_id, output: 'Six.' },
  ],
} satisfies Record<string, Item[]>;

export type Proof = [
  None<Unsampled<Item, ItemOf<typeof runs>>>,
  None<Unsampled<OpenAI.Responses.ResponseInputContent, (typeof parts)[number]>>,
  None<Unsampled<OpenAI.Responses.ResponseOutputMessage['content'][number], (typeof answer.content)[number]>>,
];
