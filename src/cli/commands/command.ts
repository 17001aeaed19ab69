import type { Invocation } from '../../stages/project/options/flags';
import type { Described } from '../print/help';

/** What a file in commands/ exports as `command`. It imports its heavy parts inside `run`, to keep `--help` quick. */
export interface Command<Flags = Record<string, unknown>> extends Described {
  /** Resolves to the exit code. A thrown error is printed, and exits with 1. */
  run(invocation: Invocation<Flags>): Promise<number>;
}
