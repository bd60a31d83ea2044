import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import fc from 'fast-check';
import * as P from 'promptree';
import { createContext, createElement, useContext, useState } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { prerender } from 'react-dom/static';
import { describe, expect, test, vi } from 'vitest';
import { errorOf, lines, sleep } from '../support/prompts.js';

const wordsOf = (markup) => markup.replace(/<[^>]*>|\s/g, '').replaceAll('&quot;', '"');
const streamed = async (node) => new Response((await prerender(node)).prelude).text();

describe('under react-dom, components give the same content as under render', () => {
  const source = lines(
    '---',
    'schema:',
    '  tone: { type: string, default: warm }',
    '  nick?: string',
    '  on?: boolean',
    '---',
    '<Section id="tone" tags={["style"]}>Be {data.tone}.</Section>',
    '<OneOf>',
    '  {data.nick}',
    '  <Section id="member" when={data.on}>A member.</Section>',
    '  <doc n={1}>A stranger.</doc>',
    '</OneOf>',
    '<Truncate maxTokens={6}>One two three four five six seven eight.</Truncate>',
    '<Section id="extra" priority={1}>Some more words that a budget may take away.</Section>',
    '{new Date(0)} {{ a: 1 }}',
  );

  test('with OneOf, Truncate, defaults, values and every kind of variant', async () => {
    const prompt = await P.compilePrompt(source);
    const optional = (fields) => fc.record(fields, { requiredKeys: [] });
    const data = optional({ tone: fc.constant('brief'), nick: fc.constantFrom('Ada', ''), on: fc.boolean() });
    const variant = optional({
      without: fc.constant(['member']),
      replace: fc.constant({ tone: 'New.' }),
      append: fc.constant(<P.Purpose>End.</P.Purpose>),
      filter: fc.constant(({ tags }) => !tags.includes('style')),
      formatters: fc.constant([[(value) => value instanceof Date, () => 'today']]),
      maxTokens: fc.constant(90),
    });
    const property = fc.property(data, variant, (props, options) => {
      const element = createElement(prompt.with(options), props);
      expect(wordsOf(renderToStaticMarkup(element))).toBe(wordsOf(P.renderSync(element)));
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });

  test('data that fails the schema is an error there too', async () => {
    const Prompt = await P.compilePrompt(source);
    expect((await errorOf(() => renderToStaticMarkup(<Prompt tone={1} />))).code).toBe('invalid-data');
  });

  test("OneOf reads the page's context, waits for async children, and leaves UI to React", async () => {
    const Name = createContext('');
    const Reader = () => useContext(Name);
    const oneOf = (...children) => createElement(P.OneOf, null, ...children);
    expect(renderToStaticMarkup(<Name value="Ada">{oneOf(<Reader />, 'nobody')}</Name>)).toBe('Ada');
    const Later = ({ value }) => sleep(1, value);
    expect(await streamed(oneOf(<Later />, <Later value="second" />, 'third'))).toBe('second');
    const button = <button type="button" onClick={() => {}} style={{ color: 'red' }} children="Go" />;
    expect(renderToStaticMarkup(oneOf(null, button, 'x'))).toBe('<button type="button" style="color:red">Go</button>');
  });

  test('attributes from data put no markup on the page', () => {
    const attributes = { dangerouslySetInnerHTML: { __html: '<script>' }, lang: 'en' };
    expect(renderToStaticMarkup(<P.Section id="a" attributes={attributes} />)).toBe('<a lang="en"></a>');
  });
});

describe('what the server cannot run names its cause', () => {
  test('a hook from a second copy of React, or after an await', async ({ onTestFinished }) => {
    const error = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => error.mockRestore());
    const file = createRequire(import.meta.url)
      .resolve('react')
      .replace('index.js', 'cjs/react.production.js');
    const second = {};
    new Function('exports', readFileSync(file, 'utf8'))(second);
    const Foreign = () => second.useState('a')[0];
    const Late = async () => {
      await sleep(1);
      return useState('a')[0];
    };
    for (const Component of [Foreign, Late]) {
      expect(await errorOf(P.render(<Component />))).toMatchObject({
        problem: '`useState` comes from a second copy of React, or was called after an `await`.',
        components: [Component.name],
      });
    }
    const Other = ({ user }) => user.username;
    expect((await errorOf(P.render(<Other user={null} />))).problem).toMatch(/^Cannot read/);
  });

  test('a client reference, as a component or as a value', async () => {
    // As React's server runtime makes one: a function that throws, behind a proxy that refuses other fields.
    const target = Object.assign(() => expect.unreachable(), { $$typeof: Symbol.for('react.client.reference') });
    const Client = new Proxy(target, {
      get: (_, key) =>
        /^(\$\$typeof|name|displayName|defaultProps)$/.test(String(key)) ? target[key] : expect.unreachable(),
    });
    for (const child of [<Client />, Client]) {
      const error = await errorOf(P.render(<P.Purpose>{child}</P.Purpose>, { without: ['a'] }));
      expect(error).toMatchObject({ code: 'unsupported', problem: expect.stringContaining("'use client'") });
    }
  });
});
