import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { parseYaml } from '../../src/compile/parse-yaml.js';
import { readYamlQuickly } from '../../src/compile/read-yaml-quickly.js';
import { Source } from '../../src/compile/source.js';
import { parseData } from '../../src/node/files/read-data.js';

test('the quick reader gives the value and the warnings of `parseYaml`', () => {
  const typed = fc.constantFrom('1.10', '007', '0x1F', '~', '', 'True', 'a #1', '#fff', 'b # c', '[1, {a: b}]', '*x');
  const value = fc.letrec((tie) => ({
    value: fc.oneof(fc.string(), fc.double(), fc.array(tie('value'), { maxLength: 3 })),
  })).value;
  const property = fc.property(fc.array(typed), value, (scalars, data) => {
    const text = `x: &x [2]\n${scalars.map((one, index) => `k${index}: ${one}\n`).join('')}${stringify({ data })}`;
    const { value, warnings } = parseYaml(new Source('a', text), 'invalid-data');
    expect(readYamlQuickly(new Source('a', text))).toEqual({ value, warnings });
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test.each([
  ['a: !!str 1', { a: '1' }],
  ['a: &a {b: 1}\nc: {<<: *a}', { a: { b: 1 }, c: { b: 1 } }],
  ['a: [\n  1\n]', { a: [1] }],
  ['%YAML 1.1\n---\na: yes', { a: true }],
  ['# nothing', {}],
])('%j is still read', async (text, data) => {
  expect(await parseData('d.yaml', text)).toEqual(data);
});

test.each([
  ['a: &co says: hi', /^d\.yaml:1:/],
  ['a: &a [*a]', /refers to itself/],
  ['a: 1\n---\nb: 2', /^d\.yaml:2:1: A second YAML document/],
])('%j is still refused', async (text, message) => {
  await expect(parseData('d.yaml', text)).rejects.toThrow(message);
});

test.each(['b: c: d', 'a: again'])('in a large file, %j is reported at its line', async (fault) => {
  const text = `a: ${'x'.repeat(2 ** 20)}\n\n${fault}\n`;
  await expect(parseData('d.yaml', text)).rejects.toMatchObject({ code: 'invalid-data', file: 'd.yaml', line: 3 });
});
