import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect } from 'vitest';
import { cliPath, root } from '../../support/cli.js';
import { startLanguageServer } from '../../support/language-client.js';

export const SCHEMA = `---
description: Answers a customer.
schema:
  question: string
  tone: { type: string, enum: [warm, formal], default: warm, description: How it should sound. }
  first-name?: string
  orders:
    items:
      properties:
        id: integer
        note?: string
---
`;

export const FILES = {
  'promptree.config.json': '{ "components": "shared/index.ts" }',
  'shared/index.ts': "export * from './signature.js';\nconst Footer = () => 'Bye';\nexport default { Footer };\n",
  'shared/signature.tsx': `import type { SectionProps } from 'promptree';

export interface SignatureProps extends Pick<SectionProps, 'when'> {
  /** Who signs. */
  team: string;
  style?: 'short' | 'long';
}

/** Ends a mail. */
export function Signature({ team }: SignatureProps) {
  return <p>It's from {team}</p>;
}
`,
  'prompts/_note.mdx':
    '---\ndescription: A note.\nschema:\n  topic: { type: string, description: What about. }\n---\n{data.topic}\n',
  'lib/limits.ts':
    "import { base } from './base.js';\n\n/** How long a reply may be. */\nexport const limits = { words: base };\n",
  'lib/base.ts': 'export const base = 50;\n',
};

/** A project and one server in it, for all the tests of a file. `packages` gives the installed package for each name. */
export function useEditor(files = {}, packages = {}, capabilities = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'promptree-editor-')));
  const editor = {
    folder,
    save(name, text) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    },
    labels: async (text) => (await editor.ask('completion', 'prompts/a.mdx', text)).map(({ label }) => label),
    hover: async (text) => (await editor.ask('hover', 'prompts/a.mdx', text))?.contents.value,
    /** Where the definition is, as the file and the rest of the line there. */
    async definition(text) {
      const [{ uri, range }] = await editor.ask('definition', 'prompts/a.mdx', text);
      const name = relative(folder, fileURLToPath(uri));
      const content = name === 'prompts/a.mdx' ? text.replace('‸', '') : readFileSync(fileURLToPath(uri), 'utf8');
      return `${name}: ${content.split(/\r?\n/)[range.start.line].slice(range.start.character)}`;
    },
  };
  beforeAll(async () => {
    const all = { 'package.json': '{"type": "module"}', 'node_modules/.keep': '', ...FILES, ...files };
    for (const [name, text] of Object.entries(all)) editor.save(name, text);
    symlinkSync(root, join(folder, 'node_modules/promptree'));
    for (const [name, installed] of Object.entries({ react: 'react', ...packages }))
      symlinkSync(`${root}node_modules/${installed}`, join(folder, 'node_modules', name));
    Object.assign(editor, await startLanguageServer(cliPath, folder, capabilities));
  }, 60_000);
  afterAll(async () => {
    await editor.stop();
    rmSync(folder, { recursive: true, force: true });
    // The server logs a fault of its own, and answers with nothing.
    expect(editor.heard.filter(([method]) => method === 'window/logMessage')).toEqual([]);
  }, 60_000);
  return editor;
}
