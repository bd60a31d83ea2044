// Stock MDX is the oracle for the dialect's scanner: in any MDX that it accepts, both must evaluate the same expressions and
// call the same components with the same props. docs/language.md lists the differences, and each has a test here.
import { evaluate } from '@mdx-js/mdx';
import fc from 'fast-check';
import { compilePrompt } from 'promptree';
import { createElement } from 'react';
import * as runtime from 'react/jsx-runtime';
import { renderToStaticMarkup } from 'react-dom/server';
import { describe, expect, test } from 'vitest';

const DECLARED = `export const logging = (name) => ({ log, children, ...props }) => (log?.(name + JSON.stringify(props)), children)
export function _Box(props) { return logging('_Box')(props) }
export const Élan = (props) => logging('Élan')(props)
export const ui = { box: (props) => logging('ui.box')(props), Card: logging('ui.Card') }

`;

/** What a route evaluates and calls, in a fixed order; or the error that it throws. */
async function observe(run, source) {
  const seen = [];
  const log = (entry) => void seen.push(String(entry));
  const logging =
    (name) =>
    ({ log: _, children, ...props }) => {
      log(name + JSON.stringify(props));
      return children;
    };
  await run(source, {
    log,
    components: { Box: logging('Box'), kit: { Row: logging('kit.Row') }, Code: logging('Code') },
  });
  return seen.sort();
}

const routes = {
  stock: async (source, props) => renderToStaticMarkup(createElement((await evaluate(source, runtime)).default, props)),
  dialect: async (source, props) => (await compilePrompt(source)).render(props, { onWarning() {} }),
  standard: async (source, props) => (await compilePrompt(source, { mdx: {} })).render(props, { onWarning() {} }),
};

const oneOf = (...values) => fc.constantFrom(...values);
const many = (item, separator, maxLength = 3) =>
  fc.array(item, { minLength: 1, maxLength }).map((all) => all.join(separator));
const joined = (write, ...parts) => fc.tuple(...parts).map((values) => write(...values));

/** Each § becomes a number of its own. */
const hole = oneOf(
  '{props.log(§)}',
  '{ props.log("§ } {") }',
  '{props.log(`§ ${"}"}`)}',
  '{/* } */ props.log(§)}',
  '{props.log(/§[}]/.source)}',
  '{true && <Box n={§} />}',
  '{[1, 2].map((n) => <Élan log={props.log} key={n} n={§ + n}>{props.log(§)}</Élan>)}',
  '{false ? props.log(§) : props.log(§ < 1)}',
  '{/* {props.log(§)} <Box /> */}',
);
const name = oneOf('Box', 'kit.Row', '_Box', 'Élan', 'ui.box', 'ui.Card', 'doc', 'my-tag', '');
const attribute = oneOf(
  ' open',
  ' b="x > y"',
  " c='&amp; \"'",
  ' d={§}',
  ' e={props.log(§) ?? "/>"}',
  ' {...{ f: § }}',
  ' g = "§"',
  ' data-h="`"',
);
const opening = joined(
  (tag, attributes) =>
    tag ? [tag, `${tag}${/[A-Z.É]/.test(tag) ? ' log={props.log}' : ''}${attributes.join('')}`] : ['', ''],
  name,
  fc.uniqueArray(attribute, { maxLength: 3 }),
);
const inert = oneOf('{props.log(§)}', '<Box n={§} />', '</Box>', '{', '<');
const words = oneOf(
  'word',
  'a < b',
  'x > y',
  '}',
  "it's",
  '"q"',
  '&amp;',
  '&#123;props.log(§)}',
  '\\{props.log(§)}',
  '\\<Box />',
  'a\\\\b',
  '\\`',
  'import',
  'a_b',
  '~',
  '1.',
);
const indented = (text, first, rest) => first + text.replaceAll('\n', `\n${rest}`);

