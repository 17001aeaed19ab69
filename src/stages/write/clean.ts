import { lstatSync, readdirSync, rmdirSync, unlinkSync } from 'node:fs';
import path from 'node:path';
import { isInstalled } from '../../base/file-kinds';
import { isWithin, statOf } from '../../base/paths';
import { gitIgnored } from './git-ignored';
import type { Ledger } from './ledger';
import { realPath, type Places } from './places';
import type { WriteRequest } from './types';

/** The plain files below a folder. Links are neither followed nor listed, and git's own files are left out. */
function filesBelow(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const file = path.join(folder, entry.name);
      if (entry.name.startsWith('.git')) return [];
      return entry.isDirectory() ? filesBelow(file) : entry.isFile() ? file : [];
    });
  } catch {
    return [];
  }
}

function changedSince(file: string, time: number): boolean {
  // The change time, as a copy may keep its original's modification time. Some file systems count whole seconds.
  const { ctimeMs } = lstatSync(file);
  return ctimeMs + (ctimeMs % 1000 === 0 ? 2000 : 0) >= time;
}

function removeEmpty(folder: string, root: string): void {
  // It throws at the first folder that holds anything.
  for (let at = folder; !isWithin(at, root); at = path.dirname(at)) rmdirSync(at);
}

/** What may be stale: all that is in a folder for outputs alone, and elsewhere what the ledger vouches for. */
function candidates(request: WriteRequest, current: Set<string>, places: Places, ledger: Ledger): string[] {
  const outDir = realPath(request.outDir);
  const entries = request.files.filter(({ kind }) => kind === 'entry' || kind === 'switch');
  const entryFolders = [...new Set(entries.map((file) => path.dirname(places.real(file))))];
  const unknownIn = (kind: (folder: string) => string | undefined): string[] => {
    // An `outDir` of dist/a leaves dist/b alone.
    const others = entryFolders.flatMap((folder) => kind(folder) ?? []).filter((folder) => !isWithin(folder, outDir));
    const folders = new Set([...(kind(outDir) ? [outDir] : []), ...others]);
    return [...folders].flatMap(filesBelow).filter((file) => !current.has(file));
  };

  const outputs = request.files.filter(({ kind }) => kind !== 'stored');
  const folders = [...new Set(outputs.map((file) => path.dirname(places.real(file))))];
  const isAmongOutputs = (file: string): boolean =>
    isWithin(outDir, file) ||
    folders.some((folder) => (isWithin(folder, places.root) ? path.dirname(file) === folder : isWithin(folder, file)));
  const recorded = ledger
    .files()
    .filter(({ file, isAsset }) => !current.has(file) && (isAsset || isAmongOutputs(file)))
    .flatMap(({ file }) => {
      if (realPath(file) === file && ledger.vouchesFor(file)) return file;
      ledger.forget(file);
      return [];
    });

  // Git calls a folder ignored only if it tracks nothing in it.
  const customary = unknownIn((folder) => places.customaryFolder(folder));
  const folderOf = (file: string): string => places.customaryFolder(path.dirname(file)) ?? file;
  const ignored = gitIgnored(places.root, [...new Set(customary.map(folderOf))]);
  return [
    ...unknownIn((folder) => places.distFolder(folder)),
    ...customary.filter((file) => ignored.has(folderOf(file))),
    ...recorded,
  ];
}

/** Removes what earlier builds left. The build has succeeded by now, so a file that will not go simply stays. */
export function removeStale(request: WriteRequest, places: Places, ledger: Ledger): void {
  const current = new Set(request.files.map((file) => places.real(file)));
  const stale = candidates(request, current, places, ledger);
  if (stale.length > 0) {
    const own = [...request.sources].filter((file) => !isInstalled(request.root, file));
    const linkedSources = new Set(own.map(realPath));
    const byLowerCase = new Map([...current].map((file) => [file.toLowerCase(), file]));
    for (const file of stale) {
      try {
        // Where case does not count, an output may stand under the spelling of an earlier build.
        const twin = byLowerCase.get(file.toLowerCase());
        if (twin !== undefined && statOf(twin)?.ino === statOf(file)?.ino) continue;
        if (places.isSource(file) || linkedSources.has(file) || changedSince(file, request.startedAt)) continue;
        unlinkSync(file);
        ledger.forget(file);
        removeEmpty(path.dirname(file), places.root);
      } catch {
        continue;
      }
    }
  }
  ledger.save();
}
