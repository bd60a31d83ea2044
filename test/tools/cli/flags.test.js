import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cli, projectWith, startCli } from '../../support/cli.js';
import { folderWith, lines } from '../../support/prompts.js';

const run = (files, args, input) => cli(args, { cwd: folderWith({ 'package.json': '{}', ...files })(), input });
const chat = {
  'a.mdx':
    '<System>Be brief.</System>\n<User>{data.q}<Section id="extra" priority={1}> and many more words</Section></User>',
};

test('--set converts by the schema', () => {
  const schema = lines(
    'n: number',
    'ok: boolean',
    'zip: string',
    'ids: integer[]',
    'user: { properties: { age: integer } }',
  );
  const files = { 'a.mdx': `---\nschema:\n${schema.replace(/^/gm, '  ')}\n---\n{JSON.stringify(data)}` };
  const sets = ['n=1.5', 'ok=false', 'zip=007', 'ids=1, 2', 'user.age=3'].flatMap((set) => ['--set', set]);
  expect(JSON.parse(run(files, ['render', 'a.mdx', ...sets]).stdout)).toEqual({
    n: 1.5,
    ok: false,
    zip: '007',
    ids: [1, 2],
    user: { age: 3 },
  });
  expect(run(files, ['render', 'a.mdx', '--set', 'n=many']).stderr).toMatch(/--set n=many: the schema wants number/);
});

test('--messages, --provider, --max-tokens and --tokenizer', () => {
  const json = (...flags) =>
    JSON.parse(
      run(chat, ['render', 'a.mdx', '--set', 'q=Hi', '--max-tokens', '12', '--tokenizer', 'o200k_base', ...flags])
        .stdout,
    );
  const messages = [
    { role: 'system', content: 'Be brief.' },
    { role: 'user', content: 'Hi' },
  ];
  expect(json('--messages')).toEqual(messages);
  expect(json('--provider', 'openai')).toEqual({ messages });
  expect(JSON.stringify(json('--provider', 'gemini').contents)).toBe('[{"role":"user","parts":[{"text":"Hi"}]}]');
  expect(run(chat, ['render', 'a.mdx', '--max-tokens', 'x']).stderr).toMatch(/whole number/);
});

test('stats shows tokens by section, and what was dropped', () => {
  const { stdout } = run(chat, ['stats', 'a.mdx', '--set', 'q=Hi', '--max-tokens', '12', '--tokenizer', 'o200k_base']);
  expect(stdout).toBe(
    lines(
      'system    3  ████████',
      'user      1  ███ shortened',
      '  extra   4  ░░░░░░░░░░ dropped',
      '',
      'In all: 12 tokens of 12.',
      '',
    ),
  );
  expect(run(chat, ['stats', 'a.mdx', '--set', 'q=Hi']).stdout).toMatch(/estimated/);
});

describe('--jsonl', () => {
  const files = { 'a.mdx': '{data.n}\nend' };
  const records = (stdout) =>
    stdout
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));

  test('prints a line for each line, and reports a bad one by its number', () => {
    const input = Buffer.concat([
      Buffer.from('\ufeff{"n": 12345678901234567890}\r\n\n{"n":\n{}\n'),
      Buffer.from('{"n":"é"}\n', 'latin1'),
      Buffer.from('{"n": 2}'),
    ]);
    const { status, stdout, stderr } = run(files, ['render', 'a.mdx', '--jsonl'], input);
    expect(records(stdout)).toMatchObject([
      { text: '12345678901234567890\nend' },
      { line: 3 },
      { line: 4 },
      { line: 5 },
      { text: '2\nend' },
    ]);
    expect(stderr).toMatch(
      /^standard input:3: The JSON.*^standard input:4: a\.mdx:1:2.*^standard input:5: .*Windows-1252/ms,
    );
    expect(status).toBe(1);
  });

  test('reads UTF-16', () => {
    const data = Buffer.from('\ufeff{"n": "Ċé"}\r\n', 'utf16le');
    expect(
      records(
        run({ ...files, 'd.jsonl': data }, ['render', 'a.mdx', '--jsonl', '--data', 'd.jsonl', '--messages']).stdout,
      ),
    ).toEqual([{ messages: [{ role: 'user', content: 'Ċé\nend' }] }]);
  });

  test('answers a line before the next arrives', async () => {
    const { child, output, ended } = startCli(['render', 'a.mdx', '--jsonl'], { cwd: folderWith(files)() });
    child.stdin.write('{"n": 1}\n');
    await expect.poll(() => output.stdout, { timeout: 30_000 }).toContain('1');
    child.stdin.end();
    expect((await ended).status).toBe(0);
  });

  test('takes more data than the heap could hold', () => {
    const at = folderWith({ 'a.mdx': '{data.n.length}' });
    writeFileSync(at('d.jsonl'), `${JSON.stringify({ n: 'x'.repeat(4000) })}\n`.repeat(25_000));
    const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=32' };
    expect(cli(['render', 'a.mdx', '--jsonl', '--data', 'd.jsonl'], { cwd: at(), env }).stdout).toBe(
      '{"text":"4000"}\n'.repeat(25_000),
    );
  });
});

