import { describe, expect, test } from 'vitest';
import { cli } from '../support/cli.js';
import { folderWith, lines } from '../support/prompts.js';

const FOLDER = 'mes modèles #1';
const CLEAN = {
  'promptree.config.json': `{\n  "prompts": ["${FOLDER}"]\n}\n`,
  [`${FOLDER}/café.mdx`]: lines(
    '---',
    'schema:',
    '  text: string',
    '---',
    "import Part from './_é b.mdx'",
    '',
    '<Part /> {data.id} {data.day}',
    '{data.text}',
    '',
  ),
  [`${FOLDER}/_é b.mdx`]: 'Voilà\n',
  [`${FOLDER}/d é.yaml`]: lines('id: 12345678901234567890', 'day: 2026-01-02', 'text: |-', '  é', '  ü', ''),
  [`${FOLDER}/café.ptest`]: lines(
    'test_cases:',
    '  - name: é',
    '    variables: { id: 0012, day: 2026-01-02, text: "é\\nü" }',
    '    assertions:',
    '      - contains: |-',
    '          Voilà 0012 2026-01-02',
    '          é',
    '',
  ),
};

function saved(encode, only = /./) {
  const cwd = folderWith(
    Object.fromEntries(Object.entries(CLEAN).map(([name, text]) => [name, only.test(name) ? encode(text) : text])),
  )();
  return [cli(['render', 'café', '--data', `${FOLDER}/d é.yaml`], { cwd }), cli(['test'], { cwd })];
}

test.each([
  ['UTF-8', (text) => text],
  ['a byte-order mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
])('files in %s give the same result', (_, encode) => {
  const [rendered, tested] = saved(encode);
  expect(rendered).toEqual({ status: 0, stderr: '', stdout: 'Voilà 12345678901234567890 2026-01-02\né\nü\n' });
  expect(tested.stdout).toContain('1 passed, 0 failed');
});

describe('Windows-1252 is named, with the file and the line', () => {
  test.each([
    [/_é b/, 0, '_é b.mdx:1:5'],
    [/yaml/, 0, 'd é.yaml:4:3'],
    [/ptest/, 1, 'café.ptest:2:11'],
    [/config/, 0, 'promptree.config.json:2:23'],
  ])('in %s', (only, command, place) => {
    const { status, stdout, stderr } = saved((text) => Buffer.from(text, 'latin1'), only)[command];
    expect(status).toBe(1);
    expect(stdout + stderr).toContain(
      `${place}: The file is not valid UTF-8 or UTF-16 text; it may be in Windows-1252`,
    );
  });
});
