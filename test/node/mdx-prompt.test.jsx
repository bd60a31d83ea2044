import * as theirs from 'mdx-prompt';
import * as ours from 'promptree';
import { Html, renderHtml } from 'promptree/html';
import { renderToStaticMarkup } from 'react-dom/server';
import { describe, expect, test } from 'vitest';
import { folderWith, lines } from '../support/prompts.js';

const brief = (P) => (
  <P.Prompt>
    <P.Purpose>Sort the mail.</P.Purpose>
    <P.Background>It arrives daily.</P.Background>
    <P.Instructions instructions={['Be brief', 'Be kind']}>
      <P.Instruction>Be quick</P.Instruction>
      <P.Instruction dangerouslySetInnerHTML={{ __html: 'Be exact' }} />
    </P.Instructions>
    <P.InputFormat>One letter</P.InputFormat>
    <P.Tools>
      <P.Tool>search</P.Tool>
    </P.Tools>
    <P.Examples examples={['one']}>
      <P.Example>two</P.Example>
    </P.Examples>
    <P.Variables>
      <P.UserInput>Hello</P.UserInput>
      <company>
        <id>7</id>
      </company>
    </P.Variables>
    <P.OutputFormat title="Reply" format="in JSON">
      Answer
    </P.OutputFormat>
  </P.Prompt>
);

const file = lines(
  '<Prompt>',
  '  <Purpose>Sort the mail.</Purpose>',
  '  <Instructions instructions={data.rules}>',
  '    <Instruction>Be quick</Instruction>',
  '  </Instructions>',
  '  <Variables>',
  '    <Company company={data.company} />',
  '    <today kind="date" n={1}>{data.today}</today>',
  '    <UserInput>{data.message}{data.absent}</UserInput>',
  '  </Variables>',
  '</Prompt>',
);
const data = { rules: ['Be brief'], company: { id: 7 }, today: 'Monday', message: 'Hello' };
const components = {
  Company: ({ company }) => (
    <company>
      <id>{company.id}</id>
    </company>
  ),
};

describe('in place of mdx-prompt', () => {
  test('has all 20 of its exports', () => {
    expect(Object.keys(theirs)).toHaveLength(20);
    expect(Object.keys(ours)).toEqual(expect.arrayContaining(Object.keys(theirs)));
  });

  test('renderMDX gives the same lines', async () => {
    expect(await ours.renderMDX(brief(ours))).toBe((await theirs.renderMDX(brief(theirs))).trimEnd());
  });

  test('renderMDXPromptFile gives the same lines', async () => {
    const options = { filePath: folderWith({ 'a.mdx': file })('a.mdx'), data, components };
    expect(await ours.renderMDXPromptFile(options)).toBe((await theirs.renderMDXPromptFile(options)).trimEnd());
  });

  test('the structure components give the same markup under react-dom', () => {
    const markup = (P) => ours.prettyPrompt(renderToStaticMarkup(brief(P)));
    expect(markup(ours)).toBe(markup(theirs));
    expect(renderToStaticMarkup(<ours.Data when={false}>x</ours.Data>)).toBe('');
  });

  test('the element from compileMDXPromptFile renders under react-dom, and under renderMDX', async () => {
    const path = folderWith({ 'a.mdx': file })('a.mdx');
    const element = await ours.compileMDXPromptFile(path, data, components);
    const want = await theirs.renderMDX(await theirs.compileMDXPromptFile(path, data, components));
    expect(ours.prettyPrompt(renderToStaticMarkup(element))).toBe(want);
    expect(await ours.renderMDX(element)).toBe(want.trimEnd());
  });

  test.each(['<a-b><c-d>x &lt; y &amp; z</c-d></a-b>', 'text', '<ul><li>a</li></ul>'])(
    'prettyPrompt(%j) is the same',
    (html) => {
      expect(ours.prettyPrompt(html)).toBe(theirs.prettyPrompt(html));
    },
  );

  test('htmlComponents act the same on text', () => {
    for (const [name, component] of Object.entries(theirs.htmlComponents)) {
      expect(ours.htmlComponents[name]({ children: 'x' })).toBe(component({ children: 'x' }));
    }
  });
});

describe('promptree/html', () => {
  const Menu = () => (
    <nav className="menu">
      <ul>
        <li>A & B</li>
      </ul>
    </nav>
  );
  const markup = lines('<nav class="menu">', '  <ul>', '    <li>A &#x26; B</li>', '  </ul>', '</nav>');

  test('prints a UI component as HTML, alone or inside a prompt', () => {
    expect(renderHtml(<Menu />)).toBe(markup);
    expect(
      ours.renderSync(
        <page>
          <Html>
            <Menu />
          </Html>
        </page>,
      ),
    ).toBe(`<page>\n${markup}\n</page>`);
  });
});
