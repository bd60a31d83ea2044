// Generated templates must print what each language's JavaScript engine prints, apart from blank lines.
import { Dotprompt } from 'dotprompt';
import fc from 'fast-check';
import Handlebars from 'handlebars';
import { Liquid } from 'liquidjs';
import Mustache from 'mustache';
import nunjucks from 'nunjucks';
import { compilePrompt } from 'promptree';
import { expect, test } from 'vitest';
import * as builtIns from '../../../components/index.js';
import { convertTemplate } from '../../../src/tools/convert/templates/convert-template.js';

const components = new Set(Object.keys(builtIns));
const settings = { seed: Number(process.env.FUZZ_SEED ?? 24), numRuns: Number(process.env.FUZZ_RUNS ?? 100) };
const one = (...values) => fc.constantFrom(...values);
const join = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part))).map((all) => all.join(''));
const withoutBlankLines = (text) => text.split('\n').filter((line) => line.trim());

const TEXT = fc.oneof(
  one('\n', '\n', '\n\n', '\n  ', ' ', '  ', '\t', 'word', 'Two words.', ', '),
  one(
    '\n- ',
    '\n> ',
    '\n1. ',
    '\n# ',
    '| ',
    '\n```\n',
    '\n```js\n',
    '`',
    '~~~',
    '<!-- ',
    ' -->',
    '\n---\n',
    '$',
    '\\ ',
  ),
  one('<a>', '</a>', '<b id="', '">', '<Rules>', '</Rules>', '<Let>', '</Each>', '<User />', '&amp;', '<', '\n// a'),
  one('{ x } ', '{"a": 1} ', '{data.name} ', '\nimport a from "b"\n', '\nexport const a = 1\n', '{/* a */} '),
);
const word = one('Ada', 'two words', '', 'a & b', '{x}', 'a|b\nc', 0, 7);
const DATA = fc.record(
  {
    name: word,
    on: one(true, false, null, 0, 1, '', 'x', [], [0]),
    count: one(0, 1, 3),
    user: fc.record({ name: word }, { requiredKeys: [] }),
    tags: fc.array(one('a', 'b', 'c d'), { maxLength: 3 }),
    rows: fc.array(fc.record({ name: word, on: fc.boolean() }, { requiredKeys: ['on'] }), { maxLength: 2 }),
  },
  { requiredKeys: ['count', 'user', 'tags'] },
);

/** Templates of text, of `leaves(inLoop)`, and of `blocks(body, loopBody, inLoop)`, up to three deep. */
function templates(leaves, blocks) {
  const body = (depth, inLoop) => {
    const inner = depth > 0 ? blocks(body(depth - 1, inLoop), body(depth - 1, true), inLoop) : [];
    const piece = fc.oneof(TEXT, one('\n', '\n  '), leaves(inLoop), ...(depth > 0 ? [fc.oneof(...inner)] : []));
    return fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.join(''));
  };
  return body(3, false);
}

const tag = (content) => join(one('{% ', '{% ', '{%- ', '\n{% '), content, one(' %}', ' %}\n', ' -%}'));
const jinjaTest = (inLoop) =>
  one(
    'on',
    'not on',
    'tags',
    'count > 1',
    'name == "Ada" or on',
    '"a" in tags',
    'name is defined',
    ...(inLoop ? ['loop.first', 'not loop.last', 'row.on'] : []),
  );
const JINJA = templates(
  (inLoop) =>
    fc.oneof(
      join(
        one('{{ ', '{{- '),
        one(
          'name',
          'user.name',
          'count + 1',
          'tags | join(", ")',
          'tags | length',
          'gone | default("none")',
          'user["name"]',
          'label',
          '"a" if count else "b"',
          ...(inLoop ? ['loop.index', 'row.name', 'loop.revindex0'] : []),
        ),
        one(' }}', ' -}}'),
      ),
      one('{# note #}', '{% raw %}{{ raw }}{% endraw %}'),
      ...(inLoop ? [] : [tag(one('set label = "L" ~ count', 'set label = name'))]),
    ),
  (body, loopBody, inLoop) => [
    join(tag(join('if ', jinjaTest(inLoop))), body, tag('endif')),
    join(tag(join('if ', jinjaTest(inLoop))), body, tag('elif count'), body, tag('else'), body, tag('endif')),
    join(tag('for row in rows'), loopBody, tag('endfor')),
    join(tag('for row in rows'), loopBody, tag('else'), TEXT, tag('endfor')),
  ],
);

const liquidTest = (inLoop) =>
  one(
    'on',
    'tags',
    'tags == empty',
    'name == blank',
    'count > 1 and on',
    'tags contains "a"',
    'name != nil',
    ...(inLoop ? ['forloop.last', 'row.on'] : []),
  );
