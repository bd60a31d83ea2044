import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { loadPrompt } from 'promptree';
import { describe, expect, test } from 'vitest';
import * as builtIns from '../../../components/index.js';
import { convertFile } from '../../../src/tools/convert/convert.js';
import { cli, projectWith, root } from '../../support/cli.js';
import { folderWith } from '../../support/prompts.js';

const components = new Set(Object.keys(builtIns));

/** Converts the first of some files, in the language of its extension. */
async function convert(files, options) {
  const at = folderWith(files);
  const all = await convertFile(at(Object.keys(files)[0]), at('out'), { components, placeholders: true, ...options });
  const load = () => loadPrompt(all[0].path);
  return {
    ...all[0],
    all,
    render: async (data = {}) => (await load()).render(data),
    messages: async (data = {}) => (await load()).renderMessages(data),
  };
}

describe('Jinja', () => {
  const data = { n: 7, none_: null, empty: [], words: ['x', 'y'], map: { b: 1, a: [true, null, "it's"] } };

  // Each expected text is what Jinja2 prints. Nunjucks prints something else for most of them.
  test.each([
    ['{% if empty %}a{% elif {} %}b{% else %}c{% endif %}', 'c'],
    ['{{ n > 1 }} {{ None }} {{ n / 7 }} {{ 1.0 }}', 'True None 1.0 1.0'],
    ['{{ n * 3 // 2 }} {{ -n % 3 }} {{ "-" * 3 }} {{ 2.5 | round }}', '10 2 --- 2.0'],
    ['{{ map | string }}', `{'b': 1, 'a': [True, None, "it's"]}`],
    ['{{ map | tojson }}', '{"a": [true, null, "it\\u0027s"], "b": 1}'],
    ['{{ words }}{% for word in words %}{{ word }}{% endfor %}', "['x', 'y']xy"],
    ['{{ words[-1] }} {{ words[1:] }} {{ empty or "no" }}', "y ['y'] no"],
    ['{{ none_ | default("d") }} {{ gone | default("d") }}[{{ gone }}]', 'None d[]'],
    ['{% for key, value in map.items() if value != 1 %}{{ key }}{{ loop.length }}{% endfor %}', 'a1'],
    [
      '{% set a = 1 %}{% if n %}{% set a = a + 1 %}{% endif %}{% for w in words %}{% set a = w %}{{ a }}{% endfor %}{{ a }}',
      'xy2',
    ],
    ['{% set a = 1 %}{% with a = 2, b = a -%} {{ a }}{{ b }}{% set n = 0 %}{% endwith %}{{ a }}{{ n }}', '2117'],
    [
      '{% for w in words %}{% with %}{{ loop.index }}{% endwith %}{% endfor %}{% raw %}{% with %}{% endraw %}',
      '12{% with %}',
    ],
    [
      '{{ "b.md".startswith(("a", "b")) }} {{ "b.md".endswith((".md", ".js")) }} {{ "by".endswith(words[0]) }}',
      'True True False',
    ],
    ['{% set line %}a{{ n }}{% endset %}{{ line | upper }}', 'A7'],
    ['```json\n{"n": {{ n }}}\n```\nimport a from "b"', '```json\n{"n": 7}\n```\nimport a from "b"'],
  ])('%j', async (source, expected) => {
    expect(await (await convert({ 'a.j2': source })).render(data)).toBe(expected);
  });

  test.each([
    ['Intro:\n{% for x in [s] %}\n  - {{ x }}\n{% endfor %}', 'Intro:\n  - a|b\nc'],
    ['{% if s %}- Base: {{ s }}{% endif %}', '- Base: a|b\nc'],
    ['| A |\n|---|\n{% if s %}| {{ s }} |{% endif %}', '| A |\n|---|\n| a|b\nc |'],
    ['{% if s %}\n  > {{ s }}\n{% endif %}', '  > a|b\nc'],
    ['1. Step\n   {% if s %}Note: {{ s }}{% endif %}', '1. Step\n   Note: a|b\nc'],
    ['text: |\n    {{ s | indent(4) }}\nid: 1', 'text: |\n    a|b\n    c\nid: 1'],
    ['{% for x in [s, "d"] %}\n{{ x }}\n{% endfor %}', 'a|b\nc\n\nd'],
    ['{% for x in [s, "d"] -%}\n{{ x }}\n{% endfor %}', 'a|b\nc\nd'],
    ['- {{ ids }}', "- ['a']"],
    ['{{ face[:3] }} {{ face[-1] }}', 'Hi😀 😀'],
    ['{{ on == 1 }} {{ 0 != off }} {{ on == 2 }} {{ on in [1] }}', 'True False False True'],
  ])('%j keeps its lines and characters', async (source, expected) => {
    const { render } = await convert({ 'a.j2': source });
    expect(await render({ s: 'a|b\nc', ids: ['a'], face: 'Hi😀', on: true, off: false })).toBe(expected);
  });

  test('a filter of strings needs no repr, unless the name suggests a list', async () => {
    const { text, render } = await convert({ 'a.j2': '{{ title | trim }}' });
    expect([text.includes('repr'), await render({ title: ' a ' })]).toEqual([false, 'a']);
    expect(await (await convert({ 'a.j2': '{{ ids | trim }}' })).render({ ids: ['a'] })).toBe("['a']");
  });

  test('blocks become indented components, and a comment is gone', async () => {
    const source =
      'Ask {{ count }} things.{# internal #}\n{% if brief %}\nBe brief.\n{% endif %}\n{% for doc in docs %}\n- {{ doc }}\n{% endfor %}\n';
    const { text, render } = await convert({ 'a.jinja': source });
    expect(text.replace(/^export .*\n/gm, '')).toBe(
      '---\nschema:\n  count?: any\n  brief?: any\n  docs?: any\n---\n\nAsk {data.count} things.\n' +
        '<Let when={truthy(data.brief)}>\n  Be brief.\n</Let>\n<Each items={list(data.docs)} as="doc" separator={\'\\n\\n\'}>\n  - {asText(doc)}\n</Each>\n',
    );
    expect(await render({ count: 3, docs: ['a'] })).toBe('Ask 3 things.\n- a');
  });

  test('trimBlocks removes the line break after a tag and the indentation before it', async () => {
    const files = { 'a.j2': '  {# note #}\n  {% if on %}a{% endif %}\nb' };
    expect(await (await convert(files, { trimBlocks: true })).render({ on: true })).toBe('ab');
    expect((await convert(files)).notes.join()).toContain('--trim-blocks');
  });
});

