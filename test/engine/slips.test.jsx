import * as P from 'promptree';
import { defineComponent, section } from 'promptree/primitives';
import { Component, createElement as h, memo } from 'react';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { errorOf, folderWith, lines, sleep } from '../support/prompts.js';

const data = {
  name: 'Ada',
  on: false,
  none: [],
  nothing: null,
  price: 2.5,
  tags: ['red', 'blue'],
  items: [{ name: 'chain' }, { name: 'bell', note: 'loud' }],
  docs: ['Returns are free.'],
  user: { name: 'Bo', pets: [{}] },
  words: 'undefined null NaN [object Object]',
  pdf: Buffer.from([37, 80, 68, 70, 0, 255]),
  file: Buffer.from('héllo'),
  row: { title: 'T', tag: 'x', score: 1, when: 1999, priority: 2 },
  later: (value) => sleep(1, value),
};

const compile = (source) => P.compilePrompt(source, { path: '/prompts/case.mdx' });
const meta = async (source, options) => (await compile(source)).renderWithMeta(data, options);

/** It is an error on the last line. Under `strict: false` it prints `loose`, with that error as its one warning. */
async function expectRefused(source, problem, loose) {
  const error = await errorOf(meta(source));
  expect(error.problem).toMatch(problem);
  expect(error.line).toBeTypeOf('number');
  const { text, warnings } = await meta(source, { strict: false });
  expect(warnings).toEqual([`/prompts/case.mdx:${error.line}:${error.column}: ${error.problem} Fix: ${error.fix}`]);
  if (loose !== undefined) expect(text).toBe(loose);
}

async function expectWarning(source, problem, printed) {
  const { text, warnings } = await meta(source);
  expect(warnings).toEqual([expect.stringMatching(/^\/prompts\/case\.mdx:\d+:\d+: .+ Fix: ./)]);
  expect(warnings[0]).toMatch(problem);
  if (printed !== undefined) expect(text).toBe(printed);
}

async function expectClean(source, printed) {
  const { text, warnings } = await meta(source);
  expect({ text, warnings }).toEqual({ text: printed, warnings: [] });
}

