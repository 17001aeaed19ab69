import sade from 'sade';
import type { OptionSpec } from '../stages/project/options/specs/spec';
import type { Command } from './commands/command';

/** The flag as it is usually typed: `--no-clean` for a switch that is on by default. */
function flagLabel(name: string, spec: OptionSpec): string {
  const long = spec.flag === 'switch' && spec.default === true ? `--[no-]${name}` : `--${name}`;
  return spec.short ? `-${spec.short}, ${long}` : long;
}

/** Prints the help for one command, or for the tool. */
export function printHelp(summaries: Record<string, string>, chosen?: { name: string; command: Command }): void {
  const program = sade('tsx-pack').describe('The zero-config CLI for TypeScript libraries.');
  if (!chosen) {
    for (const example of ['create my-lib', 'build', 'build --format cjs,esm,umd', 'watch', 'check']) {
      program.example(example);
    }
    for (const [name, summary] of Object.entries(summaries)) program.command(name, summary);
    return program.help();
  }
  const { name, command } = chosen;
  program.command([name, command.usage].filter(Boolean).join(' '), summaries[name]);
  for (const [option, spec] of Object.entries(command.flags)) {
    if (!spec.flag) continue;
    const aliases = spec.aliases?.length ? ` (also --${spec.aliases.join(', --')})` : '';
    program.option(flagLabel(option, spec), spec.help + aliases, spec.default);
  }
  for (const example of command.examples) program.example(example);
  program.help(name);
}