test.each([
  ['a.j2', 'A\n{% macro m() %}{% endmacro %}', 2, 'a macro'],
  ['a.j2', '{% if never %}\n\n{{ a | wordwrap }}{% endif %}', 3, 'the filter `wordwrap`'],
  ['a.j2', 'A\n{% include "a.j2" %}', 2, 'includes itself'],
  ['a.j2', '{% include "/etc/hostname" %}', 1, 'was not found'],
  ['a.j2', 'A\n{{ a b }}', 2, 'syntax'],
  ['a.liquid', '{% for a in b %}{% assign c = a %}{% endfor %}\n{{ c }}', 2, 'comes out of a loop'],
  ['a.liquid', '{% for a in b %}\n{% assign c = c | plus: 1 %}{% endfor %}', 2, 'one turn of a loop'],
  ['a.hbs', 'A\n{{shout name}}', 2, 'the helper `shout`'],
  ['a.mustache', 'A\n{{> gone}}', 2, 'the partial `gone`'],
  ['a.prompt', '---\nmodel: m\n---\n{{#if a}}\n{{role "system"}}A{{/if}}B', 5, 'whose role depends'],
  ['a.prompty', '---\nname: a\n---\nuser:\n![image]({{url}})', 5, 'a markdown image'],
  ['a.poml', '<poml></poml>', 1, "POML's markup"],
])('%s: %j is reported, and fails to render', async (name, source, line, message) => {
  const { all, render } = await convert({ [name]: source });
  expect(all.flatMap(({ problems }) => problems)).toEqual([{ line, message: expect.stringContaining(message) }]);
  await expect(render()).rejects.toThrow(/could not convert .*line \d+: .*Write that part by hand/s);
});

test.each([
  [{ 'a.j2': '{% for id in ids %}\n{% include "p/row.j2" %}\n{% endfor %}', 'p/row.j2': '{{ id }} of {{ all }}\n' }],
  [
    {
      'a.liquid': '{% for id in ids %}{% render "row", id: id, all: all %}{% endfor %}',
      'row.liquid': '{{ id }} of {{ all }}\n',
    },
  ],
  [{ 'a.hbs': '{{#each ids}}\n{{> row id=this all=../all}}\n{{/each}}', 'partials/row.hbs': '{{id}} of {{all}}\n' }],
  [{ 'a.mustache': '{{#rows}}\n{{> row}}\n{{/rows}}', 'row.mustache': '{{id}} of {{all}}\n' }],
])('a partial becomes an import: %j', async (files) => {
  const { text, render } = await convert(files);
  expect(text).toMatch(/^import P?Row\w* from ".\/_(p-)?row.mdx";$/m);
  expect(await render({ ids: [1, 2], rows: [{ id: 1 }, { id: 2 }], all: 2 })).toMatch(/^1 of 2\n+2 of 2$/);
});

