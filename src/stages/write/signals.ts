import { setImmediate } from 'node:timers/promises';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs synchronous work to its end. A signal that would have killed the process meanwhile does so afterwards. */
export async function uninterrupted(work: () => void): Promise<void> {
  let received: NodeJS.Signals | undefined;
  const note = (signal: NodeJS.Signals): void => void (received ??= signal);
  const unhandled = SIGNALS.filter((signal) => process.listenerCount(signal) === 0);
  for (const signal of unhandled) process.on(signal, note);
  try {
    work();
  } finally {
    // Signals arrive in the event loop's poll phase, and only the second turn is sure to have passed one.
    await setImmediate();
    await setImmediate();
    for (const signal of unhandled) process.off(signal, note);
    if (received) process.kill(process.pid, received);
  }
}
