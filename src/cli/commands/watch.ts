import type { Command } from './command';
import { optionSpecs, type InlineOptions } from '../../stages/project/options';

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
    return (await import('../print/run-in-terminal')).runInTerminal({ ...flags, ...entry });
  },
};
