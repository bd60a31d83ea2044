import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { generateText } from 'ai';
import { MockLanguageModelV3 } from 'ai/test';
import { build } from 'esbuild';
import { compilePrompt, definePrompt, loadPrompt, renderWithMeta } from 'promptree';
import promptree from 'promptree/esbuild';
import { toAISDK } from 'promptree/providers';
import { expect, test } from 'vitest';
import { cli, projectWith, root } from '../support/cli.js';

const files = {
  'tsconfig.json': JSON.stringify({
    compilerOptions: { paths: { '@/*': ['./*'] }, strict: true, noEmit: true, module: 'nodenext', skipLibCheck: true },
    files: ['use.ts'],
  }),
  'prompts/triage.mdx': `---
version: 1.10
---
import { z } from 'zod'
import Tone from './_tone.mdx'

export const replySchema = z.object({ queue: z.enum(['a', 'b']), tries: z.number().default(1) })

<Tone />
`,
  'prompts/_tone.mdx': "import { word } from '../lib/word.ts'\n\nBe {word}.\n",
  'lib/word.ts':
    "import type { Word } from './types';\nimport {\n  kind,\n} from '@/lib/kind.js';\nexport const word: Word = kind;\n",
  'lib/kind.js': "export const kind = 'kind';\n",
  'lib/types.ts': 'export type Word = string;\n',
};
const project = (changes) => projectWith({ ...files, ...changes }, { zod: 'zod', '@types': '@types' });
const originOf = ({ name, version, hash }) => ({ name, version, hash });
const originIn = async (at) => originOf(await (await loadPrompt(at('prompts/triage.mdx'))).renderWithMeta());

test('a result has the same name, version and hash, and the prompt its reply schema, however it was loaded', async () => {
  const at = project();
  const origin = await originIn(at);
  expect(origin).toEqual({ name: 'triage', version: '1.10', hash: expect.stringMatching(/^[\da-f]{16}$/) });
  const path = at('prompts/triage.mdx');
  const Triage = await compilePrompt(readFileSync(path, 'utf8'), { path });
  expect(originOf(await renderWithMeta(<Triage />))).toEqual(origin);
  expect(originOf(await Triage.with({ format: 'markdown' }).renderWithMeta())).toEqual(origin);

  const main = (from) => `import prompt from '${from}';
    const { name, version, hash } = await prompt.renderWithMeta();
    console.log(JSON.stringify({ name, version, hash, reply: prompt.replySchema.parse({ queue: 'a' }) }));`;
  writeFileSync(at('direct.js'), main('./prompts/triage.mdx'));
  writeFileSync(at('generated.js'), main('./out/triage.prompt.js'));
  expect(cli(['generate', 'prompts', '--out', 'out'], { cwd: at() }).status).toBe(0);
  const options = { bundle: true, format: 'esm', absWorkingDir: at(), external: ['promptree', 'zod'] };
  await build({ ...options, entryPoints: ['direct.js'], outfile: 'bundle.js', plugins: [promptree()] });
  for (const args of [['generated.js'], ['bundle.js'], ['--import', 'promptree/register', 'direct.js']]) {
    const { stdout } = spawnSync(process.execPath, args, { cwd: at(), encoding: 'utf8' });
    expect(JSON.parse(stdout)).toEqual({ ...origin, reply: { queue: 'a', tries: 1 } });
  }
});

test('the hash follows each file that the prompt reaches, and not its folder, line endings or types', async () => {
  const { hash } = await originIn(project());
  const hashWith = async (name, edit) => (await originIn(project({ [name]: edit(files[name]) }))).hash;
  for (const name of ['prompts/triage.mdx', 'prompts/_tone.mdx', 'lib/word.ts', 'lib/kind.js']) {
    expect(await hashWith(name, (text) => `${text}\n`), name).not.toBe(hash);
    expect(await hashWith(name, (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`), name).toBe(hash);
  }
  expect(await hashWith('lib/types.ts', (text) => `${text}\n`)).toBe(hash);
});

test('a prompt in standard MDX has them too', async () => {
  const prompt = await loadPrompt(project()('prompts/triage.mdx'), { mdx: {} });
  expect(originOf(await prompt.renderWithMeta())).toEqual({
    name: 'triage',
    version: '1.10',
    hash: expect.any(String),
  });
  expect(prompt.replySchema?.parse({ queue: 'b' })).toEqual({ queue: 'b', tries: 1 });
});

test('a prompt in code has no hash, and inline JSX no name', async () => {
  const replySchema = { type: 'string' };
  const prompt = definePrompt({ name: 'hello', version: 2, replySchema }, () => 'Hello');
  expect(originOf(await prompt.renderWithMeta())).toEqual({ name: 'hello', version: 2, hash: undefined });
  expect(prompt.with({}).replySchema).toBe(replySchema);
  expect(await renderWithMeta('Hello')).not.toHaveProperty('name');
});

test('a generated module and a definition type the reply', () => {
  const at = project({
    'use.ts': `import { definePrompt } from 'promptree';
      import { parseReply } from 'promptree/reply';
      import { z } from 'zod';
      import triage from './out/triage.prompt.js';
      const reply = parseReply('', triage.with({}).replySchema);
      export const known: ['a' | 'b', number] = [reply.queue, reply.tries];
      reply.qeue;
      const counter = definePrompt({ name: 'count', replySchema: z.number() }, () => '');
      parseReply('', counter.replySchema).length;`,
  });
  cli(['generate', 'prompts', '--out', 'out'], { cwd: at() });
  const { stdout } = spawnSync(process.execPath, [`${root}node_modules/typescript/bin/tsc`], {
    cwd: at(),
    encoding: 'utf8',
  });
  expect(stdout.match(/^\S+?\(\d+|Property '\w+'/gm)).toEqual([
    'use.ts(7',
    "Property 'qeue'",
    'use.ts(9',
    "Property 'length'",
  ]);
});

test("they reach OpenTelemetry through the AI SDK's telemetry", async () => {
  const exporter = new InMemorySpanExporter();
  const tracer = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).getTracer('app');
  const result = await (await loadPrompt(project()('prompts/triage.mdx'))).renderWithMeta();
  const { name, version, hash } = result;
  const reply = {
    content: [],
    finishReason: { unified: 'stop' },
    usage: { inputTokens: {}, outputTokens: {} },
    warnings: [],
  };
  await generateText({
    model: new MockLanguageModelV3({ doGenerate: reply }),
    ...toAISDK(result),
    experimental_telemetry: { isEnabled: true, tracer, functionId: name, metadata: { version, hash } },
  });
  expect(exporter.getFinishedSpans().at(-1).attributes).toMatchObject({
    'ai.telemetry.functionId': 'triage',
    'ai.telemetry.metadata.version': '1.10',
    'ai.telemetry.metadata.hash': expect.stringMatching(/^[\da-f]{16}$/),
  });
});