// biome-ignore-start lint/suspicious/noTemplateCurlyInString: the strings are prompts, which hold template literals.
describe('text that JavaScript makes', () => {
  test.each([
    ['{`Hi ${data.nmae}`}', /`data.nmae` is undefined/, 'Hi undefined'],
    ['{"Hi " + data.nmae + "!"}', /is undefined/, 'Hi undefined!'],
    ['{`Hi ${data.nmae}`.toUpperCase()}', /is undefined/, 'HI UNDEFINED'],
    ['{String(data.nmae)}', /is undefined/, 'undefined'],
    ['{"a".concat(data.nmae)}', /is undefined/],
    ['{"Hi X".replace("X", data.nmae)}', /is undefined/],
    ['{`${data.user}`}', /is an object/, '[object Object]'],
    ['{`${data.items}`}', /list of objects/],
    ['{`${<b>x</b>}`}', /is an object/],
    ['{`${data.later(1)}`}', /is an object/, '[object Promise]'],
    ['{data.user.toString()}', /is an object/],
    ['{`${data.pdf}`}', /bytes/],
    ['{`${data.price * data.tax}`}', /is NaN/, 'NaN'],
    ['{(data.price * data.tax).toFixed(2)}', /is NaN/, 'NaN'],
    ['{`Due ${new Date(data.due)}`}', /invalid Date/, 'Due Invalid Date'],
    ['{new Date(data.due).toLocaleDateString("en")}', /invalid Date/, 'Invalid Date'],
    ['{data.items.join(", ")}', /item of `data.items` is an object/],
    ['{data.user?.pets\n  .join(", ").trim()}', /is an object/],
    ['{data.items?.map((item) => item.nmae).join(", ")}', /leaves a gap/, ', '],
    ['{data.items.map((item) => `- ${item.nmae}`)}', /`item.nmae` is undefined/, '- undefined\n- undefined'],
    ['{data.items.map((item) => { const line = `- ${item.nmae}`; return <li>{line}</li> })}', /is undefined/],
    ['{(() => { let all = ""; for (const item of data.items) all += item; return all })()}', /is an object/],
    ['<Each items={data.items} as="item">{`${item.nmae}!`}</Each>', /is undefined/],
    ['<Section title={`For ${data.nmae}`}>x</Section>', /is undefined/],
    ['<Link href={`/u/${data.nmae}`}>x</Link>', /is undefined/, '[x](/u/undefined)'],
    ['<List items={data.items.map((item) => `${item.nmae}`)} />', /is undefined/],
    ['<doc id={`d-${data.nmae}`}>x</doc>', /is undefined/],
    ['{`Hi ${await data.later(undefined)}`}', /is undefined/],
    ['{data.later({}).then((user) => `Hi ${user.name}`)}', /is undefined/],
    ['<Section title={`${await data.later()}`}>x</Section>', /is undefined/],
    ['{<b title={`${await data.later()}`}>x</b>}', /is undefined/],
    ['export const greet = (name) => `Hi ${name}`\n\n{greet(data.nmae)}', /`name` is undefined/],
    ['export const HI = `Hi ${frontmatter.nmae}`\n\n{HI}', /is undefined/],
    ['export const Hi = ({ name }) => `Hi ${name}`\n\n<Hi />', /is undefined/],
    ['export const flag = (on) => `a${on && " b"}`\n\n{flag(data.on)}', /prints "false"/, 'afalse'],
    ['{Number(data.name)}', /is NaN/, 'NaN'],
    ['<doc n={data.price * data.tax}>x</doc>', /is NaN/],
    ['<Document>{data.pdf}</Document>', /bytes/],
    ['<doc body={data.pdf} />', /bytes/],
    ['{data.items.map((item) => { <li>{item.name}</li> })}', /returns nothing/, ''],
    ['{data.items.forEach((item) => <li>{item.name}</li>)}', /`forEach` returns nothing/, ''],
  ])('%j is refused', expectRefused);

  test('the fix offers the field that was meant', async () => {
    expect((await errorOf(meta('{`Hi ${data.user.nmae}`}'))).fix).toContain('Did you mean `data.user.name`?');
  });

  test.each([
    ['{`a ${data.nothing}`}', /is null/, 'a null'],
    ['{`a ${data.later}`}', /is a function/],
    ['{data.items.map((item) => item.note).join(", ")}', /leaves a gap/, ', loud'],
    ['{data.items.map((item) => item.nmae)}', /Did you mean `item.name`/, ''],
    ['{data.items.map((item) => { String(item.name) })}', /returns nothing/, ''],
    ['Tags: {data.tags}', /nothing between them/, 'Tags: redblue'],
    ['<Purpose>{data.tags}</Purpose>', /nothing between them/],
    ['Ids: {new Set([1, 2])}', /nothing between them/, 'Ids: 12'],
    ['{<p>Names: {data.items.map((item) => item.name)}</p>}', /nothing between them/],
  ])('%j is warned of', expectWarning);

  test.each([
    ['A{data.none.length && " with items"}.', 'A.'],
    ['A{data.name && data.none.length && "x"}{data.on ? "" : Number("x") && "y"}.', 'A.'],
    ['{data.none.length && <b>x</b>}\nB', 'B'],
    ['{[data.none].map((list) => list.length && <b>x</b>)}\nB', 'B'],
    ['{`A${data.on && " b"}${data.none.length && " c"}.`}', 'A.'],
    ['{["a", data.on && "b"].join("")}', 'a'],
    ['<Section id="s" title={data.none.length && "T"}><a b={data.on && "c"} /></Section>', '<s>\n  <a />\n</s>'],
    ['<Section title={data.on && data.name}>x</Section>', 'x'],
  ])('%j is put right', expectClean);

  test.each([
    ['{`${data.words}`} {"" + data.words} {[data.words].join()}', Array(3).fill(data.words).join(' ')],
    ['{data.none.length} {data.none.length ?? 1} {data.name && 0} {(0 && 1) + 1}', '0 0 0 1'],
    ['{JSON.stringify([0 && 1, data.none.length && "x"])}', '[0,0]'],
    ['{`${data.on && data.on}`} {String(data.nothing)} {String(NaN)}', 'false null NaN'],
    ['{data.user[`${data.nmae}`] ?? data.words}', data.words],
    ['{`${data.nmae}` === "undefined" ? data.words : ""}', data.words],
    ['{`${data.nmae}`.length} {data.words}', `9 ${data.words}`],
    ['export const size = (x) => `${x}`.length\n\n{size()} {data.words}', `9 ${data.words}`],
    ['export const KEY = `${frontmatter.x}`\n\n{KEY.length} {data.words}', `9 ${data.words}`],
    ['<Section when={data.on} title={`${data.nmae}`}>x</Section>\n{data.words}', data.words],
    ['<Section when={data.on} title={data.user}>x</Section>', ''],
    ['<OneOf>\n{data.name}\n{`${data.nmae}`}\n</OneOf>', 'Ada'],
    ['<Each items={[1]} as="n" empty={`${data.nmae}`}>{n}</Each>', '1'],
    ['{data.items.map((item) => <i key={`${item.id}`}>{data.words}</i>)[0]}', `<i>${data.words}</i>`],
    ['export const Quiet = () => "q"\n\n<Quiet cacheKey={`${data.nmae}`} /> {data.words}', `q ${data.words}`],
    ['{data.absent?.map((x) => x).join(", ").trim()}{data.absent?.join()}{data.absent?.n.toFixed()}.', '.'],
    ['{Array(3).join("-")} {data.nothing + 1} {data.price + data.price} {`${data.tags}`}', '-- 1 5 red,blue'],
    ['{(() => {return[1, 2].join("+")})()} {`${{ toString: () => "own" }}`}', '1+2 own'],
    ['{[...(function* () { yield <b>{`${yield "a"}`.length}</b> })()]}', 'a\n<b>9</b>'],
    ['{data.none.map((item) => { <li>{item}</li> })}.', '.'],
    ['{data.items.map((item) => item.note && <b>{item.note}</b>)}', '<b>loud</b>'],
    ['{data.file} {`${data.file}`} {data.pdf.toString("base64")}', 'héllo héllo JVBERgD/'],
    ['{data.tags}\n\n{data.tags.map((tag) => `${tag} `)}.', 'red\nblue\n\nred blue .'],
    ['{<b>v{data.name}</b>}\n<b>{data.name}{data.name}</b>', '<b>vAda</b>\n<b>AdaAda</b>'],
    ['<Fields value={{ a: NaN }} />', 'a: NaN'],
    ['<Fields value={new Map([[{ a: 1 }, 2]])} />', '{"a":1}: 2'],
  ])('%j is no slip', expectClean);

  test('a chain that would have thrown still throws', async () => {
    expect((await errorOf(meta('{data.user?.ptes.join()}'))).code).toBe('threw');
  });

  test('a note does not outlive its render', async () => {
    const prompt = await compile('export const hi = (name) => `Hi ${name}`\n\n{hi(data.name)}');
    await errorOf(prompt.render({}));
    expect(await prompt.render({ name: 'undefined' })).toBe('Hi undefined');
  });

  test('renders that overlap keep their notes apart', async () => {
    const prompt = await compile('{`Hi ${await data.name}`}');
    const results = await Promise.allSettled(
      [undefined, 'undefined'].map((name) => prompt.render({ name: sleep(2, name) })),
    );
    expect(results.map(({ status }) => status)).toEqual(['rejected', 'fulfilled']);
  });

  test('in TSX and in `text`', async () => {
    const warnings = async (node) => (await P.renderWithMeta(node)).warnings;
    expect((await errorOf(P.render(<P.Purpose>{Number('x')}</P.Purpose>))).message).toMatch(/NaN.*\nIn: Purpose/);
    expect((await errorOf(P.render(P.text`File: ${data.pdf}`))).problem).toMatch(/bytes/);
    expect(await warnings(<P.Purpose>{data.tags}</P.Purpose>)).toEqual([
      expect.stringMatching(/^In Purpose: .*nothing between/),
    ]);
    expect(await warnings(P.text`Tags: ${data.tags}`)).toHaveLength(1);
    expect(await warnings(<P.Purpose>v{data.name}</P.Purpose>)).toEqual([]);
  });
});

