import type { OptionSpec } from '../options/spec';

export interface Invocation<Flags> {
  /** The flags that were given, checked, under their own camelCase names. */
  flags: Flags;
  positionals: string[];
  /** With `forwardsUnknown`: every argument that is not one of the command's own flags, as typed. */
  forwarded: string[];
}

/** What a file in commands/ exports as `command`. It imports its heavy parts inside `run`, to keep `--help` quick. */
export interface Command<Flags = Record<string, unknown>> {
  /** The positional arguments, as in `<name>` or `[paths]`. Without it, there may be none. */
  usage?: string;
  flags: Readonly<Record<string, OptionSpec>>;
  /** Command lines, without `tsx-pack`. */
  examples: readonly string[];
  forwardsUnknown?: true;
  /** Resolves to the exit code. A thrown error is printed, and exits with 1. */
  run(invocation: Invocation<Flags>): Promise<number>;
}
