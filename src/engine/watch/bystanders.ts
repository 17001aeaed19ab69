import path from 'node:path';
import { isDeclaration, isJavaScript, isTestOrStory, isTypeScript } from '../../base/file-kinds';
import { ancestors, isFile, relativeTo } from '../../base/paths';
import { changedSince, stampOf } from './stamp';
import type { Tree } from './tree';
import type { WatchFiles } from './watch-files';

/** What editors and the system leave beside a file. */
const SCRATCH = /(^(\.#|#|\.DS_Store$|\.goutputstream|4913$)|(~|\.sw[a-px]|\.tmp(\..*)?|\.crswap|___jb_\w+___)$)/;

export const isCode = (file: string): boolean => isTypeScript(file) || isDeclaration(file) || isJavaScript(file);
const isStyle = (file: string): boolean => /\.(p?css|s[ac]ss|less)$/.test(file);

export interface LastBuild {
  startedAt: number;
  failed: boolean;
  /** The folders whose list of files mattered. */
  listed: ReadonlySet<string>;
  /** Whether a new file of any kind may matter there, as with assets. */
  anyFileCounts: boolean;
  extra: WatchFiles;
}

export interface Verdict {
  rebuild: boolean;
  /** An import may now resolve differently. */
  restructured: boolean;
}

/** Judges changes to files that are not inputs. Hooks and plugins write such files too, and must not cause a loop. */
export class Bystanders {
  /** The content for which each file last started a build. */
  readonly #acted = new Map<string, string>();
  /** Deleted files stay known until the user's next change, so that a report written anew each time is new only once. */
  readonly #gone = new Set<string>();

  constructor(
    private readonly root: string,
    private readonly tree: Tree,
  ) {}

  forgetDeleted(): void {
    for (const file of this.#gone) {
      this.tree.files.delete(file);
      this.#acted.delete(file);
    }
    this.#gone.clear();
  }

  judge(file: string, last: LastBuild): Verdict {
    const isNamed = last.extra.matches(file);
    const wasKnown = this.tree.files.has(file);
    const wasGone = this.#gone.has(file);
    if (SCRATCH.test(path.basename(file)) || !(wasKnown || this.tree.covers(file))) {
      return { rebuild: false, restructured: false };
    }
    const resolvable = isCode(file) || file.endsWith('.json');
    if (!isFile(file)) {
      const isDeletion = wasKnown && !wasGone;
      if (isDeletion) this.#gone.add(file);
      if (isNamed) this.#acted.set(file, '');
      return { rebuild: isDeletion && isNamed, restructured: isDeletion && resolvable };
    }
    this.tree.files.add(file);
    this.#gone.delete(file);
    const isNew = !wasKnown && this.#isWanted(file, last);
    // A failed build may have stopped before it named the file at fault.
    const mayMatter = isNamed || (last.failed && (isCode(file) || isStyle(file)));
    const isEdit = mayMatter && this.#wasEdited(file, last.startedAt);
    return { rebuild: isNew || isEdit, restructured: resolvable && (!wasKnown || wasGone) };
  }

  #isWanted(file: string, { failed, listed, anyFileCounts, extra }: LastBuild): boolean {
    if (extra.matches(file)) return true;
    const folder = path.dirname(file);
    if (failed) return folder !== this.root || file.endsWith('.json');
    const fits = anyFileCounts || isDeclaration(file) || (isCode(file) && !isTestOrStory(relativeTo(this.root, file)));
    return fits && ancestors(folder).some((one) => listed.has(one));
  }

  #wasEdited(file: string, since: number): boolean {
    const stamp = stampOf(file, false);
    if (!stamp || !changedSince(stamp, since)) return false;
    const content = stampOf(file, true)?.content ?? '';
    if (this.#acted.get(file) === content) return false;
    this.#acted.set(file, content);
    return true;
  }
}