describe('props', () => {
  test.each([
    ['<Section id="s" wen={data.on}>x</Section>', /<Section> has no prop `wen`/, '<s>x</s>'],
    ['<Each Items={data.tags} as="tag">{tag}</Each>', /`Items`/, ''],
    ['<Truncate maxTokens={9} prioirty={1}>x</Truncate>', /`prioirty`/],
    ['<Section {...{ id: "s" }} wehn={data.on}>x</Section>', /`wehn`/],
    ['export const Part = () => <Section wen={false}>x</Section>\n\n<Part />', /`wen`/],
    ['<Section when="data.on">x</Section>', /in quotes/, 'x'],
    ['{<Raw when="false">x</Raw>}', /in quotes/],
    ['<Let when="data.on">x</Let>', /in quotes/],
    ['<Section title={data.user}>x</Section>', /`title` is an object/],
    ['<Section title={<b>x</b>}>x</Section>', /`title` is an object/],
    ['<Purpose id={data.user}>x</Purpose>', /`id` is an object/],
    ['<Code language={data.items}>x</Code>', /`language` is an array/],
    ['<Document title={data.pdf}>x</Document>', /bytes/],
  ])('%j is refused', expectRefused);

  test.each([
    ['<Purpose tone="dry">x</Purpose>', /no prop `tone`/, '<purpose>x</purpose>'],
    ['<Raw priority={1}>x</Raw>', /<Raw> has no prop `priority`/, 'x'],
    ['<Section when="true">x</Section>', /in quotes/, 'x'],
    ['<rule when={data.on}>x</rule>', /lowercase tag/, '<rule when="false">x</rule>'],
    ['<rule when={data.price > 1}>x</rule>', /lowercase tag/],
    ['{<rule when={!data.name}>x</rule>}', /lowercase tag/],
    ['<rule priority={1}>x</rule>', /`priority` does nothing/],
    ['<Documents documents={data.dcos} />', /Did you mean `data.docs`/, ''],
    ['A{JSON.stringify(data.usre, null, 2)}', /Did you mean `data.user`/, 'A'],
    ['{[data.name, data.nmae].join(" ")}.', /Did you mean `data.name`/, 'Ada .'],
    ['<Section when={data.usre.name}>x</Section>', /Did you mean `data.user.name`/, ''],
    ['{data.items.map((item) => <doc id={item.Name} />)}', /Did you mean `item.name`/],
    ['export const Mine = () => "x"\n\n<Mine when={data.on} />', /<Mine> never reads `when`/, 'x'],
    ['export const Mine = async () => "x"\n\n<Mine priority={1} />', /never reads `priority`/, 'x'],
  ])('%j is warned of', expectWarning);

  test.each([
    ['<Document {...data.row}>x</Document>', '<document title="T">x</document>'],
    ['export const Row = ({ row }) => <Section {...row} title="">x</Section>\n\n<Row row={data.row} />', 'x'],
    ['<e {...data.row} />', '<e title="T" tag="x" score="1" when="1999" priority="2" />'],
    [
      '<e when="asked" priority="high" />\n<e when={data.name} priority={data.row.priority} />',
      '<e when="asked" priority="high" />\n<e when="Ada" priority="2" />',
    ],
    ['{<e priority={data.row.priority} />}', '<e priority="2" />'],
    ['<Documents documents={data.absent} /><Documents documents={data?.dcos} />.', '.'],
    ['---\nschema:\n  name: string\n  names?: string[]\n---\n<List items={data.names} />.', '.'],
    ['export const Mine = ({ when }) => <Section when={when}>{when}</Section>\n\n<Mine when="today" />', 'today'],
    [
      'export const Mine = (props) => <Section {...props}>x</Section>\n\n<Mine when={data.on} /><Mine priority={1} />',
      'x',
    ],
    ['export const Mine = async (props) => { await 0; return props.when ? "a" : "b" }\n\n<Mine when={0} />', 'b'],
    ['export const Mine = () => "x"\n\n<Mine when={data.name} />\n<Mine {...data.row} />', 'x\nx'],
  ])('%j is no slip', expectClean);

  test('a component that overrides a built-in one has props of its own', async () => {
    const components = { Section: ({ wen }) => wen };
    expect(await meta('<Section wen="x" />', { components })).toMatchObject({ text: 'x', warnings: [] });
  });

  test('a constant element that was let through is refused by the next strict render', async () => {
    const prompt = await compile('{/* promptree-ignore */}\n<Section wen={false}>x</Section>');
    expect(await prompt.renderWithMeta({}, { strict: false })).toMatchObject({ text: 'x', warnings: [] });
    expect((await errorOf(prompt.render())).code).toBe('invalid-prop');
  });

  test('in TSX', async () => {
    const warnings = async (node) => (await P.renderWithMeta(node)).warnings;
    expect((await errorOf(P.render(<P.Section wen={false}>x</P.Section>))).fix).toBe('Did you mean `when`?');
    expect(await warnings(<P.Section tone="dry">x</P.Section>)).toHaveLength(1);
    expect(await warnings(<P.Section when="false">x</P.Section>)).toHaveLength(1);
    expect(await warnings([h('rule', { when: false }), h('rule', { priority: 1 })])).toHaveLength(2);
    const Policy = (props) => <P.Section {...props} />;
    const Rows = ({ rows }) => rows.map((row) => <P.Document key={row.score} {...row} />);
    expect(await warnings([h(Policy, { tone: 'dry' }), h(Rows, { rows: [{ score: 1 }] })])).toEqual([]);
    expect(await warnings(<Policy wen={false}>x</Policy>)).toEqual([expect.stringContaining('Did you mean `when`?')]);
  });

  test("a library's component is checked by what it declares", async () => {
    const Rule = defineComponent({ name: 'Rule', props: { label: 'text' } }, (props) =>
      section(props, {}, props.label),
    );
    expect((await errorOf(P.render(<Rule lable="x" />))).fix).toBe('Did you mean `label`?');
  });

  test('memo and classes are called as before', async () => {
    const Memo = memo(() => 'a');
    class Class extends Component {
      render() {
        return String(this.props.when);
      }
    }
    const { text, warnings } = await P.renderWithMeta([h(Memo, { when: false }), h(Class, { when: false })]);
    expect([text, warnings.length]).toEqual(['afalse', 1]);
  });
});

