import { execFileSync } from 'node:child_process';
import { cpSync, rmSync, symlinkSync } from 'node:fs';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { projectWith, root } from '../../support/cli.js';

const USE = `import { parseReply } from 'promptree/reply';
console.log(parseReply("{a: '1'}", { properties: { a: { type: 'number', minimum: 1 } } }));`;

test('it runs in a project with no React, and bundles with nothing of Node', async () => {
  const at = projectWith({ 'use.js': USE }, { jsonrepair: 'jsonrepair', '@cfworker': '@cfworker' });
  for (const name of ['react', 'promptree']) rmSync(at(`node_modules/${name}`));
  cpSync(`${root}package.json`, at('node_modules/promptree/package.json'));
  symlinkSync(`${root}dist`, at('node_modules/promptree/dist'));
  expect(execFileSync(process.execPath, ['--preserve-symlinks', at('use.js')], { encoding: 'utf8' })).toBe(
    '{ a: 1 }\n',
  );
  const options = { bundle: true, write: false, platform: 'browser', preserveSymlinks: true, logLevel: 'silent' };
  const { outputFiles } = await build({ entryPoints: [at('use.js')], ...options });
  expect(outputFiles[0].text).not.toMatch(/\bprocess\.|\bBuffer\b/);
});

test('its errors are instances of the class that the other entries export', async () => {
  const [{ parseReply }, { PromptError }] = await Promise.all([
    import(`${root}dist/reply.js`),
    import(`${root}dist/core.js`),
  ]);
  expect(() => parseReply('', { type: 'object' })).toThrow(PromptError);
  expect(new Error('other')).not.toBeInstanceOf(PromptError);
});

test('the value has the type of its schema', () => {
  const source = `import { parseReply, streamReply } from 'promptree/reply';
import { definePrompt } from 'promptree';
import { z } from 'zod';
const schema = z.object({ tags: z.array(z.object({ name: z.string() })), size: z.string().transform(Number) });
export const size: number = parseReply('', schema, { tag: 'a' }).size;
export const name: string | undefined = parseReply('', schema, { partial: true })?.tags?.[0]?.name;
export const given: number = parseReply<{ a: number }>('', { type: 'object' }).a;
const result = await definePrompt({ name: 'a', replySchema: schema }, () => null).renderWithMeta();
for (const values of [streamReply([''], schema), streamReply(new ReadableStream<string>(), result)]) {
  const step = await values.next();
  if (step.done) step.value.size satisfies number;
  else step.value.tags?.[0]?.name satisfies string | undefined;
  // @ts-expect-error
  if (!step.done) step.value.tags.length;
}
for await (const value of streamReply<{ a: number }>([''], { type: 'object' })) value.a satisfies number | undefined;
// @ts-expect-error
streamReply(new ReadableStream<Uint8Array>(), schema);
// @ts-expect-error
parseReply('', schema).other;
// @ts-expect-error
parseReply('', schema, { partial: true }).tags;
// @ts-expect-error
parseReply('', { type: 'object' }).a;`;
  const compilerOptions = { strict: true, module: 'nodenext', noEmit: true, skipLibCheck: true, types: [] };
  const at = projectWith(
    { 'use.ts': source, 'tsconfig.json': JSON.stringify({ compilerOptions, files: ['use.ts'] }) },
    { zod: 'zod' },
  );
  expect(
    execFileSync(process.execPath, [`${root}node_modules/typescript/bin/tsc`, '-p', at()], { encoding: 'utf8' }),
  ).toBe('');
});
