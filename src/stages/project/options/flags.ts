import sade from 'sade';
import { UserError } from '../../../base/errors';
import { flagValue } from './flag-values';
import { toList, type OptionSpec } from './specs/spec';
import { respell } from './spellings';

/** What a command takes. */
export interface Grammar {
  /** The positional arguments, as in `[paths]`. Without it, there may be none. A command says itself which it lacks. */
  usage?: string;
  flags: Readonly<Record<string, OptionSpec>>;
  forwardsUnknown?: true;
}

export interface Invocation<Flags> {
  /** The flags that were given, checked, under their own camelCase names. */
  flags: Flags;
  positionals: string[];
  /** With `forwardsUnknown`: every argument that is not one of the command's own flags, as typed. */
  forwarded: string[];
}

type Flags = Record<string, unknown>;
type Parsed = { _: string[] } & Record<string, string | string[] | undefined>;

/** A command that sade knows, and the way to run a command line of it. */
export type Declared<Result> = (args: readonly string[]) => Result;

/** Declares a command to sade, which parses its command lines and calls `action`. */
export function declareCommand<Result>(
  program: sade.Sade,
  name: string,
  { usage, flags: all, forwardsUnknown }: Grammar,
  action: (invocation: Invocation<Flags>) => Result,
): Declared<Result> {
  const specs = Object.fromEntries(Object.entries(all).filter(([, spec]) => spec.flag));
  program.command(usage ? `${name} ${usage}` : name);
  for (const [option, spec] of Object.entries(specs)) program.option(`--${option}`, spec.help);

  // sade gives one argument for each name in `usage`, and then the flags, with any further words as `_`.
  program.action((...given: unknown[]) => {
    const parsed = given.pop() as Parsed;
    const words = [...given.filter((word) => typeof word === 'string'), ...parsed._];
    if (!usage && words[0] !== undefined) {
      throw new UserError(words[0], 'this command takes flags only.', '--help lists them.');
    }
    const typed = Object.entries(specs).filter(([option]) => parsed[option] !== undefined);
    const flags = Object.fromEntries(
      typed.map(([option, spec]) => [option, flagValue(option, toList(parsed[option]), spec)]),
    );
    return action({ flags, positionals: forwardsUnknown ? [] : words, forwarded: forwardsUnknown ? words : [] });
  });

  return (args) => {
    const { flags, rest } = respell(args, specs, Boolean(forwardsUnknown));
    // As strings, values stay as typed: `--name 007` is not 7.
    return program.parse(['', '', name, ...flags, '--', ...rest], { string: Object.keys(specs) }) as Result;
  };
}

/** Reads a command line without running it. */
export function parseFlags(args: readonly string[], grammar: Grammar): Invocation<Flags> {
  return declareCommand(sade('tsx-pack'), 'command', grammar, (invocation) => invocation)(args);
}
