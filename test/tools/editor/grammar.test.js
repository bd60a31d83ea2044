import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { beforeAll, describe, expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { grammar as definition } from '../../../editors/vscode/grammar.mjs';
import { parse } from '../../../src/compile/parse.js';
import { root } from '../../support/cli.js';

let grammar;

beforeAll(async () => {
  await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) => (scope === definition.scopeName ? structuredClone(definition) : null),
  });
  grammar = await registry.loadGrammar(definition.scopeName);
});

/** The scopes of each character, joined by spaces. */
function scopesOf(text) {
  let state = textmate.INITIAL;
  return text.split('\n').flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const at = (index) => (tokens.find(({ endIndex }) => endIndex > index) ?? tokens.at(-1)).scopes.slice(1).join(' ');
    return Array.from({ length: line.length + 1 }, (_, index) => at(index));
  });
}

/** The characters that have a scope, without white space or braces. */
function textIn(text, scope) {
  const scopes = scopesOf(text);
  return bare(text.split('').filter((_, index) => scope.test(scopes[index])));
}

const bare = (pieces) => pieces.join('').replace(/[\s{}]/g, '');

/** What the compiler evaluates, in the same form. */
async function evaluated(text) {
  const slice = ({ start, end }) => text.slice(start, end);
  const inTag = ({ attributes }) => attributes.flatMap((one) => (one.expression ? one.expression : (one.holes ?? [])));
  const codeIn = (token) => {
    if (token.type === 'element') return [...inTag(token.tag), ...token.children.flatMap(codeIn)];
    return token.type === 'tag' ? inTag(token) : /^(hole|statement)$/.test(token.type) ? token : [];
  };
  return bare((await parse('a.mdx', text)).content.flatMap(codeIn).map(slice));
}

const CODE = /meta\.embedded\.(expression|statement)/;

describe('the grammar and the compiler agree on what is code', () => {
  test.each([
    'Answer in <50 words, as {"verdict": "…"}.',
    "a <= b, <me@example.com>, <https://example.com>, and it's fine",
    'Reply in <answer> tags with a List<String>.',
    "{your answer here} {} {it's up to you} {name: string}",
    '\\d{3} {1,3} x^{2+3} {1-5} {"a" | "b"} {/usr/}',
    '{[0, 1]} {{"a": 1}} {topic} {"text"} {!data.a} {2 * data.n}',
    '\\{data.a} \\<Purpose> \\` {data.b} \\` &#123;data.c}',
    '`{data.a}` ``a ` {data.b}`` {data.c} ` {data.d}',
    '```json\n{data.a}\n```\n{data.b}',
    '````\n```\n{data.a}\n```\n````\n{data.b}',
    '~~~\n{data.a}\n```\n~~~\n{data.b}',
    '- ```js\n  {data.a}\n  ```\n> ```\n> {data.b}\n> ```',
    '<Example>```\n{data.a}\n```</Example>',
    '<!-- {data.a}\n{data.b} --> {data.c}',
    '{/* {data.a}\n<Purpose> */} {data.b}',
    '<doc id="{data.id}" n={data.n} note="{not this}" bare=word>{data.text}</doc>',
    '<Section title="{data.id}" when={data.a > 1}>{data.text}</Section>',
    '<Section\n  title="a > b"\n  when={data.a}\n>\n  {data.b}\n</Section>',
    "{data.a ? '}' : \"{\"} it's {`${data.b} }`} {data.c.replace(/[}']/g, '')}",
    "{data.items.map((item) => <Item key={item.id}>it's {item.name}<br /> <b>so</b></Item>)} it's",
    '{data.a < data.b && data.c > 1} and {data.n <limit}',
    '{data.items.map((item) => {\n  const a = 1;\n\n  return <Item />;\n})}',
    '{\n  "a": { "b": 1 },\n  "c": "{data.c}"\n}',
    '{\n  data.a\n    ? 1\n    : 2\n}',
    "import A from './a.mdx'\nimport this advice into your work.\nexport the data as CSV",
    "import {\n  a,\n  b,\n} from './a.js'\nIt's prose.",
    "export const a = {\n  b: 1,\n\n  c: 2,\n}\nexport const d =\n  'e'\nIt's prose.",
    "export const schema = z\n  .object({})\nIt's prose.",
    "<example>\nimport a from 'a'\n</example>\nimport b from 'b'",
    "<Example when={data.a}>\nexport const a = 1\n</Example>\n  import b from 'b'",
    '# About {data.a} and `{data.b}`\n**{data.c}** 😀 {data.名前}',
    '---\nname: "{data.a}"\n---\n{data.b}',
    '---\nJust a rule, and {data.a}\n---',
  ])('%j', async (sample) => {
    // What follows shows that nothing was left open.
    const text = `${sample}\nThat's all, {data.last}. Isn't it?`;
    expect(textIn(text, CODE)).toBe(await evaluated(text));
  });

  test.each(readdirSync(`${root}prompts`).filter((name) => name.endsWith('.mdx')))('%s', async (name) => {
    const text = readFileSync(`${root}prompts/${name}`, 'utf8');
    expect(textIn(text, CODE)).toBe(await evaluated(text));
  });
});

test('components, tags and their attributes are told from prose', () => {
  const text = '<Ui.Box a="1">in <50 <me@x.org> List<String> a <b and c</Ui.Box> <pull-request open/> so<Bold>x</Bold>';
  expect(textIn(text, /support\.class\.component/)).toBe('Ui.BoxUi.BoxBoldBold');
  expect(textIn(text, /entity\.name\.tag/)).toBe('pull-request');
  expect(textIn(text, /attribute-name/)).toBe('aopen');
});

test('front matter is YAML, and only a comment that does not print looks like one', () => {
  const text = '---\n# Why\nname: a\n\nschema:\n  b: string\n---\n<!-- c --> {/* d */}\n---\ne: f\n---';
  expect(textIn(text, /embedded\.block\.frontmatter/)).toBe('name:aschema:b:string');
  expect(textIn(text, /(^| )comment\./)).toBe('#Why/*d*/');
});

test.each(['{data.', '<Ins', '<Section title="a', '<Section when={data.', "{data.a ? 'b", '{data.a.join('])(
  'half-typed %j colours no further than the next component',
  (typed) => {
    const text = `${typed}\n\n\n\n<Purpose>Plain words</Purpose>`;
    expect(scopesOf(text)[text.indexOf('Plain')]).toBe('');
  },
);