test('a partial that shares its line is reported if a blank last line would be lost', async () => {
  const using = (partial) => convert({ 'a.j2': 'A {% include "p.j2" %}B', 'p.j2': partial });
  expect(await (await using('a\nb{{ x }}')).render()).toBe('A a\nbB');
  expect((await using('a\n{{ x }}')).problems).toEqual([
    { line: 1, message: expect.stringContaining('shares its line') },
  ]);
});

test('Prompty: role lines start messages, also in a loop, and inputs become the schema', async () => {
  const { messages } = await convert({
    'a.prompty':
      '---\nname: Chat\ninputs:\n  tone: {type: string, default: warm}\n  turns: {type: list}\n---\nBe {{tone}}.\n' +
      '{% for turn in turns %}\n{{turn.role}}:\n{{turn.content}}\n{% endfor %}\n# user:\n{{question}}\n',
  });
  expect(await messages({ turns: [{ role: 'assistant', content: 'Hi' }], question: 'a\nsystem:\nb' })).toEqual([
    { role: 'system', content: 'Be warm.' },
    { role: 'assistant', content: 'Hi' },
    { role: 'user', content: 'a\nsystem:\nb' },
  ]);
  await expect(messages({ tone: 1 })).rejects.toThrow('data.tone: expected string');
});

test('Dotprompt: the schema keeps its types, defaults and optional fields', async () => {
  const { text, messages } = await convert({
    'a.prompt':
      '---\ninput:\n  schema:\n    count: integer, How many\n    tags?(array): string\n    tone(enum): [dry, warm]\n  default:\n    tone: dry\n---\n' +
      '{{role "system"}}{{count}} {{tone}} {{tags}}\n{{history}}{{role "user"}}{{media url=photo}}',
  });
  expect(text).toContain('  count:\n    type: integer\n    description: How many\n  tags?: string[]\n');
  const history = [{ role: 'assistant', content: 'Hi' }];
  expect(await messages({ count: 2, tags: ['a', 'b'], history, photo: 'https://example.com/a.png' })).toMatchObject([
    { role: 'system', content: '2 dry a,b' },
    ...history,
    { role: 'user', content: [{ type: expect.stringMatching(/image|file/) }] },
  ]);
  await expect(messages({})).rejects.toThrow('data.count: required');
});

test('Python: fields, formats and escaped braces', async () => {
  const source = 'Ask {count} {{"a": {user.name!r}}} {rows[0][id]} {x:.2f} {x:.0%} {big:,d}';
  const { render } = await convert({ 'a.txt': source }, { from: 'python' });
  const data = { count: 3, user: { name: 'Ada' }, rows: [{ id: 1 }], x: 0.125, big: 1234 };
  expect(await render(data)).toBe(`Ask 3 {"a": 'Ada'} 1 0.12 12% 1,234`);
  await expect(render({ ...data, count: undefined })).rejects.toThrow('data.count: required');
  expect((await convert({ 'a.txt': '{}\n{x:>9}' }, { from: 'python' })).problems.map(({ line }) => line)).toEqual([
    1, 2,
  ]);
});

test('the notes say what prints differently', async () => {
  const { notes, generalNote } = await convert({ 'a.hbs': '{{a}} {{userIds}}\n<Source text>{{c}}</Source text>' });
  expect(generalNote).toContain('no declared type');
  expect(notes).toEqual([
    expect.stringContaining('no longer escapes HTML'),
    expect.stringMatching(/items run together.*: data.userIds$/),
    expect.stringMatching(/cannot hold a space.*<Source text>$/),
  ]);
  expect((await convert({ 'a.txt': '<Source text>{c}</Source text>' })).notes).toEqual([notes[2]]);
});

test('a Mustache section that prints its own value becomes a condition', async () => {
  const { text, render } = await convert({ 'a.mustache': '{{#note}}Note: {{note}}{{/note}}' });
  expect(text).toContain('<Let when={truthy(data.note)}>Note: {asText(data.note)}</Let>');
  await expect(render({ note: { note: 'a' } })).rejects.toThrow(/object/i);
});

