import { ChatHistory, renderSync } from 'promptree';
import { createElement } from 'react';
import { expect, test } from 'vitest';
import * as builtIns from '../../components/index.js';
import { definitionOf } from '../../src/engine/react/define-component.js';

const object = { a: 1 };
const messages = [{ role: 'user', content: 'Hi' }];

/** The props that each component needs before it prints anything. */
const NEEDS = {
  ChatHistory: { messages },
  Messages: { messages },
  Message: { role: 'user', children: 'a' },
  Dialog: { query: 'a' },
  Each: { items: [1, 2], children: (item) => item },
  Documents: { documents: ['a'] },
  Table: { rows: [object] },
  Fields: { value: object },
  Json: { value: object },
  Yaml: { value: object },
  Schema: { value: { type: 'string' } },
  Separator: {},
  Link: { href: '/a' },
  Truncate: { maxTokens: 5, children: 'a '.repeat(50) },
  Image: { src: 'https://example.com/a.png' },
  Attachment: { src: 'https://example.com/a.pdf' },
  ToolCall: { id: 'a', name: 'a' },
  ToolResult: { id: 'a', name: 'a', children: 'a' },
};

const fields = 'user assistant name description title source id key text content input output'.split(' ');
const records = fields.map((field) => ({
  name: 'a',
  content: 'a',
  key: 'a',
  input: 'a',
  output: 'a',
  [field]: object,
}));
const VALUES = [object, [object], () => object, ...records, ...records.map((record) => [record])];

test.each(Object.keys(builtIns))('no prop of %s prints as [object Object]', (name) => {
  const component = builtIns[name];
  const outputs = [];
  for (const prop of ['id', ...Object.keys(definitionOf(component).props ?? {})])
    for (const value of [undefined, ...VALUES])
      for (const make of [createElement, (type, props) => type(props)])
        for (const format of ['xml', 'markdown']) {
          try {
            const element = make(component, { ...(NEEDS[name] ?? { children: 'a' }), ...(value && { [prop]: value }) });
            outputs.push(`${prop}: ${renderSync(element, { format, strict: false, onWarning() {} })}`);
          } catch (error) {
            if (value === undefined) throw error;
          }
        }
  expect(outputs.filter((output) => output.includes('[object'))).toEqual([]);
});

test('an object among the names of ChatHistory prints as JSON, as it does in Dialog', () => {
  expect(renderSync(<ChatHistory messages={messages} names={{ user: object }} />)).toContain('{"a":1}: Hi');
});
