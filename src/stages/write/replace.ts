import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { UserError, codeOf, messageOf } from '../../base/errors';
import { relativeTo } from '../../base/paths';
import { rename } from '../../base/rename';

export interface Replacement {
  target: string;
  content: Uint8Array;
  /** As for any new file, the umask applies to it. */
  mode: number;
  /** A file whose owner and exact permissions it takes instead. */
  like?: fs.Stats;
  existed: boolean;
  /** It cannot be made again, so it has to outlast a power cut. */
  durable: boolean;
}

const STAGING = '.tsx-pack-staging-';

const FULL = ['the disk is full.', 'Free some space, and build again.'];
const DENIED = ['permission was denied.', 'Make it and its folder writable, and close any program that holds it open.'];
const BLOCKED = ['a file stands where one of its folders should be.', 'Move that file.'];
const EXPLANATIONS: Record<string, string[]> = {
  ENOSPC: FULL,
  EDQUOT: FULL,
  EACCES: DENIED,
  EPERM: DENIED,
  EBUSY: DENIED,
  EEXIST: BLOCKED,
  ENOTDIR: BLOCKED,
  EROFS: ['the file system is read-only.', 'Choose another folder with --outDir.'],
};

function attempt(action: () => void): void {
  try {
    action();
  } catch {
    // Tidying up must not hide the failure that led to it.
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** Removes the staging folders of builds that were killed. */
export function removeAbandoned(root: string): void {
  attempt(() => {
    for (const name of fs.readdirSync(root)) {
      const pid = name.startsWith(STAGING) ? parseInt(name.slice(STAGING.length), 10) : 0;
      if (pid > 0 && (pid === process.pid || !isRunning(pid))) fs.rmSync(path.join(root, name), { recursive: true });
    }
  });
}

/** Outside the output folder, where nobody reads, but as a rule on its file system, so that a rename gets there. */
function makeStaging(root: string): string {
  const name = `${STAGING}${process.pid}-`;
  try {
    return fs.mkdtempSync(path.join(root, name));
  } catch {
    return fs.mkdtempSync(path.join(tmpdir(), name));
  }
}

function move(from: string, to: string): void {
  try {
    rename(from, to);
  } catch (error) {
    if (codeOf(error) !== 'EXDEV' || path.dirname(from) === path.dirname(to)) throw error;
    const beside = path.join(path.dirname(to), `${STAGING}file`);
    try {
      fs.copyFileSync(from, beside);
      copyRights(fs.statSync(from), beside);
      rename(beside, to);
    } finally {
      fs.rmSync(beside, { force: true });
    }
  }
}

function copyRights({ uid, gid, mode }: fs.Stats, file: string): void {
  // Only root may give a file away, and some file systems have neither owners nor permissions.
  attempt(() => fs.chownSync(file, uid, gid));
  attempt(() => fs.chmodSync(file, mode & 0o7777));
}

function keepCopy(file: string, copy: string): void {
  try {
    fs.linkSync(file, copy);
  } catch {
    fs.copyFileSync(file, copy);
  }
}

/** Writes every file aside, then renames each into place, in order. A failure puts back what was there. */
export function replaceFiles(root: string, replacements: readonly Replacement[]): void {
  let failing = replacements[0]?.target;
  if (failing === undefined) return;
  const undo: (() => void)[] = [];
  let staging: string | undefined;
  try {
    const folder = (staging = makeStaging(root));
    const staged = (index: number, age: 'new' | 'old'): string => path.join(folder, `${index}.${age}`);
    for (const [index, { target, content, mode, like, existed, durable }] of replacements.entries()) {
      failing = target;
      fs.writeFileSync(staged(index, 'new'), content, { mode, flush: durable });
      if (like) copyRights(like, staged(index, 'new'));
      if (existed) keepCopy(target, staged(index, 'old'));
    }
    const parents = new Set<string>();
    for (const [index, { target, existed }] of replacements.entries()) {
      failing = target;
      const parent = path.dirname(target);
      const made = existed || parents.has(parent) ? undefined : fs.mkdirSync(parent, { recursive: true });
      parents.add(parent);
      if (made !== undefined) undo.push(() => removeFolders(parent, made));
      move(staged(index, 'new'), target);
      undo.push(() => (existed ? move(staged(index, 'old'), target) : fs.unlinkSync(target)));
    }
  } catch (cause) {
    for (const step of undo.reverse()) attempt(step);
    const [reason, remedy] = EXPLANATIONS[codeOf(cause) ?? ''] ?? [messageOf(cause), 'Check the path and the disk.'];
    const kept = 'The earlier outputs are as they were.';
    throw new UserError(relativeTo(root, failing), `cannot be written: ${reason}`, `${remedy} ${kept}`, { cause });
  } finally {
    attempt(() => staging && fs.rmSync(staging, { recursive: true, force: true }));
  }
}

function removeFolders(deepest: string, topmost: string): void {
  fs.rmdirSync(deepest);
  if (path.relative(topmost, deepest) !== '') removeFolders(path.dirname(deepest), topmost);
}
