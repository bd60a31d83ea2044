// What the tools show and know of budgets inside a prompt, and of the controls on a prompt.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { cli, projectWith, root } from '../../support/cli.js';
import { lines } from '../../support/prompts.js';

const TIP = '---\nschema:\n  bike: string\n---\nCheck the tyres of the {data.bike}.';

test('stats shows each scope', () => {
  const at = projectWith({
    '_tip.mdx': TIP,
    'a.mdx': lines(
      "import Tip from './_tip.mdx'",
      '',
      '<Tip bike="tourer" priority={1} />',
      `<Documents documents={['${'one '.repeat(50)}']} maxTokens="25%" share />`,
      '<Truncate maxTokens={3}>one two three four five</Truncate>',
    ),
  });
  const { stdout } = cli(['stats', 'a.mdx', '--max-tokens', '120', '--tokenizer', 'o200k_base'], { cwd: at() });
  expect(
    stdout
      .replace(/ +\d+ +█+/g, '')
      .split('\n')
      .slice(0, 4),
  ).toEqual([
    '(tip) (isolated)',
    'documents shortened (max 30, shared)',
    '  document shortened',
    '(truncate) shortened (max 3)',
  ]);
});

test('check knows the types of the controls on a partial that has a schema', () => {
  const use = (props) => `import Tip from './_tip.mdx'\n\n<Tip bike="a" ${props} />`;
  const at = projectWith(
    {
      'prompts/_tip.mdx': TIP,
      'prompts/good.mdx': use('when={1} id="a" tags={["b"]} priority={1} fallback="c" cache maxTokens="25%"'),
      'prompts/wrong-name.mdx': use('priorty={1}'),
      'prompts/wrong-type.mdx': use('maxTokens="25"'),
    },
    { typescript: 'typescript' },
  );
  const { findings } = JSON.parse(cli(['check', '--json'], { cwd: at() }).stdout);
  expect(findings.map(({ file, line }) => `${file}:${line}`)).toEqual([
    'prompts/wrong-name.mdx:3',
    'prompts/wrong-type.mdx:3',
  ]);
});

test.each(['typescript', 'typescript-5'])("%s types a prompt's controls, and the reply in its result", (typescript) => {
  const source = `import { definePrompt, type PromptTemplate, type RenderResult, renderWithSummary } from 'promptree';
import { parseReply } from 'promptree/reply';
import { z } from 'zod';
const replySchema = z.object({ queue: z.enum(['repair', 'refund']) });
const Tip = definePrompt({ name: 'tip', schema: z.object({ bike: z.string() }), replySchema }, () => 'a');
const Ticket = definePrompt({ name: 'ticket', schema: z.object({ priority: z.string() }) }, () => 'a');
const row = { bike: 'a', id: 7, priority: 'high' };
export const good = [<Tip bike="a" when={0} priority={1} maxTokens="5%" cache />, <Ticket priority="high" id="a" />, <Tip {...row} />];
// @ts-expect-error
<Tip bike="a" priority="high" />;
// @ts-expect-error
<Tip bike="a" priorty={1} />;
// @ts-expect-error
<Ticket priority={1} />;
const result = await Tip.renderWithMeta({ bike: 'a' });
export const queue: 'repair' | 'refund' = parseReply('', result).queue;
export const soFar: string | undefined = parseReply('', result, { partial: true })?.queue;
// @ts-expect-error
export const wrong: number = parseReply('', result);
// @ts-expect-error
parseReply('', await Ticket.renderWithMeta({ priority: 'a' })).queue;
const summarised = await renderWithSummary(Tip, { bike: 'a' }, { summarize: () => 'a' });
export const later: 'repair' | 'refund' = parseReply('', summarised.result).queue;
export const given: { a: 1 } = parseReply<{ a: 1 }>('', result);
export const wider: [RenderResult, PromptTemplate<{ bike: string }>] = [result, Tip];`;
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    target: 'es2022',
    jsx: 'react-jsx',
    noEmit: true,
    skipLibCheck: true,
    types: [],
  };
  const at = projectWith(
    { 'use.tsx': source, 'tsconfig.json': JSON.stringify({ compilerOptions, files: ['use.tsx'] }) },
    { zod: 'zod', '@types': '@types' },
  );
  const { stdout } = spawnSync(process.execPath, [`${root}node_modules/${typescript}/bin/tsc`, '-p', at()], {
    encoding: 'utf8',
  });
  expect(stdout).toBe('');
});
