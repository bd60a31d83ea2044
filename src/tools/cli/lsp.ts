import { type Command, Option } from 'commander';
import type { Host } from '../../node/load/module-graph.js';

/** Adds `promptree lsp`. */
export function addLsp(program: Command, host: Host): void {
  program
    .command('lsp')
    .description('run the language server, for an editor to talk to')
    .option('--stdio', 'talk on standard input and output, which is the default')
    // Clients add this, and the protocol's library reads it.
    .addOption(new Option('--clientProcessId <id>').hideHelp())
    .action(async () => {
      const { serveLanguage } = await import('../editor/server.js');
      serveLanguage(host, program.version());
    });
}
