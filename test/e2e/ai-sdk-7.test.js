// The unit tests have version 6 of the AI SDK. Version 7 needs a newer Node than this package does.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, inject, test } from 'vitest';
import * as histories from '../providers/samples/histories.js';
import { createProject, root } from './project.js';

const project = createProject({ type: 'module' });
// Its program is kept apart, or this Node would stand in for the machine's in every npm script.
const runtime = createProject();

afterAll(() => {
  project.remove();
  runtime.remove();
});

const main = `
import { aiSdkChecks } from './checks.js';
import histories from './histories.json' with { type: 'json' };
import ai from 'ai/package.json' with { type: 'json' };
const checks = Object.entries(aiSdkChecks(histories));
const failures = {};
for (const [name, check] of checks) await Promise.try(check).catch((error) => (failures[name] = error.message));
console.log(JSON.stringify({ version: ai.version, count: checks.length, failures }));`;

test("history goes through AI SDK 7's providers and comes back from them", () => {
  project.install(
    inject('tarball'),
    'react',
    'zod',
    'ai@7',
    '@ai-sdk/anthropic@4',
    '@ai-sdk/openai@4',
    '@ai-sdk/google@4',
  );
  runtime.install(`node-${{ win32: 'win' }[process.platform] ?? process.platform}-${process.arch}@26`);
  project.write({
    'main.js': main,
    'checks.js': readFileSync(join(root, 'test/support/ai-sdk-checks.js'), 'utf8'),
    'histories.json': JSON.stringify({ ...histories }),
  });
  const { version, count, failures } = JSON.parse(
    project.run(join(runtime.folder, 'node_modules/.bin/node'), ['main.js']),
  );
  expect(failures).toEqual({});
  expect(version).toMatch(/^7\./);
  expect(count).toBeGreaterThan(80);
});
