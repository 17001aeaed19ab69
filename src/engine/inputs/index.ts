import path from 'node:path';
import { isFile } from '../../base/paths';

/** The parts of the disk that a result depends on. */
export interface Dependencies {
  /** Files whose content, or absence, mattered. */
  files: ReadonlySet<string>;
  /** Folders whose list of files mattered. */
  folders: ReadonlySet<string>;
  /** Whether each path was a file when the build looked. Of one that is not among `files`, nothing else mattered. */
  probes: ReadonlyMap<string, boolean>;
}

/** What one build, or one part of it, depended on. It is filled as the build goes, so it is of use after a failure too. */
export class Inputs implements Dependencies {
  readonly files = new Set<string>();
  readonly folders = new Set<string>();
  readonly probes = new Map<string, boolean>();
  /** False once the user's code has run, which may depend on anything. */
  tracked = true;
  readonly #answers = new Map<string, boolean>();

  /** Give `found` for a file that was read a while ago, and may have gone since. */
  addFile(given: string, found?: boolean): void {
    // Plugins name modules that are no files.
    if (this.files.has(given) || !path.isAbsolute(given) || given.includes('\0')) return;
    const file = path.normalize(given);
    this.files.add(file);
    if (!this.probes.has(file)) this.probes.set(file, found ?? isFile(file));
  }

  addFolder(folder: string): void {
    this.folders.add(path.resolve(folder));
  }

  /** The answer stays the same for the length of the build. */
  exists(file: string): boolean {
    const answer = this.#answers.get(file) ?? isFile(file);
    this.#answers.set(file, answer);
    if (!this.probes.has(file)) this.probes.set(file, answer);
    return answer;
  }

  /** Takes over what an earlier piece of work depended on. */
  add({ files, folders, probes }: Dependencies): void {
    for (const file of files) this.addFile(file, probes.get(file));
    for (const folder of folders) this.addFolder(folder);
    for (const [file, found] of probes) if (!this.probes.has(file)) this.probes.set(file, found);
  }
}