describe('`when` on an imported prompt', () => {
  const render = async (part, props) => {
    const path = folderWith({ '_part.mdx': part, 'a.mdx': `import Part from './_part.mdx'\n\nHi\n<Part ${props} />` });
    const { text, warnings } = await (await P.loadPrompt(path('a.mdx'))).renderWithMeta(data);
    return [text, ...warnings].join('|');
  };

  test.each([
    ['Delete when asked.', 'when={data.on}', 'Hi'],
    ['Delete.', 'when={data.name}', 'Hi\nDelete.'],
    ['{props.user.name}', 'when={data.absent} user={data.absent}', 'Hi'],
    ['---\nschema:\n  user: string\n---\n{data.user}', 'when={0}', 'Hi'],
    ['Due: {props.when}', 'when={data.on}', 'Hi\nDue: false'],
    ['{props.on && props.when}Due', 'when={data.on}', 'Hi\nDue'],
    ['A\n<Section {...props}>B</Section>', 'when={data.on}', 'Hi\nA'],
    ['export const pick = ({ a }) => a\n\n{pick(props)}', 'when={data.on} a="x"', 'Hi'],
    ['x', 'priority={1}', 'Hi\nx'],
    ['x', 'priority="high"', expect.stringMatching(/^Hi\nx\|.*never reads `priority`/)],
  ])('%j with %s', async (part, props, expected) => {
    expect(await render(part, props)).toEqual(expected);
  });

  test('it cannot be quoted, and is only data to `render`', async () => {
    expect((await errorOf(render('x', 'when="data.on"'))).problem).toMatch(/in quotes/);
    expect(await (await compile('x')).render({ when: false })).toBe('x');
  });

  test('a defined prompt', async () => {
    const Risky = P.definePrompt({ name: 'risky' }, () => 'Delete.');
    const Due = P.definePrompt({ name: 'due' }, ({ when }) => `Due: ${when}`);
    expect(await P.render([h(Risky, { when: false }), h(Due, { when: false })])).toBe('Due: false');
  });
});

