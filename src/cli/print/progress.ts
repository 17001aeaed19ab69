import type { Stage } from '../../engine/build/types';
import { colorsFor } from '../../base/colors';

const LABELS: Record<Stage, string> = {
  waiting: 'Waiting for another build of',
  compiling: 'Compiling',
  bundling: 'Bundling',
  writing: 'Writing',
};
const FRAMES = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const CLEAR_LINE = '\r\x1b[2K';

export interface Progress {
  stage(stage: Stage): void;
  stop(): void;
}

/** A spinner on a terminal, and one plain line elsewhere. */
export function startProgress(name: string): Progress {
  const { stdout } = process;
  if (!stdout.isTTY || process.env.TERM === 'dumb') {
    console.log(`Building ${name}`);
    return { stage: (stage) => void (stage === 'waiting' && console.log(`${LABELS.waiting} ${name}`)), stop() {} };
  }
  const colors = colorsFor(stdout);
  let label = 'Building';
  let frame = 0;
  // The cursor goes back to the start, so that whatever a plugin prints overwrites the line.
  const draw = (): void =>
    void stdout.write(`${CLEAR_LINE}${colors.cyan(FRAMES[frame++ % FRAMES.length])} ${label} ${name}\r`);
  const timer = setInterval(draw, 80).unref();
  return {
    stage(stage) {
      label = LABELS[stage];
      draw();
    },
    stop() {
      clearInterval(timer);
      stdout.write(CLEAR_LINE);
    },
  };
}
