import { isFile } from '../../base/paths';

/** What one build depended on. It is filled as the build goes, so it is of use after a failure too. */
export class Inputs {
  /** Files whose content, or absence, mattered. */
  readonly files = new Set<string>();
  /** Folders whose list of files mattered. */
  readonly folders = new Set<string>();
  /** Paths that were only tested for being a file, with the answer. */
  readonly probes = new Map<string, boolean>();
  /** False once the user's code has run, which may depend on anything. */
  tracked = true;

  exists(file: string): boolean {
    const known = this.probes.get(file) ?? isFile(file);
    this.probes.set(file, known);
    return known;
  }
}
