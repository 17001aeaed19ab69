import path from 'node:path';
import { isDeclaration, isJavaScript, isTestOrStory, isTypeScript } from '../../base/file-kinds';
import { isStylesheet } from '../../base/imported-files';
import { ancestors, relativeTo } from '../../base/paths';
import { fileState } from '../inputs/states';
import type { LastBuild } from './last-build';

/** What editors and the system leave beside a file. */
const SCRATCH = /(^(\.#|#|\.DS_Store$|\.goutputstream|4913$)|(~|\.sw[a-px]|\.tmp(\..*)?|\.crswap|___jb_\w+___)$)/;

export const isCode = (file: string): boolean => isTypeScript(file) || isDeclaration(file) || isJavaScript(file);

/** A failed build may have stopped before it named the file at fault, which may be any of these. */
export const isSuspect = (file: string): boolean => isCode(file) || isStylesheet(file);

/** Judges files that the last build did not read or try. Hooks and plugins write such files, and must not cause a loop. */
export class Bystanders {
  /** The content for which each file last started a build. A report that is written anew each time is new only once. */
  readonly #acted = new Map<string, string | undefined>();

  constructor(private readonly root: string) {}

  /** Call it when the user has changed an input. */
  forget(): void {
    this.#acted.clear();
  }

  /** Whether a file that is new, or else edited, calls for a build. */
  callsForBuild(file: string, isNew: boolean, last: LastBuild): boolean {
    if (SCRATCH.test(path.basename(file))) return false;
    const contentCounts = last.watchFiles.matches(file) || (last.failed && isSuspect(file));
    if (!contentCounts && !(isNew && this.#isWanted(file, last))) return false;
    const content = contentCounts ? fileState(file)?.content : undefined;
    if (this.#acted.has(file) && this.#acted.get(file) === content) return false;
    this.#acted.set(file, content);
    return true;
  }

  #isWanted(file: string, { failed, listed, anyFileCounts }: LastBuild): boolean {
    const folder = path.dirname(file);
    if (failed && (folder !== this.root || file.endsWith('.json'))) return true;
    if (isDeclaration(file) || (isCode(file) && !isTestOrStory(relativeTo(this.root, file)))) return true;
    return (anyFileCounts || isStylesheet(file)) && ancestors(folder).some((one) => listed.has(one));
  }
}
