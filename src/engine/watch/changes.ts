import path from 'node:path';
import type { Inputs } from '../inputs';
import { isInstalled } from '../../base/file-kinds';
import { isFolder, statOf } from '../../base/paths';
import type { OutputFile } from '../../base/outputs';
import { Bystanders, isCode, type LastBuild } from './bystanders';
import { Notifier } from './notifier';
import { changedSince, hashOf, stampOf, type Stamp } from './stamp';
import { Tree } from './tree';
import { NO_WATCH_FILES, readWatchFiles } from './watch-files';
import { foldersFor, installRecords, linkTarget, rolesOf, type Role } from './watched';

export interface Changes {
  /** The files that call for a build. */
  reasons: string[];
  /** What the compiler has to read again. Undefined when files came or went, and it has to start afresh. */
  edited?: string[];
  reconfigure: boolean;
}

export interface BuildReport {
  /** Undefined if the project did not load. */
  inputs?: Inputs;
  configInputs: readonly string[];
  watchFiles: readonly string[];
  anyFileCounts: boolean;
  outcome: 'success' | 'failure' | 'superseded';
}

interface Watched {
  role: Role;
  /** The file as the last build saw it; undefined if it was absent. */
  stamp?: Stamp;
  target?: string;
}

/** Stands for a file that changed while a build read it, so that nobody knows what the build saw. */
const UNKNOWN: Stamp = { version: 'unknown', content: 'unknown', changedAt: 0, takenAt: 0 };

/** Knows what the last build saw. Notifications only say where to look: what has changed is read from the disk. */
export class ChangeTracker {
  readonly #root: string;
  readonly #onHint: () => void;
  readonly #notifier: Notifier;
  readonly #tree: Tree;
  readonly #bystanders: Bystanders;
  readonly #records: string[];
  readonly #watched = new Map<string, Watched>();
  /** The folders that lead to watched files, and the links that lead to each target. */
  #folders = new Set<string>();
  #links = new Map<string, string[]>();
  readonly #hints = new Set<string>();
  /** Files that were saved just before the last build, as they were when it began: it may turn out to need them. */
  readonly #justSaved = new Map<string, Stamp | undefined>();
  readonly #written = new Map<string, OutputFile['content']>();
  #last: LastBuild;
  #endedAt = 0;
  #pending = { edited: new Set<string>(), restructured: false, owed: false };
  /** Whether the last build ran only because a file was written, to the same content, during the one before. */
  #wasPrecaution = false;

