import { constants } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import type { InlineOptions } from '../../stages/project/options';
import { formatError } from '../../base/format-error';
import { WatchLoop } from '../../engine/watch/loop';
import { GRACE_MS } from '../../engine/hooks/process-tree';
import { printEvent } from './watch';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** npm passes on a Ctrl-C that its child has had from the terminal already. */
const ECHO_MS = 200;

/** Watches until a signal comes, and then ends the process. */
export async function runInTerminal(options: InlineOptions): Promise<never> {
  const cwd = process.cwd();
  const loop: WatchLoop = new WatchLoop(options, (event) => printEvent(event, loop.options, cwd));
  // A plugin's stray error must not end the session, any more than its ordinary ones do.
  process.on('uncaughtException', (error) => console.error(formatError(error, cwd)));

  const code = await new Promise<number>((resolve) => {
    let firstAt: number | undefined;
    for (const signal of SIGNALS) {
      process.on(signal, () => {
        firstAt ??= Date.now();
        if (Date.now() - firstAt > ECHO_MS) loop.hurry();
        resolve(128 + constants.signals[signal]);
      });
    }
    // Whoever read our output has gone.
    for (const stream of [process.stdout, process.stderr]) stream.on('error', () => resolve(1));
  });
  // Neither a plugin that hangs nor a handle that a config left open may keep the process.
  await Promise.race([loop.close(), setTimeout(GRACE_MS + 1000)]);
  process.exit(code);
}
