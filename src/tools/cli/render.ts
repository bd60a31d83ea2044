import { type Command, Option } from 'commander';
import type { PromptError } from '../../model/errors/prompt-error.js';
import { parseJsonLine, readData } from '../../node/files/read-data.js';
import { readLines } from '../../node/files/read-lines.js';
import type { Host } from '../../node/load/module-graph.js';
import { REQUESTS, requestJson } from '../../providers/by-name.js';
import { toOpenAIChat } from '../../providers/openai-chat/write-request.js';
import type { Rendered } from '../../providers/writing/api-rules.js';
import { SERVERS } from '../../providers/writing/servers.js';
import { harmless, writeLine } from '../terminal/output.js';
import { messageOf } from '../terminal/report.js';
import { dataFlag, openPrompt, type RenderFlags, withRenderFlags } from './flags.js';
import { printingWarnings } from './print-warnings.js';
import { setValues } from './set-values.js';

interface Flags extends RenderFlags {
  data?: string;
  messages?: boolean;
  provider?: string;
  jsonl?: boolean;
}

type Render = (data: Record<string, unknown>) => Promise<string | object>;

/** Adds `promptree render`. */
export function addRender(program: Command, host: Host): void {
  const provider = new Option('--provider <name>', "print the fields of this provider's request, as JSON");
  const servers = SERVERS.flatMap(({ ids, needsSdk }) => (needsSdk ? [] : ids[0]!));
  withRenderFlags(program.command('render'))
    .description('print a prompt, rendered with its data')
    .addOption(dataFlag())
    .option('--messages', 'print chat messages, as JSON')
    .addOption(provider.choices(['openai', ...Object.keys(REQUESTS), ...servers]).conflicts('messages'))
    .option('--jsonl', 'read one JSON object a line, from --data or standard input, and print one for each')
    .action(async (file: string, flags: Flags) => {
      const render = await renderer(host, file, flags);
      if (flags.jsonl) return renderLines(flags.data ?? '-', render);
      const output = await render(flags.data === undefined ? {} : await readData(flags.data));
      await writeLine(typeof output === 'string' ? output : requestJson(output));
    });
}

async function renderer(host: Host, file: string, flags: Flags): Promise<Render> {
  const { prompt, options: given } = await openPrompt(host, file, flags);
  const options = printingWarnings(given);
  const toRequest = flags.provider && builderFor(flags.provider);
  return async (read) => {
    const data = setValues(read, flags.set ?? [], prompt);
    if (toRequest) return toRequest(await prompt.renderWithMeta(data, options));
    return flags.messages ? prompt.renderMessages(data, options) : prompt.render(data, options);
  };
}

/** The builder for the name of an API, or of a server that speaks Chat Completions. */
function builderFor(provider: string): (result: Rendered) => object {
  const api = provider === 'openai' ? 'openai-chat' : provider;
  return REQUESTS[api as keyof typeof REQUESTS] ?? ((result) => toOpenAIChat(result, { provider }));
}

/** A bad line gives a line too, so that the output stays in step with the data. */
async function renderLines(path: string, render: Render): Promise<void> {
  const name = path === '-' ? 'standard input' : path;
  for await (const { number, read } of readLines(path, name)) {
    let record: object;
    try {
      const text = read();
      if (text.trim() === '') continue;
      const output = await render(parseJsonLine(name, text));
      record = typeof output === 'string' ? { text: output } : Array.isArray(output) ? { messages: output } : output;
    } catch (error) {
      const { file, problem, fix } = error as PromptError;
      const message = file === name ? `${problem} ${fix}` : messageOf(error);
      process.stderr.write(`${name}:${number}: ${harmless(message)}\n`);
      process.exitCode = 1;
      record = { error: problem ?? message, line: number };
    }
    await writeLine(requestJson(record, 0));
  }
}
