import { readFileSync, readdirSync, realpathSync } from 'node:fs';
import { isFile, isFolder, statOf } from '../../../base/paths';
import { digest } from '../settings/digest';

function attempt(look: () => string): string {
  try {
    return look();
  } catch {
    return '';
  }
}

const LOOKS = {
  file: (file: string) => String(isFile(file)),
  folder: (folder: string) => String(isFolder(folder)),
  list: (folder: string) => attempt(() => readdirSync(folder).sort().join('/')),
  real: (file: string) => attempt(() => realpathSync.native(file)),
  text(file: string) {
    // Installed files are many and large, and nobody saves them twice within a tick of the clock.
    if (!/[\\/]node_modules[\\/]/.test(file)) return attempt(() => digest(readFileSync(file, 'latin1')));
    const stats = statOf(file);
    return stats ? [stats.size, stats.mtimeMs, stats.ctimeMs].join() : '';
  },
};

export type Question = `${keyof typeof LOOKS}:${string}`;
/** All that a compiler asked of the disk, with the answers. While they hold, so does what it emitted. */
export type Observations = Record<Question, string>;

/** The disk at one moment: each question is asked once. */
export class Moment {
  readonly #answers = new Map<Question, string>();

  answer(question: Question): string {
    let answer = this.#answers.get(question);
    if (answer === undefined) {
      const colon = question.indexOf(':');
      answer = LOOKS[question.slice(0, colon) as keyof typeof LOOKS](question.slice(colon + 1));
      this.#answers.set(question, answer);
    }
    return answer;
  }

  agreesWith(observations: Observations): boolean {
    return Object.entries(observations).every(([question, answer]) => this.answer(question as Question) === answer);
  }
}