const LIQUID = templates(
  (inLoop) =>
    fc.oneof(
      join(
        one('{{ ', '{{- '),
        one(
          'name',
          'user.name | upcase',
          'count | plus: 1',
          'tags | join: ", "',
          'tags.size',
          'tags.first',
          'tags | last',
          'name | default: "none" | append: "!"',
          'label',
          'tags[0]',
          ...(inLoop ? ['forloop.index', 'row.name', 'forloop.rindex'] : []),
        ),
        one(' }}', ' -}}'),
      ),
      one('{% comment %}note{% endcomment %}', '{% raw %}{{ raw }}{% endraw %}'),
      ...(inLoop
        ? []
        : [tag('assign label = count | times: 2'), one('{% capture label %}Dear {{ name }}{% endcapture %}')]),
    ),
  (body, loopBody, inLoop) => [
    join(tag(join('unless ', liquidTest(inLoop))), body, tag('endunless')),
    join(tag(join('if ', liquidTest(inLoop))), body, tag('elsif count == 1'), body, tag('else'), body, tag('endif')),
    join(tag('case count'), tag('when 0, 1'), body, tag('else'), body, tag('endcase')),
    join(
      tag(join('for row in rows', one('', ' reversed', ' limit: 1', ' offset: 1'))),
      loopBody,
      tag('else'),
      TEXT,
      tag('endfor'),
    ),
    join(tag('for row in rows'), loopBody, tag('endfor')),
  ],
);

const block = (content) => join(one('{{', '{{', '{{~', '\n{{'), content, one('}}', '}}\n', '~}}'));
const handlebars = (...more) =>
  templates(
    (inLoop) =>
      one(
        '{{name}}',
        '{{{user.name}}}',
        '{{~count~}}',
        '{{! note }}',
        '\\{{raw}} ',
        '{{@root.tags.length}}',
        ...more,
        ...(inLoop ? ['{{@index}}', '{{@key}}', '{{@last}}', '{{this.name}}'] : []),
      ),
    (body, loopBody) => [
      join(block(one('#if on', '#if tags', '#if count')), body, block('/if')),
      join(block('#if on'), body, block('else if name'), body, block('else'), body, block('/if')),
      join(block('#unless on'), body, block('/unless')),
      join(block('#with user'), body, block('/with')),
      join(block('#each @root.rows'), loopBody, block('/each')),
      join(block('#each rows as |row|'), loopBody, '{{row.name}}{{../count}}', block('else'), body, block('/each')),
    ],
  );

const section = (mark, name, body) =>
  join(one('', '\n'), `{{${mark}${name}}}`, one('', '\n'), body, one('', '\n'), `{{/${name}}}`, one('', '\n'));
const MUSTACHE = templates(
  () =>
    one(
      '{{name}}',
      '{{{user.name}}}',
      '{{&count}}',
      '{{! note }}',
      '{{#tags}}{{.}};{{/tags}}',
      '{{#name}}({{name}}){{/name}}',
    ),
  (body) => ['on', 'rows', 'user', 'count'].flatMap((name) => [section('#', name, body), section('^', name, body)]),
);

// Nunjucks takes an empty list for true, so it is given `false` in place of one. Jinja takes both for false.
const asJinja = (data) => ({ ...data, on: data.on?.length === 0 ? false : data.on });
const jinja = new nunjucks.Environment([], { autoescape: false });
const renderJinja = (source, data) =>
  jinja.renderString(source.replaceAll('if tags', 'if tags | length').replace(/\n$/, ''), asJinja(data));

/** The end of a tag that touches the next tag, perhaps once `~` has removed the white space between them. */
const TOUCHING = /\}\}(?=\{\{|\s*\{\{~)|~\}\}(?=\s*\{\{)/g;

const ENGINES = {
  jinja: [JINJA, renderJinja],
  liquid: [LIQUID, (source, data) => new Liquid().parseAndRenderSync(source, data)],
  handlebars: [handlebars(), (source, data) => Handlebars.compile(source, { noEscape: true })(data)],
  mustache: [MUSTACHE, (source, data) => Mustache.render(source, data, {}, { escape: String })],
};

async function converted(source, language) {
  const [{ text, problems }] = await convertTemplate('/prompts/case.txt', source, language, { components });
  expect(problems).toEqual([]);
  return { text, prompt: await compilePrompt(text, { path: '/prompts/case.mdx' }) };
}

test.each(Object.keys(ENGINES))('%s', { timeout: 600_000 }, async (language) => {
  const [sources, render] = ENGINES[language];
  const property = fc.asyncProperty(sources, fc.array(DATA, { minLength: 3, maxLength: 3 }), async (body, samples) => {
    // With `noEscape`, Handlebars adds two numbers that touch, where it should join them.
    const source = language === 'handlebars' ? body.replace(TOUCHING, '$&.') : body;
    const { text, prompt } = await converted(source, language);
    for (const data of samples)
      expect(withoutBlankLines(await prompt.render(data)), text).toEqual(
        withoutBlankLines(String(render(source, data))),
      );
  });
  await fc.assert(property, settings);
});

test('dotprompt', { timeout: 600_000 }, async () => {
  const body = handlebars('{{json @root.tags}}', '{{#ifEquals count 1}}one{{else}}other{{/ifEquals}}');
  const message = join(one('{{role "system"}}\n', '{{role "user"}}', '\n{{role "model"}}\n'), 'Text', body);
  const property = fc.asyncProperty(
    fc.array(message, { minLength: 1, maxLength: 3 }),
    DATA,
    async (messages, input) => {
      const source = `---\nmodel: any\n---\n${messages.join('').replace(TOUCHING, '$&.')}`;
      const { text, prompt } = await converted(source, 'dotprompt');
      const expected = (await new Dotprompt().render(source, { input })).messages;
      expect(
        (await prompt.renderMessages(input)).map(({ role, content }) => [role, withoutBlankLines(content)]),
        text,
      ).toEqual(
        expected.map(({ role, content }) => [role.replace('model', 'assistant'), withoutBlankLines(content[0].text)]),
      );
    },
  );
  await fc.assert(property, settings);
});
