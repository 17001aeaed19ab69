import path from 'node:path';
import { digest } from '../../base/digest';
import { changedSince } from '../../base/file-times';
import type { OutputFile } from '../../base/outputs';
import { isFolder, lstatOf, statOf } from '../../base/paths';
import { differences, type Difference } from '../inputs/differences';
import { LinkFinder } from '../inputs/links';
import { emptySnapshot, retake, takeSnapshot, type Snapshot, type Start } from '../inputs/snapshot';
import { NO_FOLDER, fileState, folderState, holdsPackages } from '../inputs/states';
import { isMachineMade, walk } from '../inputs/walk';
import { Bystanders, isCode, isSuspect } from './bystanders';
import { isNewFolderLink, isNewPackage, isToInput, reconfigures, restructures } from './judge';
import { NO_BUILD, describeBuild, type BuildReport, type LastBuild } from './last-build';
import { Watches } from './watches';

export interface Changes {
  /** The files that call for a build. */
  reasons: string[];
  /** What the compiler has to read again. Undefined when files came or went, and it has to start afresh. */
  edited?: string[];
  reconfigure: boolean;
}

/**
 * Holds a snapshot of what the last build depended on, and tells whether the disk has come to differ from it in a way
 * that calls for a build. Notifications only say when to look.
 */
export class ChangeTracker {
  readonly #watches: Watches;
  readonly #bystanders: Bystanders;
  #last: LastBuild = NO_BUILD;
  #snapshot: Snapshot = emptySnapshot();
  #startedAt = Date.now();
  /** What the build under way, or the last one, wrote. */
  readonly #written = new Map<string, OutputFile['content']>();
  /** What the compiler has not heard of yet. */
  #untold = { edited: new Set<string>(), restructured: false };
  /** The last build gave way to a save, so another has to follow even if that save was undone. */
  #isOwed = false;
  /** Whether the last build ran only because a file was written, to the same content, during the one before. */
  #wasPrecaution = false;

  constructor(
    private readonly root: string,
    onChange: () => void,
  ) {
    this.#watches = new Watches(root, onChange);
    this.#bystanders = new Bystanders(root);
    this.#snapshot.folders.set(root, folderState(root));
  }