describe('Let', () => {
  test.each([
    ['<Let total={data.price * 2} unit="EUR">{total} {unit}</Let>', '5 EUR'],
    ['<Let a={1}>\n  <Let a={a + 1} id={a}>\n    - {a}\n    - {id}\n  </Let>\n</Let>', '- 2\n- 1'],
    ['<Let user={data.user}><a b="{user.name}">{user.name}</a></Let>', '<a b="Bo">Bo</a>'],
    ['<Let when={data.on} user={data.absent}>{user.name}</Let>.', '.'],
    ['<Let user={await data.later(data.user)}>{user.name}</Let>', 'Bo'],
    ['{data.tags.map((tag) => <Let size={tag.length}>{tag}: {size}</Let>)}', 'red: 3\nblue: 4'],
    ['{data.name && <Each items={data.tags} as="tag">{tag}</Each>}', 'red\nblue'],
    ['export const Let = ({ x, children }) => [x, ":", children]\n\n<Let x="a" b-c="d">text</Let>', 'a:text'],
  ])('%j', expectClean);

  test('its names end with it, must be names, and print or fail', async () => {
    expect((await errorOf(meta('<Let a={1}>x</Let>{a}'))).code).toBe('unknown-name');
    expect((await errorOf(meta('<Let class="a">x</Let>'))).problem).toMatch(/`class` cannot be/);
    expect((await errorOf(meta('<Let a={data.absent}>{a}</Let>'))).code).toBe('missing-value');
  });

  test('in TSX its child is a function', () => {
    expect(P.renderSync(<P.Let total={3}>{({ total }) => total * 2}</P.Let>)).toBe('6');
  });
});

