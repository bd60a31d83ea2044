import { createRequire } from 'node:module';
import { PromptError } from '../model/errors/prompt-error.js';

// Bundlers take the other files in this folder directly, and drop those that are not used. Node cannot drop
// anything, and loading them all would take longer than starting it. So the package's `imports` give Node this
// file in their place, which loads each at its first call. They do so under `module-sync`, the condition of a
// runtime whose `require` takes ES modules. Jest claims it even where that is not so, and `promptree-eager` overrides it.

// biome-ignore lint/suspicious/noExplicitAny: it forwards any function's arguments.
type AnyFunction = (...values: any[]) => any;

const require = createRequire(import.meta.url);

function onDemand(load: () => AnyFunction, peer?: string): AnyFunction {
  let loaded: AnyFunction | undefined;
  return (...values) => {
    try {
      loaded ??= load();
    } catch (cause) {
      if ((cause as NodeJS.ErrnoException).code === 'ERR_REQUIRE_ESM') {
        throw new PromptError('unsupported', 'This loads a library on demand, and `require` takes no ES module here.', {
          fix: "Add the export condition 'promptree-eager'. For Jest, see docs/toolchains.md.",
          cause,
        });
      }
      if (!peer || !/MODULE_NOT_FOUND/.test((cause as NodeJS.ErrnoException).code ?? '')) throw cause;
      throw new PromptError('missing-dependency', `This needs ${peer}, which is not installed.`, {
        fix: `Run \`npm install ${peer}\`.`,
        cause,
      });
    }
    return loaded(...values);
  };
}

export const formatHtml: AnyFunction = onDemand(() => require('./rehype.js').formatHtml);
export const toCsvField: AnyFunction = onDemand(() => require('./csv.js').toCsvField);
export const jsonSchemaIssues: AnyFunction = onDemand(() => require('./json-schema.js').jsonSchemaIssues);
export const fromValibot: AnyFunction = onDemand(() => require('./valibot.js').fromValibot);
export const lexMarkdown: AnyFunction = onDemand(() => require('./markdown.js').lexMarkdown);
export const createIndex: AnyFunction = onDemand(() => require('./search.js').createIndex);
export const fromYaml: AnyFunction = onDemand(() => require('./yaml.js').fromYaml);
export const toYaml: AnyFunction = onDemand(() => require('./yaml.js').toYaml);
export const inflate: AnyFunction = onDemand(() => require('./inflate.js').inflate);
export const countO200k: AnyFunction = onDemand(() => require('./o200k.js').countO200k, 'gpt-tokenizer');
export const countCl100k: AnyFunction = onDemand(() => require('./cl100k.js').countCl100k, 'gpt-tokenizer');
export const renderToStaticMarkup: AnyFunction = onDemand(
  () => require('./react-dom.js').renderToStaticMarkup,
  'react-dom',
);