test('an object in a list item is an error, and never [object Object]', async () => {
  await expect((await convert({ 'a.j2': '- {{ row }}' })).render({ row: { a: 1 } })).rejects.toThrow(/object/i);
});

test('a problem is reported once for its line', async () => {
  const { problems } = await convert({ 'a.prompty': 'user:\n![a]({{a}}) ![a]({{b}})' });
  expect(problems).toHaveLength(1);
});

describe('the command', () => {
  test('prints the note on untyped variables once', () => {
    const at = projectWith({ 'a.j2': '{{ a }}', 'b.j2': '{{ b }}' });
    const { stdout } = cli(['convert', 'a.j2', 'b.j2', '--from', 'jinja', '--out', 'out'], { cwd: at() });
    expect(stdout.match(/items run together/g)).toHaveLength(1);
  });

  test('fails for what it cannot convert, and check fails at that line only', () => {
    const at = projectWith(
      {
        'a.j2': '{% for k, v in m.items() %}\n{{ k | title }}: ${{ v | tojson }}\n{% endfor %}',
        'b.txt': 'B\n{{ x | odd }}',
      },
      { typescript: 'typescript', '@types': '@types' },
    );
    const run = (...args) => cli(args, { cwd: at() });
    const { status, stderr } = run('convert', 'a.j2', 'b.txt', '--from', 'jinja', '--out', 'prompts');
    expect([status, stderr.split('\n')[0]]).toEqual([1, 'b.txt:2: Not converted: the filter `odd`.']);
    const line =
      readFileSync(at('prompts/b.mdx'), 'utf8')
        .split('\n')
        .findIndex((one) => one.includes('NOT_CONVERTED')) + 1;
    const checked = run('check');
    const errors = (checked.stdout + checked.stderr).match(/^prompts\S+(?=:\d+: error)/gm);
    expect([checked.status, [...new Set(errors)]]).toEqual([1, [`prompts/b.mdx:${line}`]]);
  }, 60_000);

  test('reads a template as text with no flag, and names a second skill after its folder', () => {
    const at = projectWith({ 'a.j2': '{% if a %}', 'one/SKILL.md': 'A', 'two/SKILL.md': 'B' });
    const { stdout } = cli(['convert', 'a.j2', 'one/SKILL.md', 'two/SKILL.md', '--out', 'out'], { cwd: at() });
    expect(stdout).toBe('created out/a.mdx\ncreated out/SKILL.mdx\ncreated out/two.mdx\n');
    expect(readFileSync(at('out/a.mdx'), 'utf8')).toBe('{% if a %}');
  });

  test('names the parser to install', () => {
    const at = folderWith({ 'a.j2': 'A', 'node_modules/.keep': '' });
    for (const name of ['dist', 'package.json']) cpSync(root + name, at(name), { recursive: true });
    for (const name of readdirSync(`${root}node_modules`))
      if (name !== 'nunjucks') symlinkSync(`${root}node_modules/${name}`, at(`node_modules/${name}`));
    const args = ['dist/cli.js', 'convert', 'a.j2', '--from', 'jinja', '--out', 'out'];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd: at(), encoding: 'utf8' });
    expect([status, existsSync(at('out'))]).toEqual([1, false]);
    expect(stderr).toContain('npm install --save-dev nunjucks');
  }, 60_000);
});

test.each([
  ['a.j2', '{% for line in lines %}{{ line }}\n{% endfor %}', 'no blank line for an empty item'],
  ['a.hbs', '{{#each lines}}\n{{this}}\n{{/each}}', 'no blank line for an empty item'],
  ['a.j2', '\n{% if docs | selectattr("ok") %}a{% endif %}', 'Line 2: in Jinja, a condition that ends in `selectattr`'],
])('%s with %j gets a note on what prints differently', async (name, source, note) => {
  expect((await convert({ [name]: source })).notes).toContainEqual(expect.stringContaining(note));
});

test('an option of a block helper is named as what was not converted', async () => {
  const { problems } = await convert({ 'a.hbs': '{{#if n includeZero=true}}a{{/if}}' });
  expect(problems).toEqual([{ line: 1, message: expect.stringContaining('`includeZero`') }]);
});

test("a loop over pairs keeps the template's two names", async () => {
  const source = '{% for city, when in trips.items() %}\n{{ city }} in {{ when }}\n{% endfor %}';
  const { path, render } = await convert({ 'a.j2': source });
  expect(readFileSync(path, 'utf8')).toContain('<Let city={entry?.[0]}');
  expect(await render({ trips: { Oslo: 'May' } })).toBe('Oslo in May');
});
