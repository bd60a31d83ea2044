import { build } from 'esbuild';
import * as P from 'promptree';
import { defineComponent } from 'promptree/primitives';
import { describe, expect, test, vi } from 'vitest';
import { root } from '../support/cli.js';
import { errorOf, folderWith, lines } from '../support/prompts.js';

const words = (text) => text.match(/\S+/g)?.length ?? 0;

describe('a variant that is used as a component', () => {
  const base = P.compilePrompt('<Section id="doc">{data.x}</Section>\n<Section id="more" priority={1}>a b c</Section>');

  test('keeps its escape, format and indent, which end with it', async () => {
    const Safe = (await base).with({ escape: 'all', without: ['more'] });
    expect(P.renderSync([<Safe x="<b>" />, <a>{'<b>'}</a>], { escape: 'boundary' })).toBe(
      '<doc>&lt;b&gt;</doc>\n<a><b></a>',
    );
    const Plain = (await base).with({ format: 'markdown', without: ['more'] });
    expect(P.renderSync([<Plain x="y" />, <P.Purpose>z</P.Purpose>])).toBe('## Doc\n\ny\n\n<purpose>z</purpose>');
    const Flat = (await base).with({ indent: 0, without: ['more'] });
    expect(P.renderSync(<Flat x={<b />} />)).toBe('<doc>\n<b />\n</doc>');
  });

  test('keeps them in its messages, its sections and the prose that it is given', async () => {
    const source = '<User><Section id="doc">{data.x} {props.children}</Section></User>';
    const Safe = (await P.compilePrompt(source)).with({ escape: 'all' });
    const outer = await P.compilePrompt('<Safe x="<b>">a & b</Safe>', { components: { Safe } });
    const { messages, sections } = await outer.renderWithMeta();
    expect([messages[0].content, sections.doc]).toEqual(['<doc>&lt;b&gt; a & b</doc>', '&lt;b&gt; a & b']);
  });

  test('keeps its budget, inside that of the render', async () => {
    const Small = (await base).with({ maxTokens: 2, tokenizer: words });
    const prompt = [<Small x="y" />, <P.Section id="rest" priority={0} children="d e f" />];
    expect(await P.renderWithMeta(prompt)).toMatchObject({
      text: '<doc>y</doc>\n<rest>d e f</rest>',
      dropped: ['more'],
    });
    expect(await P.render(prompt, { maxTokens: 3, tokenizer: words })).toBe('<doc>y</doc>');
    expect(await P.renderMessages(<Small x="y" />)).toEqual([{ role: 'user', content: '<doc>y</doc>' }]);
    expect(await errorOf(P.render(<Small x="one two three" />))).toMatchObject({ code: 'over-budget', line: 1 });
  });

  test('leaves a Raw around it in force, unless it has a guard of its own', async () => {
    const raw = (Variant) => P.renderSync(P.Raw({ children: <Variant x="</doc>" /> }), { without: ['more'] });
    expect(raw((await base).with({ indent: 0 }))).toBe('<doc></doc></doc>');
    expect(raw((await base).with({ escape: 'all' }))).toBe('<doc>&lt;/doc&gt;</doc>');
  });
});

describe('an id in a variant that this render does not have', () => {
  const Legal = ({ on }) => on && <P.Section id="legal">No advice.</P.Section>;

  test("is a warning where the user's code might make it", async () => {
    const at = folderWith({
      'make.js': 'export const make = () => null',
      'a.mdx': "import { make } from './make.js'\n\n<Purpose>a</Purpose>\n{make()}",
    });
    const prompts = [
      await P.compilePrompt('<Purpose>a</Purpose><Legal />', { components: { Legal } }),
      await P.loadPrompt(at('a.mdx')),
      P.definePrompt({ name: 'a' }, () => <P.Purpose>a</P.Purpose>),
      P.definePrompt({ name: 'a' }, () => [<P.Purpose>a</P.Purpose>, <P.Section when={false} children={<Legal />} />]),
    ];
    for (const prompt of prompts) {
      expect((await prompt.renderWithMeta({}, { without: ['purpos'] })).warnings).toEqual([
        expect.stringContaining('no section with the id `purpos`. Fix: Did you mean `purpose`?'),
      ]);
    }
  });

  test('is known if a component declares it, and else an error', async () => {
    const Declared = defineComponent({ name: 'Legal', sections: ['legal'] }, (props) => Legal(props));
    expect((await P.renderWithMeta(<Declared />, { without: ['legal'] })).warnings).toEqual([]);
    expect((await errorOf(P.render(<Declared />, { without: ['lgeal'] }))).code).toBe('unknown-section');
    const documents = await P.compilePrompt('<Documents documents={[]} />');
    expect((await documents.renderWithMeta({}, { without: ['document'] })).warnings).toEqual([]);
  });

  test('gives the same answer in a minified build', async () => {
    const contents = lines(
      "import { Examples, Section, renderWithMeta } from './dist/core.js';",
      "import { createElement as h } from 'react';",
      "const ID = 'legal';",
      'const Legal = ({ on }) => on && h(Section, { id: ID });',
      'const off = h(Section, { when: false }, h(Examples));',
      "export const own = await renderWithMeta(h(Legal), { without: ['legal'] });",
      "export const builtIn = await renderWithMeta(off, { without: ['example'] });",
    );
    const outfile = folderWith()('out.mjs');
    await build({
      stdin: { contents, resolveDir: root },
      bundle: true,
      minify: true,
      format: 'esm',
      outfile,
      tsconfigRaw: {},
    });
    const { own, builtIn } = await import(outfile);
    expect([own.warnings.length, builtIn.warnings.length]).toEqual([1, 0]);
  });
});

describe('warnings', () => {
  const missing = (name) => P.compilePrompt(`{data.${name}}`);

  test('go to `onWarning`, from every render function', async () => {
    const seen = [];
    const prompt = (await missing('a')).with({ strict: false, onWarning: (warning) => seen.push(warning) });
    const { warnings } = await prompt.renderWithMeta();
    await Promise.all([prompt.render(), prompt.renderMessages(), prompt.renderSync()]);
    expect(seen).toEqual(Array(4).fill(warnings[0]));
  });

  test('are written to the console once if nothing returns them, outside production', async ({ onTestFinished }) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => [warn.mockRestore(), vi.unstubAllEnvs()]);
    await (await missing('returned')).renderWithMeta({}, { strict: false });
    for (let n = 0; n < 2; n++) await (await missing('twice')).render({}, { strict: false });
    vi.stubEnv('NODE_ENV', 'production');
    await (await missing('live')).render({}, { strict: false });
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/^promptree: .*:1:2: `data.twice`/)]]);
  });
});