describe('the config file', () => {
  const files = {
    'promptree.config.json': '{\n  // Ours\n  "prompts": "ai", "components": "ai/shared.tsx", "format": "markdown",\n}',
    'ai/shared.tsx': 'export const Sign = () => "Signed";',
    'ai/letter.mdx': '<Purpose><Sign /></Purpose>',
  };

  test('names the folders, components and defaults, from any folder below it, and a flag wins', () => {
    const at = folderWith(files);
    expect(cli(['render', 'letter'], { cwd: at('ai') }).stdout).toBe('## Purpose\n\nSigned\n');
    expect(cli(['render', 'ai/letter.mdx', '--format', 'text'], { cwd: at() }).stdout).toBe('Signed\n');
  });

  test.each([
    ['{\n"promts": []}', /config\.json:2:1: .*Did you mean `prompts`/s],
    ['{\n"format": "html"}', /config\.json:2:1: .*xml, markdown/s],
    ['{\n"maxTokens": "9"}', /config\.json:2:1: `maxTokens`: expected number/],
    ['{\n"out" 1}', /config\.json:2:7: The JSON cannot be read: colon expected/],
  ])('refuses %j', (config, message) => {
    expect(run({ ...files, 'promptree.config.json': config }, ['render', 'letter']).stderr).toMatch(message);
  });

  test('is not passed over when it is of another kind', () => {
    expect(run({ 'promptree.config.ts': '' }, ['check']).stderr).toMatch(/promptree\.config\.json/);
  });
});

describe('init and create', () => {
  test('keep what is there, comments too, and can be run twice', () => {
    const tsconfig = '\ufeff{\r\n\t// Why\r\n\t"compilerOptions": {\r\n\t\t"strict": false // Old\r\n\t}\r\n}\r\n';
    const at = projectWith({
      'tsconfig.json': tsconfig,
      '.gitignore': '/node_modules',
      '.vscode/settings.json': '{ /* Mine */ "a": 1 }',
    });
    const command = (...args) => cli(args, { cwd: at() });
    const read = (name) => readFileSync(at(name), 'utf8');
    expect(command('init').status).toBe(0);
    expect(read('tsconfig.json')).toMatch(
      /^\ufeff\{\r\n\t\/\/ Why\r\n.*\t\t"jsx": "react-jsx",\r\n\t\t"strict": false \/\/ Old\r\n/s,
    );
    expect(read('.gitignore')).toBe('/node_modules\n/generated/prompts/\n.promptree-check-*/\n');
    expect(read('.vscode/settings.json')).toMatch(/"\*\.ptest": "yaml"/);
    expect(read('.vscode/settings.json')).toContain('/* Mine */');
    expect(command('init').stdout).not.toMatch(/created|updated/);
    expect(command('create', 'mail/late-order').stdout).toMatch(/created prompts\/mail\/late-order\.ptest/);
    expect(command('create', 'mail/late-order').stdout).toBe('kept    prompts/mail/late-order.mdx\n');
    expect(command('create', 'tone', '--partial').stdout).toBe('created prompts/_tone.mdx\n');
    expect(command('test').stdout).toContain('2 passed, 0 failed');
    expect(command('check', '--deny-warnings').status).toBe(0);
    expect(command('create', 'late-order').stderr).toMatch(/is taken by prompts\/mail/);
    expect(command('create', 'mail').stderr).toMatch(/is taken by prompts\/mail/);
    expect(command('create', '../Up').stderr).toMatch(/cannot name a prompt/);
  });

  test("leave an application's JSX settings, and change nothing if a file cannot be read", () => {
    const tsconfig = '{"compilerOptions": {"jsx": "preserve"}}';
    const at = folderWith({ 'package.json': '{}', 'tsconfig.json': tsconfig, '.vscode/settings.json': '{' });
    expect(cli(['init'], { cwd: at() }).stderr).toMatch(/^\.vscode\/settings\.json:1:2/);
    expect(() => readFileSync(at('.gitignore'))).toThrow('ENOENT');
    writeFileSync(at('.vscode/settings.json'), '');
    expect(cli(['init'], { cwd: at() }).stdout).toContain('kept    tsconfig.json');
  });
});

test("stats counts a history's rows as the messages that are sent, so that they add up", () => {
  const history = [{ role: 'user', content: 'task' }];
  for (const id of 'abcdefgh') {
    history.push({ role: 'assistant', content: [{ type: 'tool_use', id, name: 'read', input: {} }] });
    history.push({ role: 'user', content: [{ type: 'tool_result', tool_use_id: id, content: 'line '.repeat(60) }] });
  }
  const files = {
    'a.mdx': '<Messages id="chat" priority={1} compact messages={data.history} />',
    'a.json': JSON.stringify({ history }),
  };
  const { stdout } = run(files, ['stats', 'a.mdx', '--data', 'a.json', '--max-tokens', '500']);
  expect(stdout).toMatch(/^chat +(\d+) .* shortened\n {2}message ×17 +\1 .* shortened\n\n.*\nIn all: \1 tokens/);
});

test('stats has rows for the outermost tags and loose prose, and says what a history lost', () => {
  const source = lines(
    'Some loose prose.',
    '<pr title={data.q}>',
    '  <Section id="diff">a b c</Section> <inner>d</inner>',
    '</pr> {<note>e</note>}',
    '<Purpose>f <b>g</b></Purpose>',
    '<Messages priority={1} messages={Array(20).fill([{ role: "user", content: "q" }, { role: "assistant", content: "a" }]).flat()} />',
  );
  const { stdout } = run({ 'a.mdx': source }, [
    'stats',
    'a.mdx',
    '--set',
    'q=Hi',
    '--max-tokens',
    '80',
    '--tokenizer',
    'o200k_base',
  ]);
  expect(stdout.replace(/ +\d+ +[█░]+/g, '')).toBe(
    lines(
      ...['<pr>', '  diff', '<note>', 'purpose', '(unnamed) shortened', '  message ×36 dropped'],
      ...['  user', '  assistant', '  user', '  assistant', '(prose)', ''],
      ...['To fit: 36 messages dropped.', 'In all: 72 tokens of 80.', ''],
    ),
  );
});