  constructor(root: string, onHint: () => void) {
    this.#root = root;
    this.#onHint = onHint;
    this.#last = {
      startedAt: Date.now(),
      failed: false,
      listed: new Set(),
      anyFileCounts: false,
      extra: NO_WATCH_FILES,
    };
    this.#notifier = new Notifier(
      root,
      (file) => this.#hint(file),
      () => [...this.#watched.keys(), ...this.#last.extra.bases, root].forEach((file) => this.#hint(file)),
    );
    this.#tree = new Tree((folder) => this.#notifier.add(folder));
    this.#tree.addRoot(root);
    this.#bystanders = new Bystanders(root, this.#tree);
    this.#records = installRecords(root);
  }

  close(): void {
    this.#notifier.close();
  }

  wrote(files: readonly OutputFile[]): void {
    for (const file of files) this.#written.set(file.path, file.content);
  }

  /** Whether an input is gone or empty, as it is for a moment in many editors' saves, or packages are arriving. */
  isUnsettled(): boolean {
    return [...this.#hints].some((file) => {
      const stamp = this.#watched.get(file)?.stamp;
      if (stamp) return !statOf(file)?.size;
      return this.#isPackage(file) || (this.#tree.folders.has(file) && !isFolder(file));
    });
  }

  /** Whether a source has new content since the build under way began. */
  hasEdit(): boolean {
    return [...this.#hints].some((file) => {
      const { role, stamp } = this.#watched.get(file) ?? {};
      return role === 'source' && !this.#written.has(file) && this.#stamp(file, stamp)?.content !== stamp?.content;
    });
  }

  /** What has changed, if it calls for a build. That build is taken to begin now. */
  take(): Changes | undefined {
    const startedAt = Date.now();
    const reasons: string[] = [];
    const rewritten: string[] = [];
    let reconfigure = false;
    for (const file of this.#takeHints()) {
      const watched = this.#watched.get(file);
      const change = watched ? this.#compare(file, watched) : this.#judge(file);
      if (change === undefined) continue;
      (change === 'changed' ? reasons : rewritten).push(file);
      reconfigure ||= watched?.role === 'config' || this.#last.extra.matches(file) || this.#isPackage(file);
    }
    // It may have held something else just when the build read it. But a plugin may write it in each build.
    const isPrecaution = reasons.length === 0 && rewritten.length > 0 && !this.#wasPrecaution;
    const { edited, restructured, owed } = this.#pending;
    if (reasons.length === 0 && !isPrecaution && !owed) return undefined;
    if (reasons.some((file) => this.#watched.has(file))) this.#bystanders.forgetDeleted();
    this.#wasPrecaution = isPrecaution;
    this.#pending = { edited: new Set(), restructured: false, owed: false };
    this.#last.startedAt = startedAt;
    return { reasons: isPrecaution ? rewritten : reasons, edited: restructured ? undefined : [...edited], reconfigure };
  }

  /** Takes over a finished build's inputs. */
  async built({ inputs, configInputs, watchFiles, anyFileCounts, outcome }: BuildReport): Promise<void> {
    this.#endedAt = Date.now();
    const extra = await readWatchFiles(this.#root, watchFiles);
    const roles = rolesOf(inputs, [...configInputs, ...this.#records], extra);
    // A build that stopped early has not named all that it needs.
    const isComplete = outcome === 'success';
    const listed = new Set([...(isComplete ? [] : this.#last.listed), ...(inputs?.folders ?? [])]);
    this.#last = { startedAt: this.#last.startedAt, failed: outcome === 'failure', listed, anyFileCounts, extra };
    this.#pending.owed = outcome === 'superseded';

    const dropped = isComplete ? [...this.#watched].filter(([file]) => !roles.has(file)) : [];
    for (const [file, { stamp }] of dropped) {
      this.#watched.delete(file);
      // The compiler may remember it, and would not hear of its edits any more.
      if (stamp && !this.#tree.covers(file)) this.#pending.restructured = true;
    }
    const added = [...roles.keys()].filter((file) => !this.#watched.has(file));
    for (const [file, role] of roles) {
      const watched = this.#watched.get(file);
      // As a mere probe, its edits went unrecorded.
      if (watched?.role === 'probe' && role !== 'probe') added.push(file);
      if (!watched) this.#watched.set(file, { role, stamp: stampOf(file, false), target: linkTarget(file) });
      else if (isComplete || role !== 'probe') watched.role = role;
    }
    if (added.length > 0 || dropped.length > 0) this.#watchFolders();
    for (const file of added) this.#adopt(file, inputs?.probes.get(file));
    for (const folder of [...listed, ...extra.bases]) {
      if (this.#tree.folders.has(folder) || !isFolder(folder)) continue;
      for (const file of this.#tree.addRoot(folder)) this.#hints.add(file);
    }
    this.#justSaved.clear();
    for (const file of this.#written.keys()) if (!statOf(file)) this.#written.delete(file);
  }

  #hint(file: string): void {
    const links = this.#links.get(file) ?? [];
    const matters = this.#watched.has(file) || this.#folders.has(file) || this.#tree.covers(file);
    if (!matters && links.length === 0 && !this.#isPackage(file)) return;
    for (const one of [file, ...links]) this.#hints.add(one);
    this.#onHint();
  }

  /** The hinted files, with each folder among them replaced by what is or was in it. */
  #takeHints(): Set<string> {
    const files = new Set(this.#hints);
    this.#hints.clear();
    const folders = [...files].filter((one) => this.#folders.has(one) || this.#tree.folders.has(one) || isFolder(one));
    for (const folder of folders) {
      const prefix = path.join(folder, path.sep);
      // A watch follows the folder that was there, not one that has taken its name.
      this.#notifier.drop((one) => one === folder || one.startsWith(prefix));
      for (const file of this.#tree.rescan(folder)) files.add(file);
      for (const one of [this.#root, ...this.#folders]) {
        if (one === folder || one.startsWith(prefix)) this.#notifier.add(one);
      }
      for (const file of this.#watched.keys()) if (file.startsWith(prefix)) files.add(file);
      if (this.#last.extra.bases.includes(folder)) {
        for (const file of this.#tree.addRoot(folder)) files.add(file);
      }
    }
    return files;
  }

  #compare(file: string, watched: Watched): 'changed' | 'rewritten' | undefined {
    const before = watched.stamp;
    const now = (watched.stamp = this.#stamp(file, before));
    if (before?.version === now?.version && before?.content === now?.content) return undefined;
    if (now) this.#tree.files.add(file);
    else this.#tree.files.delete(file);
    const cameOrWent = !before || !now;
    if (cameOrWent || linkTarget(file) !== watched.target) this.#pending.restructured = true;
    this.#pending.edited.add(file);
    if (linkTarget(file) !== watched.target) {
      watched.target = linkTarget(file);
      this.#watchFolders();
    }

    const ours = this.#written.get(file);
    if (ours !== undefined && now?.content === hashOf(ours) && this.#wasDuringBuild(now)) return undefined;
    if (cameOrWent) return 'changed';
    if (watched.role === 'probe') return undefined;
    if (before.content !== now.content) return 'changed';
    if (this.#wasDuringBuild(now)) return 'rewritten';
    // Saving again is how one asks for another try.
    return this.#last.failed ? 'changed' : undefined;
  }

  #judge(file: string): 'changed' | undefined {
    if (this.#written.has(file)) return undefined;
    const { rebuild, restructured } = this.#isPackage(file)
      ? { rebuild: this.#last.failed, restructured: true }
      : this.#bystanders.judge(file, this.#last);
    this.#pending.restructured ||= restructured;
    const stamp = stampOf(file, false);
    if (stamp && changedSince(stamp, Date.now())) this.#justSaved.set(file, stampOf(file, true));
    // The compiler may remember a file that the program has since lost.
    if (stamp && changedSince(stamp, this.#last.startedAt) && (isCode(file) || file.endsWith('.json'))) {
      this.#pending.edited.add(file);
    }
    return rebuild ? 'changed' : undefined;
  }

  /** Records a new input, which may have been saved after the build read it and before it was watched. */
  #adopt(file: string, probed: boolean | undefined): void {
    const watched = this.#watched.get(file) as Watched;
    const stamp = (watched.stamp = this.#stamp(file));
    const wasThere = probed ?? (this.#tree.covers(file) && !stamp ? this.#tree.files.has(file) : Boolean(stamp));
    const saved = this.#justSaved.get(file);
    const isAsSaved = saved?.version === stamp?.version && saved?.content === stamp?.content;
    const isLate = watched.role !== 'probe' && stamp && !isAsSaved && changedSince(stamp, this.#last.startedAt);
    if (wasThere === Boolean(stamp) && !isLate) return;
    watched.stamp = wasThere ? UNKNOWN : undefined;
    this.#hints.add(file);
  }

  #watchFolders(): void {
    this.#folders = new Set();
    this.#links = new Map();
    const seen = new Set<string>();
    for (const [file, { stamp, target }] of this.#watched) {
      if (target) this.#links.set(target, [...(this.#links.get(target) ?? []), file]);
      for (const one of target ? [file, target] : [file]) {
        const key = `${Boolean(stamp)}${path.dirname(one)}`;
        if (!seen.has(key)) for (const folder of foldersFor(this.#root, one, Boolean(stamp))) this.#folders.add(folder);
        seen.add(key);
      }
    }
    this.#notifier.drop((folder) => !this.#folders.has(folder) && !this.#tree.folders.has(folder));
    for (const folder of this.#folders) this.#notifier.add(folder);
  }

  #stamp(file: string, earlier?: Stamp): Stamp | undefined {
    return stampOf(file, !isInstalled(this.#root, file) || this.#records.includes(file), earlier);
  }

  #wasDuringBuild({ changedAt }: Stamp): boolean {
    return changedAt <= this.#endedAt;
  }

  #isPackage(file: string): boolean {
    const name = path.basename(file);
    return path.dirname(file) === path.join(this.#root, 'node_modules') && !name.startsWith('.');
  }
}