describe('warnings', () => {
  test('a loop gives one', async () => {
    const { warnings } = await meta('<Each items={data.items} as="item">{item.size} {data.tags}</Each>', {
      strict: false,
    });
    expect(warnings).toHaveLength(2);
  });

  test.each([
    [lines('{/* promptree-ignore */}', 'A {data.tags}', 'B {data.tags}'), [':3:']],
    [lines('A {data.tags} {/* promptree-ignore */}'), []],
    [lines('{/* promptree-ignore */}', '{data.name &&', '', '  `${data.nothing}`}'), []],
    [lines('{/* promptree-ignore-file run-together */}', '', 'A {data.tags}', '<a when={1} />'), [':4:']],
    [lines('{/* promptree-ignore-file */}', '', 'A {data.tags}', '<a when={1} />'), []],
    [lines('Say promptree-ignore.', 'A {data.tags}'), [':2:']],
  ])('promptree-ignore in %j', async (source, places) => {
    expect((await meta(source)).warnings).toEqual(places.map((place) => expect.stringContaining(place)));
  });

  test('promptree-ignore silences no error', async () => {
    expect((await errorOf(meta('{/* promptree-ignore */}\n{`${data.nmae}`}'))).code).toBe('missing-value');
  });

  test('an unknown option of the loaders', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const path = folderWith({ 'a.mdx': 'Hi' });
    const prompt = await P.loadPrompt(path('a.mdx'), { componets: {} });
    expect(await prompt.renderWithMeta()).toMatchObject({
      text: 'Hi',
      warnings: [expect.stringContaining('`components`?')],
    });
    expect(await prompt.render({}, { append: 'Bye' })).toBe('Hi\nBye');
    await P.loadPrompts(path(), { format: 'text' });
    await P.compilePrompt('Hi', { path: 'a.mdx', strict: false });
    expect(warn.mock.calls.map(([text]) => /`(\w+)` has no option `(\w+)`\./.exec(text).slice(1).join())).toEqual([
      'loadPrompt,componets',
      'loadPrompts,format',
      'compilePrompt,strict',
    ]);
  });
});