  /** When the build under way began, and what was on the disk then. */
  get start(): Start {
    return { time: this.#startedAt, snapshot: this.#snapshot };
  }

  close(): void {
    this.#watches.close();
  }

  wrote(files: readonly OutputFile[]): void {
    for (const file of files) this.#written.set(file.path, file.content);
  }

  /** Whether an input is gone or empty, as it is for a moment in many editors' saves, or packages are arriving. */
  isUnsettled(): boolean {
    const isEmptied = ({ file, kind }: Difference): boolean => kind === 'edited' && !statOf(file)?.size;
    return this.#peek().some(
      (one) => isNewPackage(one) || (this.#isInput(one) && (one.kind === 'went' || isEmptied(one))),
    );
  }

  /** Whether a source has new content since the build under way began. */
  hasEdit(): boolean {
    return this.#peek().some((one) => one.kind === 'edited' && this.#isInput(one) && !this.#written.has(one.file));
  }

  /** What has changed, if it calls for a build. That build is taken to begin now. */
  take(configInputs: readonly string[]): Changes | undefined {
    const { unsure } = this.#snapshot;
    const startedAt = Date.now();
    const all = this.#catchUp(startedAt);
    for (const one of all) {
      if (restructures(one) && !this.#written.has(one.file)) this.#untold.restructured = true;
      else this.#untold.edited.add(one.file);
    }
    const others = all.filter((one) => !this.#isOurWrite(one));
    const changed = others.filter((one) => this.#callsForBuild(one, unsure.has(one.file)));
    // It may have held something else just when the build read it. But a plugin may write it in each build.
    const rewritten = others.filter((one) => one.kind === 'rewritten' && unsure.has(one.file) && this.#isInput(one));
    const causes = changed.length > 0 || this.#wasPrecaution ? changed : rewritten;
    if (causes.length === 0 && !this.#isOwed) return undefined;

    if (changed.some((one) => this.#isInput(one))) this.#bystanders.forget();
    const reconfigure = causes.some((one) => reconfigures(one, this.#last)) || this.#hasStaleModule(configInputs);
    const { edited, restructured } = this.#untold;
    this.#untold = { edited: new Set(), restructured: false };
    this.#wasPrecaution = changed.length === 0 && causes.length > 0;
    this.#startedAt = startedAt;
    this.#written.clear();
    return {
      reasons: [...new Set(causes.map(({ file }) => file))],
      edited: restructured ? undefined : [...edited],
      reconfigure,
    };
  }

  /** Takes over a finished build's inputs. */
  built(report: BuildReport): void {
    const { needs, failed } = (this.#last = describeBuild(this.root, report, this.#last));
    this.#isOwed = report.outcome === 'superseded';
    const project = failed ? walk(this.root) : { files: [], folders: [] };
    // The compiler may remember a file that no import leads to any more, and has to hear of its edits.
    const remembered = [...this.#snapshot.files].flatMap(([file, state]) => (state && isCode(file) ? file : []));
    const files = new Set([...needs.files, ...remembered, ...project.files.filter(isSuspect)]);
    const folders = new Set([...needs.folders, ...project.folders]);
    const finder = new LinkFinder();
    this.#snapshot = takeSnapshot({ files, folders, probes: needs.probes }, this.start, { finder });
    const present = [...needs.files].filter((file) => this.#snapshot.files.get(file));
    this.#watches.cover(finder, [...folders], present);
  }

  #peek(): Difference[] {
    return differences(this.#snapshot, retake(this.#snapshot));
  }

  /** Brings the snapshot up to date, and gives what had changed. */
  #catchUp(startedAt: number): Difference[] {
    this.#watches.renew();
    const now = retake(this.#snapshot);
    const found = differences(this.#snapshot, now);
    this.#snapshot = now;
    // A new folder is taken in, and what it holds is new too. The loop goes on to those.
    for (const { file, kind } of found) {
      const isPlainFolder = kind === 'entered' && lstatOf(file)?.isDirectory() && !holdsPackages(path.dirname(file));
      if (!isPlainFolder || now.folders.has(file) || isMachineMade(path.basename(file))) continue;
      this.#watches.add(file);
      now.folders.set(file, folderState(file));
      found.push(...differences({ ...emptySnapshot(), folders: new Map([[file, NO_FOLDER]]) }, now));
    }
    // The next build may turn out to need a file that was saved just before it. Its time alone would not show that.
    for (const file of [...this.#watches.takeHints(), ...found.map((one) => one.file)]) {
      const stats = now.files.has(file) ? undefined : statOf(file);
      if (stats?.isFile() && changedSince(stats, startedAt)) now.files.set(file, fileState(file));
    }
    return found;
  }

  #isInput(one: Difference): boolean {
    return isToInput(one, this.#last);
  }

  #isOurWrite({ file }: Difference): boolean {
    const content = this.#written.get(file);
    return content !== undefined && fileState(file)?.content === digest(content);
  }

  #callsForBuild(one: Difference, wasDuringBuild: boolean): boolean {
    const { file, kind } = one;
    // Saving again is how one asks for another try.
    if (this.#isInput(one)) return kind !== 'rewritten' || (this.#last.failed && !wasDuringBuild);
    if (isNewPackage(one) || isNewFolderLink(one)) return true;
    if (kind === 'went' || kind === 'left' || kind === 'rewritten' || isFolder(file)) return false;
    return this.#bystanders.callsForBuild(file, kind !== 'edited', this.#last);
  }

  /** Whether the config's functions have loaded a module that the snapshot cannot answer for, such as an output. */
  #hasStaleModule(modules: readonly string[]): boolean {
    return modules.some((file) => {
      const stats = this.#last.config.has(file) ? undefined : statOf(file);
      return this.#written.has(file) || (stats !== undefined && changedSince(stats, this.#startedAt));
    });
  }
}