const { blocks } = fc.letrec((tie) => ({
  inline: fc.oneof(
    { maxDepth: 3 },
    words,
    hole,
    joined((code, ticks) => `${ticks}${code}${ticks}`, inert, oneOf('`', '``')),
    joined((text, mark) => `${mark}${text}${mark}`, tie('line'), oneOf('*', '**', '_')),
    joined((text) => `[${text}](/to)`, tie('line')),
    joined(([tag, head], text) => `<${head}>${text}</${tag}>`, opening, tie('line')),
    joined(([tag, head]) => (tag ? `<${head} />` : '<></>'), opening),
  ),
  line: many(tie('inline'), ' '),
  block: fc.oneof(
    { maxDepth: 3 },
    many(tie('line'), '\n', 2).map((text) => `So ${text}`),
    hole,
    oneOf('***', '{[\n  props.log(§),\n  props.log(§),\n]}', '<Box\n  n={§}\n/>'),
    tie('line').map((text) => `## ${text}`),
    joined(
      (code, mark, info) => `${mark}${info}\n${code}\n${mark}`,
      many(inert, '\n\n'),
      oneOf('```', '````', '~~~'),
      oneOf('', 'js', 'js {1}'),
    ),
    tie('blocks').map((text) =>
      /^(\{\[|\s*<Box)$/m.test(text.replace(/^[-\d. ]+/gm, '')) ? text : indented(text, '> ', '> '),
    ),
    joined((text, marker) => indented(text, marker, ' '.repeat(marker.length)), tie('blocks'), oneOf('- ', '1. ')),
    joined(
      ([tag, head], text, indent) => `<${head}>\n${indented(text, indent, indent)}\n</${tag}>`,
      opening,
      tie('blocks'),
      oneOf('', '  ', '    '),
    ),
  ),
  blocks: many(tie('block'), '\n\n'),
}));

const documents = blocks.map((text) => {
  let count = 0;
  return DECLARED + text.replaceAll('§', () => ++count);
});

test('both routes evaluate and call what stock MDX does', { timeout: 600_000 }, async () => {
  const numRuns = Number(process.env.FUZZ_RUNS ?? 100);
  let entries = 0;
  const agrees = fc.asyncProperty(documents, async (source) => {
    const expected = await observe(routes.stock, source).catch(
      (error) => fc.pre(!error.reason) ?? Promise.reject(error),
    );
    entries += expected.length;
    expect(await observe(routes.dialect, source)).toEqual(expected);
    expect(await observe(routes.standard, source)).toEqual(expected);
  });
  await fc.assert(agrees, { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns, maxSkipsPerRun: 1 });
  expect(entries).toBeGreaterThan(numRuns * 2);
});

describe('the dialect keeps as tags', () => {
  test.each([
    ['text', 'export const _rules = "a"\n\n<_rules>{_rules}</_rules>', '<_rules>a</_rules>'],
    ['data', 'export const app = { name: "a" }\n\n<app.name>{app.name}</app.name>', '<app.name>a</app.name>'],
    ['a name with no capital', 'export const 规则 = () => "a"\n\n<规则>{规则()}</规则>', '<规则>a</规则>'],
    ['a name with no partner', 'export const _Box = () => "a"\n\nin <_Box> tags', 'in <_Box> tags'],
  ])('%s', async (_, source, text) => expect(await routes.dialect(source)).toBe(text));
});

test('in the dialect, `props.components` changes nothing that printed without it', async () => {
  const components = { Bold: () => 'given', Button: () => 'given', Chart: 'script' };
  expect(await routes.dialect('<Bold>a</Bold> in a <Button>', { components })).toBe('**a** in a <Button>');
  await expect(routes.dialect('<Chart />', { components })).rejects.toMatchObject({ code: 'unknown-component' });
});

test.each([
  ['a built-in component is not taken from the props', '<Code>a</Code>', ['Code{}'], []],
  ['a name that is neither capitalised nor declared is a tag', '<kit.row />', 'throws', []],
  ['a notation is prose', '<Box n="a">{1,3}</Box>{/a/}', 'throws', ['Box{"n":"a"}']],
  ["a link's address is not code", '[a]({props.log(1)})', [], ['1']],
  ["an image's text is not code", '![{props.log(1)}](a)', [], ['1']],
  ["a link's definition is not code", '[a]: /b "{props.log(1)}"', [], ['1']],
  ['a code span ends on its line', '`a\n{props.log(1)}`', [], ['1']],
  ['a fence does not end with its list item', '- ```\n  a\n\n<Box />', ['Box{}'], []],
  ['a backslash does not escape a backslash', '\\\\{props.log(1)}', ['1'], []],
  ['a hole in a quote ends on its line', '> {[\n> props.log(1)]}', ['1'], []],
  [
    'a statement needs no blank line before it',
    'a\nexport const b = 1\n\n{props.log(typeof b)}',
    ['undefined'],
    ['number'],
  ],
  ['`when` holds children back', '<Box when={0}>{props.log(1)}</Box>', ['1', 'Box{"when":0}'], ['Box{"when":0}']],
])('in the dialect, unlike stock MDX, %s', async (_, source, stock, dialect) => {
  expect(await observe(routes.stock, source).catch(() => 'throws')).toEqual(stock);
  expect(await observe(routes.dialect, source).catch(() => 'throws')).toEqual(dialect);
});
