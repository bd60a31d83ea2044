import { describe, expect, test } from 'vitest';
import { checkScript } from '../../../src/tools/check/check-script.js';
import { cli, projectWith } from '../../support/cli.js';
import { covered, findingsIn } from '../../support/findings.js';

const ofCache = (text, findings) =>
  findings.filter(({ code }) => code.includes('cache')).map((finding) => covered(text, finding));
const inMdx = async (text, path) => {
  const findings = await findingsIn(text, path);
  expect(findings.filter(({ code }) => code === 'syntax')).toEqual([]);
  return ofCache(text, findings);
};
const marked = (body, head = '') => `${head}\n\n<System cache>\n${body}\n{data.rules}\n</System>\n<User>Hi</User>`;

describe('a clock or a random value', () => {
  test.each([
    [marked('{new Date().toISOString()}'), 'new Date()'],
    [marked('{`At ${Date.now()}`}'), 'Date.now()'],
    [marked('{crypto.randomUUID().slice(0, 8)}'), 'crypto.randomUUID()'],
    [marked('{id()}', "import { randomUUID as id } from 'node:crypto'"), 'id()'],
    [marked("{new Date().toLocaleDateString('en', { hour: 'numeric' })}"), 'new Date()'],
    [marked("{new Date().toLocaleString('en', { timeZone: 'UTC' })}"), 'new Date()'],
    [marked("{new Intl.DateTimeFormat('en', { minute: 'numeric' }).format(new Date())}"), 'new Date()'],
    [
      marked('{time.format()}', "export const time = Intl.DateTimeFormat('en', { timeStyle: 'short' })"),
      'time.format()',
    ],
    [marked('<a at={Date.now()}>A</a>'), 'Date.now()'],
    [marked('<Json value={{ at: new Date() }} />'), 'new Date()'],
    [marked('<Section id="a" when={Math.random() < 0.5}>A</Section>'), 'Math.random()'],
    [marked('{data.list.toSorted(() => Math.random() - 0.5).join()}'), 'Math.random()'],
    [marked('{now()}', 'export const now = () => new Date().toISOString()'), 'new Date()'],
    [marked('<Now /><Now />', 'export function Now() { const t = Date.now(); return <a>{t}</a> }'), 'Date.now()'],
    [marked('{now}', 'export const Now = () => Date.now()\nexport const now = <Now />'), 'Date.now()'],
    [marked('<At time={Date.now()} />', 'export const At = ({ time }) => <a>{time}</a>'), 'Date.now()'],
    ['<Let t={Date.now()}><System cache>{t}</System></Let>', 'Date.now()'],
    ['<System>{Date.now()}</System>\n<Messages messages={data.log} cache />', 'Date.now()'],
    ['export const Box = (props) => <System {...props} />\n\n<Box cache>{Date.now()}</Box>', 'Date.now()'],
    [`${marked('A')}\n<Tool name="a" description={\`At \${Date.now()}\`} />`, 'Date.now()'],
  ])('is found in %j', async (text, call) => {
    expect(await inMdx(text)).toEqual([call]);
  });

  test.each([
    '<System cache>{data.rules}</System>\n<User>{Date.now()}</User>',
    '<System><Section id="a" cache>{data.rules}</Section>{Date.now()}</System>',
    '<System cache={false}>{Date.now()}</System>',
    '<a cache>{Date.now()}</a>',
    '<Let t={Date.now()}><System cache>{data.rules}</System><User>{t}</User></Let>',
    '{data.a ? <System>{Date.now()}</System> : <System cache>{data.rules}</System>}',
    '<OneOf><System when={data.a}>{Date.now()}</System><System cache>{data.rules}</System></OneOf>',
    'export const Box = ({ cache, children }) => <System cache={cache}>{children}</System>\n\n<Box>{Date.now()}</Box>',
    'export const Page = ({ children }) => <><System cache>{data.rules}</System>{children}</>\n\n<Page>{Date.now()}</Page>',
    marked('{new Date(data.when).toISOString()} {data.Date.now()}'),
    marked('`{Date.now()}` and Date.now()'),
    marked('{started}', 'export const started = Date.now()'),
    marked('{started}', 'export const now = () => Date.now()\nexport const started = now()'),
    marked('{new Date().toDateString()} {new Date().toISOString().slice(0, 10)} {new Date().getFullYear()}'),
    marked("{Date.now() > data.deadline ? 'late' : 'early'} {data.now ?? Date.now()}"),
    marked(
      "{new Intl.DateTimeFormat('en', { dateStyle: 'full' }).format(new Date())} {Intl.DateTimeFormat().format()}",
    ),
    marked("{new Date().toLocaleString('en', month)}", "export const month = { month: 'long', year: 'numeric' }"),
    marked("{new Intl.DateTimeFormat('en', { timeStyle: 'short' }).format(data.when)}"),
    marked('{data.list.map((Date) => Date.now())}'),
    marked('{data.list.map((item) => <a key={Math.random()}>{item}</a>)}'),
    marked('<Tools tools={{ now: { execute: () => Date.now() } }} />'),
    marked('{await data.load({ requestId: crypto.randomUUID() })}'),
    marked('<A />', "export function A() { const t = Date.now(); console.log(t); return 'A' }"),
    marked('{both.name}', "export const both = { name: 'A', now: () => Date.now() }"),
    marked('<A />{a}', 'export const A = () => <><A /><A /></>\nexport const a = b.c, b = a.c'),
    marked('{/* promptree-ignore */}\n{Date.now()}'),
  ])('is no alarm in %j', async (text) => {
    expect(await inMdx(text)).toEqual([]);
  });
});

