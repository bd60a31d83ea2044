import {
  Background,
  Data,
  Instruction,
  Instructions,
  Prompt,
  Purpose,
  renderSync,
  Section,
  UserInput,
} from 'promptree';
import { describe, expect, test } from 'vitest';
import { errorOf, lines } from '../../support/prompts.js';

describe('tags in JavaScript', () => {
  test.each([
    [
      <>
        <br />
        <link>u</link>
        <title>t</title>
        <camelCase />
      </>,
      '<br />\n<link>u</link>\n<title>t</title>\n<camelCase />',
    ],
    [<a>{null}</a>, '<a></a>'],
    [
      <a>
        <b>x</b>
      </a>,
      '<a>\n  <b>x</b>\n</a>',
    ],
    [
      <a>
        one
        <b />
        two
      </a>,
      '<a>\n  one\n  <b />\n  two\n</a>',
    ],
    [
      <a>
        one <b />
        two
      </a>,
      '<a>one <b />two</a>',
    ],
    [
      <a>
        one
        <b /> two
      </a>,
      '<a>one<b /> two</a>',
    ],
    [
      <a>
        (<b />)
      </a>,
      '<a>(<b />)</a>',
    ],
    [
      <a>
        <b />。
      </a>,
      '<a><b />。</a>',
    ],
    [
      <>
        <b /># Heading
      </>,
      '<b />\n# Heading',
    ],
    [
      <>
        {'x\n'}
        <b />
        {'\ny'}
      </>,
      'x\n<b />\ny',
    ],
    [
      <a>
        see <b>{'1\n2'}</b>.
      </a>,
      '<a>\n  see <b>\n1\n2\n  </b>.\n</a>',
    ],
    [
      <a z="1" y={2} x={null} on off={false} day={new Date(0)} ids={[1]} />,
      '<a z="1" y="2" on="true" off="false" day="1970-01-01T00:00:00.000Z" ids="[1]" />',
    ],
  ])('case %#', (element, want) => {
    expect(renderSync(element)).toBe(want);
  });

  test('indent is a number or a string', () => {
    const tree = (
      <a>
        <b>
          <c />
        </b>
      </a>
    );
    expect(renderSync(tree, { indent: 1 })).toBe('<a>\n <b>\n  <c />\n </b>\n</a>');
    expect(renderSync(tree, { indent: '\t' })).toBe('<a>\n\t<b>\n\t\t<c />\n\t</b>\n</a>');
  });

  test('a built-in component with no content prints nothing, except UserInput', () => {
    expect(
      renderSync(
        <>
          <Purpose />
          <Background>
            <Data>{''}</Data>
          </Background>
          <Instructions instructions={[]} />
          <UserInput />
        </>,
      ),
    ).toBe('<user-input></user-input>');
  });

  test('`when` switches a section off, even when it is undefined', () => {
    expect(
      renderSync(
        <>
          <Purpose when={undefined}>a</Purpose>
          <Purpose when={0}>b</Purpose>
          <Purpose when="yes">c</Purpose>
        </>,
      ),
    ).toBe('<purpose>c</purpose>');
  });
});

describe('formats', () => {
  const tree = (
    <Prompt>
      Intro
      <Section id="web-search">
        <Instructions instructions={['a\nb']}>
          <Instruction>c</Instruction>
        </Instructions>
        <note>n</note>
      </Section>
      <Section id="end" title="The end" attributes={{ by: 'x' }}>
        z
      </Section>
    </Prompt>
  );

  test.each([
    [
      'xml',
      [
        'Intro',
        '<web-search>',
        '  <instructions>',
        '    <instruction>',
        'a',
        'b',
        '    </instruction>',
        '    <instruction>c</instruction>',
        '  </instructions>',
        '  <note>n</note>',
        '</web-search>',
        '<end by="x">z</end>',
      ],
    ],
    [
      'markdown',
      [
        'Intro',
        '',
        '## Web Search',
        '',
        '### Instructions',
        '',
        '- a',
        '  b',
        '- c',
        '',
        '<note>n</note>',
        '',
        '## The end',
        '',
        'by: x',
        'z',
      ],
    ],
    ['text', ['Intro', '', '- a', '  b', '- c', '', '<note>n</note>', '', 'by: x', 'z']],
    [
      'banner',
      [
        'Intro',
        '',
        '==== Web Search ====',
        '==== Instructions ====',
        '- a',
        '  b',
        '- c',
        '==== End of Instructions ====',
        '',
        '<note>n</note>',
        '==== End of Web Search ====',
        '',
        '==== The end ====',
        'by: x',
        'z',
        '==== End of The end ====',
      ],
    ],
  ])('%s', (format, want) => {
    expect(renderSync(tree, { format })).toBe(lines(...want));
  });

  test('headings stop at six', () => {
    const deep = [1, 2, 3, 4, 5, 6].reduceRight((inner, n) => <Section id={`s${n}`}>{inner}</Section>, 'x');
    expect(
      renderSync(deep, { format: 'markdown' })
        .match(/#+/g)
        .map((run) => run.length),
    ).toEqual([2, 3, 4, 5, 6, 6]);
  });

  test('a title stays on one line, and gives a valid tag', () => {
    const section = <Section title={"2026: GitHub's\nplan"}>x</Section>;
    expect(renderSync(section, { format: 'markdown' })).toBe("## 2026: GitHub's plan\n\nx");
    expect(renderSync(section)).toBe('<_2026-githubs-plan>x</_2026-githubs-plan>');
  });

  test('a default title is an attribute in xml alone; a given one is the heading too', () => {
    expect(renderSync(<Data>x</Data>, { format: 'markdown' })).toBe('## Data\n\nx');
    expect(renderSync(<Data title="Orders">x</Data>, { format: 'markdown' })).toBe('## Orders\n\nx');
    expect(renderSync(<Data title="Orders">x</Data>)).toBe('<data title="Orders">x</data>');
  });

  test.each([
    [{ format: 'md' }, /xml, markdown/],
    [{ maxToken: 1 }, /maxTokens/],
    [{ indent: -1 }, /indent/],
    [{ without: 'a' }, /array/],
  ])('%j is refused', async (options, pattern) => {
    const error = await errorOf(() => renderSync('x', options));
    expect(error.code).toBe('invalid-option');
    expect(error.message).toMatch(pattern);
  });
});
