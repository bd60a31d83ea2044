import { PromptError } from '../../model/errors/prompt-error.js';

function refuse(): never {
  throw new PromptError(
    'unsupported',
    'Prompts cannot be loaded or compiled in this runtime, which has no files and no eval.',
    {
      fix: "Import the .mdx file through promptree's plug-in for your bundler, or run `promptree generate` and import its output. See docs/toolchains.md.",
    },
  );
}

/** What `#loader` is where there are no files and no `eval`: in Workers, edge runtimes and browsers. */
export const loader = { loadFile: refuse, loadFolder: refuse, loadSource: refuse };
