import type { Options } from '../../stages/project/options';
import { colorsFor } from '../../base/colors';
import { formatError } from '../../base/format-error';
import { printSummary } from './summary';
import type { WatchEvent } from '../../engine/watch/types';

const CLEAR_SCREEN = '\x1b[2J\x1b[3J\x1b[H';
const MOST_NAMED = 3;

/** Editors' problem matchers find the start and the end of a build by these lines: see docs/watch.md. */
function status(text: string): void {
  console.log(`${colorsFor(process.stdout).dim(`[${new Date().toTimeString().slice(0, 8)}]`)} ${text}`);
}

function because(changed: readonly string[]): string {
  const more = changed.length > MOST_NAMED ? ` and ${changed.length - MOST_NAMED} more` : '';
  return changed.length > 0 ? `: ${changed.slice(0, MOST_NAMED).join(', ')}${more} changed` : '';
}

export function printEvent(event: WatchEvent, options: Options, cwd: string): void {
  if (event.type === 'failure' || event.type === 'hookFailure') console.error(formatError(event.error, cwd));
  if (options.silent) return;
  switch (event.type) {
    case 'start':
      if (process.stdout.isTTY && process.env.TERM !== 'dumb' && !options.verbose) process.stdout.write(CLEAR_SCREEN);
      return status(`Building${because(event.changed)}`);
    case 'waiting':
      return status('Waiting for another build of this project');
    case 'development':
      return status(`Development files are ready after ${event.duration} ms`);
    case 'success':
      printSummary(event.result, options);
      return status('Watching for changes');
    case 'failure':
      return status(`Watching for changes. ${colorsFor(process.stdout).red('The build failed.')}`);
  }
}
