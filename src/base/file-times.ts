import type { Stats } from 'node:fs';

/** File times come from a clock that ticks every 1 to 16 ms, so a file can be dated that long before it was written. */
const TICK_MS = 20;
/** Some file systems count whole seconds, and FAT counts every other one. */
const COARSE_TICK_MS = 2000;

/**
 * Whether a file may have been written at or after `time`, a value of `Date.now()`. In doubt, it was.
 * This goes by the change time, which no tool can set: a copy may keep its original's modification time.
 */
export function changedSince({ ctimeMs }: Pick<Stats, 'ctimeMs'>, time: number): boolean {
  return ctimeMs + (ctimeMs % 1000 === 0 ? COARSE_TICK_MS : TICK_MS) >= time;
}
