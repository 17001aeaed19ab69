import type { Command } from '../cli/command';
import { optionSpecs, type InlineOptions } from '../options';

export const command: Command<InlineOptions> = {
  usage: '[entries]',
  flags: optionSpecs,
  examples: [
    'watch',
    'watch --format esm --verbose',
    'watch --onSuccess "node dist/server.js"',
    'watch --onFirstSuccess "vite playground" --onFailure "echo broken"',
    'watch --watchFiles "data/*.json"',
  ],
  async run({ flags, positionals }) {
    const entry = positionals.length > 0 && { entry: [flags.entry ?? [], positionals].flat() };
    return (await import('../watch/run-in-terminal')).runInTerminal({ ...flags, ...entry });
  },
};
