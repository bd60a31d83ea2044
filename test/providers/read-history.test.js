import { runInNewContext } from 'node:vm';
import { buildSync } from 'esbuild';
import { inspectMedia, readHistory } from 'promptree/primitives';
import { expect, test } from 'vitest';
import { root } from '../support/cli.js';

test('an entry has the message, and the role as it was stored', () => {
  expect(readHistory([{ role: 'developer', content: 'Be brief.' }])).toEqual([
    {
      speaker: 'developer',
      from: 0,
      to: 0,
      message: { role: 'system', content: 'Be brief.', providerOptions: { openai: { role: 'developer' } } },
    },
  ]);
});

test('only a transcript may have any speaker', () => {
  const messages = [{ role: 'judge', content: 'Go on.' }];
  expect(readHistory(messages, { transcript: true })).toEqual([
    { speaker: 'judge', from: 0, to: 0, message: { role: 'user', content: 'Go on.' } },
  ]);
  expect(() => readHistory(messages)).toThrow('There is no role "judge"');
});

test.each([
  [
    'Anthropic',
    {
      role: 'user',
      content: [{ type: 'tool_result', tool_use_id: 'a', content: [{ type: 'input_text', text: 'ok' }] }],
    },
  ],
  ['the Responses API', { type: 'function_call_output', call_id: 'a', output: [{ type: 'text', text: 'ok' }] }],
])('a result from %s may hold parts of another format', (_, stored) => {
  expect(readHistory([stored])[0].message.content[0].output).toEqual({ type: 'text', value: 'ok' });
});

test('a history that is not an array is an error', () => {
  expect(() => readHistory('[]')).toThrow('`messages` is a string');
});

test.each([
  ['https://example.com/a.png', { form: 'url' }],
  [new URL('data:image/png;base64,AAAA'), { form: 'data-url', mediaType: 'image/png' }],
  ['data:,a', { form: 'data-url' }],
  ['C:\\a.png', { form: 'text' }],
  [runInNewContext('new Uint8Array(1)'), { form: 'bytes' }],
  [{ 0: 137 }, undefined],
])('inspectMedia(%j)', (source, info) => {
  expect(inspectMedia(source)).toEqual(info);
});

test('promptree/core reaches the history readers, and nothing that writes a request', () => {
  const { metafile } = buildSync({
    absWorkingDir: root,
    entryPoints: ['src/entries/core.ts'],
    bundle: true,
    external: ['react', '#*'],
    write: false,
    metafile: true,
  });
  const files = Object.keys(metafile.inputs).filter((file) => file.startsWith('src/providers/'));
  expect(files).toContain('src/providers/history/read-history.ts');
  expect(files.filter((file) => !/\/(reading\/|history\/|read-)/.test(file))).toEqual([]);
});
