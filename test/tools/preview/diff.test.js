import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compare } from '../../../src/tools/preview/compare.js';
import { cli } from '../../support/cli.js';
import { folderWith, lines } from '../../support/prompts.js';

const characters = (text) => text.length;

describe('compare', () => {
  test('marks the end of the common prefix, and what changed in a line', () => {
    expect(compare('a\nthe cat sat', 'a\nthe cow sat', characters)).toEqual({
      prefix: { line: 2, column: 6, tokens: 7, of: 13 },
      lines: [
        { kind: 'same', text: 'a', number: 1 },
        { kind: 'removed', text: 'the cat sat', number: 2, changed: [5, 7] },
        { kind: 'added', text: 'the cow sat', number: 2, changed: [5, 7], prefixEnd: 5 },
      ],
    });
  });

  test('does not split a character', () => {
    expect(compare('a😀', 'a😁', characters).prefix.tokens).toBe(1);
  });

  test('gives a diff of texts with nothing in common, however long', () => {
    const [first, second] = ['a', 'b'].map((name) =>
      Array.from({ length: 20_000 }, (_, index) => name + index).join('\n'),
    );
    expect(compare(first, second).lines).toHaveLength(40_000);
  });

  test('holds both texts, and one mark at their first difference', () => {
    const text = fc
      .array(fc.constantFrom('a', 'b', '\n', '\n', 'c\nc\nc\nc\nc\n'), { maxLength: 12 })
      .map((bits) => bits.join(''));
    const property = fc.property(text, text, text, text, (start, one, other, end) => {
      const [first, second] = [start + one + end, start + other + end];
      const { lines: diff, prefix } = compare(first, second, characters);
      if (first === second) return void expect(diff).toEqual([]);
      const after = second.split('\n');
      const whole = (without) =>
        diff
          .filter(({ kind }) => kind !== without)
          .flatMap(({ hidden, number, text }) => (hidden ? after.slice(number - 1, number - 1 + hidden) : text))
          .join('\n');
      expect([whole('added'), whole('removed')]).toEqual([first, second]);
      expect(first.slice(0, prefix.tokens)).toBe(second.slice(0, prefix.tokens));
      expect(first[prefix.tokens]).not.toBe(second[prefix.tokens]);
      expect(diff.filter((line) => 'prefixEnd' in line)).toMatchObject([
        { number: prefix.line, prefixEnd: prefix.column - 1 },
      ]);
    });
    fc.assert(property, { seed: 7, numRuns: 2000 });
  });
});

describe('promptree diff', () => {
  const diff = (...args) => {
    const cwd = folderWith({
      'p.mdx': '---\nschema:\n  who: string\n---\n1\n2\n3\n4\n5\nHello {data.who}.\nBye.',
      'a.yaml': 'who: Ann',
      'b.json': '{"who": "Al\\u001b[2J"}',
      'bad.yaml': 'who: 3',
    })();
    return cli(['diff', 'p.mdx', ...args], { cwd });
  };

  test('prints the changes, with no control characters, and where the prefix ends', () => {
    const { status, stdout } = diff('--data', 'a.yaml', '--data', 'b.json', '--tokenizer', 'o200k_base');
    expect(status).toBe(0);
    expect(stdout).toBe(
      lines(
        '--- a.yaml',
        '+++ b.json',
        '@@ 2 unchanged lines @@',
        '  3',
        '  4',
        '  5',
        '- Hello Ann.',
        '+ Hello Al\\x1b[2J.',
        '         ^ the common prefix ends here',
        '  Bye.',
        '',
        'The common prefix ends at line 6, column 8: 12 of 19 tokens (63%) can be cached.',
        '',
      ),
    );
  });

  test('says why the cache misses, and counts only what a mark caches', () => {
    const cwd = folderWith({
      'p.mdx':
        '<System cache>\n  Help {data.who}.\n</System>\n<User>{data.ask}</User>\n<Tools tools={data.tools} print={false} />',
      'a.yaml': '{ who: Ann, ask: Hi, tools: [{ name: a }] }',
      'who.yaml': '{ who: Bo, ask: Hi, tools: [{ name: a }] }',
      'ask.yaml': '{ who: Ann, ask: Bye, tools: [{ name: a }] }',
      'tools.yaml': '{ who: Ann, ask: Hi, tools: [{ name: b }] }',
    })();
    const against = (other) => cli(['diff', 'p.mdx', '--data', 'a.yaml', '--data', other], { cwd }).stdout;
    expect(against('who.yaml')).toMatch(/cache misses because the system message.*at p\.mdx:2\..*: 0 of \d+ tokens/s);
    expect(against('ask.yaml')).not.toContain('misses');
    expect(against('ask.yaml')).toMatch(/: about [1-9]\d* of/);
    expect(against('tools.yaml')).toMatch(/^The prompt cache misses because the tool `a`.*texts are the same: 0 of/s);
  });

  test('compares the texts of a prompt that makes no valid messages', () => {
    const prompt = '<System>{data.who}<Image src="https://example.com/a.png" /></System>';
    const cwd = folderWith({ 'p.mdx': prompt, 'a.yaml': 'who: Ann', 'b.yaml': 'who: Bo' })();
    const { status, stdout } = cli(['diff', 'p.mdx', '--data', 'a.yaml', '--data', 'b.yaml'], { cwd });
    expect({ status, stdout }).toEqual({ status: 0, stdout: expect.stringMatching(/^\+ .*Bo/m) });
  });

  test('says when the renders are the same', () => {
    expect(diff('--data', 'a.yaml', '--data', 'a.yaml').stdout).toMatch(
      /^The two renders are the same: all of about \d+ tokens/,
    );
  });

  test('asks for two sets of data', () => {
    expect(diff('--data', 'a.yaml')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--data a.yaml --data b.yaml'),
    });
  });

  test('names the data that does not render', () => {
    const { status, stderr } = diff('--data', 'a.yaml', '--data', 'bad.yaml');
    expect(status).toBe(1);
    expect(stderr).toMatch(/^With bad\.yaml: p\.mdx:1:1: .*data\.who: expected string/s);
  });
});