describe('backslashes in `text`', () => {
  test.each([
    [P.text`\d+\.\w \bword\b \frac{a}{b} $\{x\}$ \/`, String.raw`\d+\.\w \bword\b \frac{a}{b} $\{x\}$ \/`],
    [P.text`a\tb\\d \` \${x} $\{y} \$\{z\} \"q\" \x41\u0042\u{43} <\/a>`, 'a\tb\\d ` ${x} ${y} ${z} "q" ABC </a>'],
    [P.text`C:\users\name`, 'C:\\users\\name'],
    [P.text.raw`\theta \n \\ ${'v'}`, '\\theta \\n \\\\ v'],
    [P.text(['a\\n']), 'a\\n'],
  ])('%#', (node, expected) => {
    expect(P.renderSync(node)).toBe(expected);
  });

  test('`text.raw` in a loaded script knows its lines', async () => {
    const script = "import { text } from 'promptree';\nexport default () => text.raw`\n  \\theta\n  ${NaN}\n`;";
    const prompt = await P.loadPrompt(folderWith({ 'a.tsx': script })('a.tsx'));
    expect((await errorOf(prompt.render())).line).toBe(4);
    expect(await prompt.render({}, { strict: false, onWarning() {} })).toBe('\\theta\nNaN');
  });
});
// biome-ignore-end lint/suspicious/noTemplateCurlyInString: as above.

describe('a condition', () => {
  test.each([
    ['<Section id="a" when={!data.nmae}>A</Section>', 'data.name', '<a>A</a>'],
    ['<Section id="a" when={data.name && data.pricee}>A</Section>', 'data.price', ''],
    ['{data.nmae && "A"}', 'data.name', ''],
    ['{data.nmae === "Ada" ? "A" : "B"}', 'data.name', 'B'],
    ['{data.nmae || "A"}', 'data.name', 'A'],
    ['<Let d={data}><Section id="a" when={d.onn}>A</Section></Let>', 'd.on', ''],
    ['<Each items={[{ id: 1 }]} as="d"><a id={d.idd} /></Each>', 'd.id', '<a />'],
    ['<List items={data.items.map((item) => item.nmae)} />', 'item.name', ''],
  ])('%s warns of its misspelt path', (source, meant, printed) => expectWarning(source, `\`${meant}\``, printed));

  test.each([
    ['{data.extra && "A"}{data?.nmae && "A"}{data.nmae === undefined && "B"}', 'B'],
    ['{data.tag || data.tags[0]} {data.tag ? data.tag : data.tags[1]}', 'red blue'],
    ['{data.items.filter((item) => item.note).length}', '1'],
    ['<Each items={data.none} when={data.none} empty="None" as="a">{a}</Each>', 'None'],
  ])('%s does not', expectClean);

  test.each(['[]', 'data.none'])('when={%s} holds, with a warning', (list) =>
    expectWarning(`<Section id="a" when={${list}}>A</Section>`, /empty list/, '<a>A</a>'),
  );
});

test.each(['<Each items={data.tags}>{(tag) => { <b>{tag}</b> }}</Each>', '<Let a={1}>{({ a }) => { `${a}` }}</Let>'])(
  'the function in %s is refused',
  (source) => expectRefused(`A${source}`, /returns nothing/, 'A'),
);

test('<br /> in JSX is warned of, and one in prose is only text', async () => {
  const { text, warnings } = await P.renderWithMeta(
    <P.Purpose>
      a<br />b
    </P.Purpose>,
  );
  expect([text.includes('<br />'), warnings]).toEqual([
    true,
    [expect.stringMatching(/^In Purpose: <br \/> prints as a tag/)],
  ]);
  expect((await meta('a<br />b')).warnings).toEqual([]);
});
