import type { InlineOptions } from '../../stages/project/options';
import { validateOptions } from '../../stages/project/options/validate';
import { WatchLoop } from './loop';
import type { WatchEvent, Watcher } from './types';

export type { WatchEvent, Watcher } from './types';

/** Builds, and builds again on each change, until it is closed. It prints nothing: `listener` gets each outcome. */
export async function watch(options: InlineOptions = {}, listener?: (event: WatchEvent) => void): Promise<Watcher> {
  const loop = new WatchLoop(validateOptions(options, 'watch()', { inline: true }), (event) => {
    try {
      listener?.(event);
    } catch (error) {
      // As with any emitter, it is the caller's uncaught exception, and no failure of the build.
      process.nextTick(() => {
        throw error;
      });
    }
  });
  return { close: () => loop.close() };
}