describe('a short prefix', () => {
  const short = '<System cache>Be brief.</System>\n<User>{data.q}</User>';

  test.each([
    short,
    '<System><Purpose cache="1h">A</Purpose>{data.rules}</System>',
    "export const rules = 'A'\nexport const B = () => <b>B</b>\n\n<System cache>{rules}<B /></System>",
  ])('is found in %j', async (text) => {
    expect(await inMdx(text)).toEqual(['cache']);
  });

  test.each([
    `<System cache>${'Answer from the help articles. '.repeat(80)}</System>`,
    '<System cache>{data.rules}</System>',
    "<System cache>{'a'.repeat(9000)}</System>",
    '<System cache><Rules /></System>',
    '<User cache><Image src="https://example.com/a.png" /></User>',
    '<System>A</System><Messages messages={data.log} cache />',
    '<Section id="a" cache>A</Section>',
    `${short}\n<Tools tools={data.tools} />`,
    `${short}\n<OutputFormat schema={data.schema} />`,
    `${short}\n<Other />`,
    `${short}\n{props.children}`,
    `export default ({ children }) => <>{data.rules}{children}</>\n\n${short}`,
    `{/* promptree-ignore */}\n${short}`,
  ])('is no alarm in %j', async (text) => {
    expect(await inMdx(text)).toEqual([]);
  });

  test('is no alarm in a partial, or in a file that another prompt imports', async () => {
    expect(await inMdx(short, '/prompts/_part.mdx')).toEqual([]);
    const whole = "import Part from './part.mdx'\n\n<System>{data.rules}</System>\n<Part />";
    const cwd = projectWith({ 'prompts/part.mdx': short, 'prompts/alone.mdx': short, 'prompts/whole.mdx': whole })();
    const { findings } = JSON.parse(cli(['check', '--json', '--no-types'], { cwd }).stdout);
    expect(findings).toMatchObject([{ code: 'short-cache-prefix', file: expect.stringContaining('alone.mdx') }]);
  });
});

test('standard MDX has both warnings, at their own lines', () => {
  const cwd = projectWith({
    'promptree.config.json': '{ "mdx": "mdx.mjs" }',
    'mdx.mjs': 'export default {};',
    'prompts/a.mdx': '<System cache>\n  A\n\n  {Date.now()}\n</System>',
    'prompts/b.mdx': 'A\n\n<System cache>B</System>',
  })();
  const { findings } = JSON.parse(cli(['check', '--json', '--no-types'], { cwd }).stdout);
  expect(findings.map(({ code, line }) => `${code} ${line}`)).toEqual([
    'unstable-cache-prefix 4',
    'short-cache-prefix 3',
  ]);
});

test.each([
  [
    'export default ({ a }: P) => { const t: number = Date.now(); return <System cache>{t}{a}</System>; };',
    'Date.now()',
  ],
  ['export const ask = (a) => render([<System>{new Date()}</System>, <User cache>{a}</User>]);', 'new Date()'],
  ['export default () => <System cache>Be brief.</System>;', 'cache'],
  ['const t = Date.now();\nexport default ({ a }) => <System cache>{t}{a}</System>;'],
  ['export default ({ a }) => { const t = Date.now(); return <><System cache>{a}</System><User>{t}</User></>; };'],
  ['export default ({ a }) => { if (a) return <User>{Date.now()}</User>; return <System cache>{a}</System>; };'],
  ['export default ({ a }) => { let t = "A"; t += a; return <System cache>{t}</System>; };'],
  ['export default ({ a }) => { const all = []; all.push(a); return <System cache>{all}</System>; };'],
  ['export default ({ a = "A" }) => <System cache>{a}</System>;'],
  ['export default ({ children }) => <><System cache>A</System>{children}</>;'],
  ['const A = ({ a = rules }) => <System cache>{a}</System>;\nexport default () => <A />;'],
  ['export const Rules = () => <System cache>Be brief.</System>;'],
])('in TSX, %j', (body, ...expected) => {
  const text = `import { render, System, User } from 'promptree';\n${body}`;
  expect(ofCache(text, checkScript('/a.tsx', text).findings)).toEqual(expected);
});
