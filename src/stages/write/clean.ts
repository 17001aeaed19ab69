import { lstatSync, rmdirSync, unlinkSync } from 'node:fs';
import path from 'node:path';
import { changedSince } from '../../base/file-times';
import { ancestors, entriesOf, isWithin, relativeTo, statOf } from '../../base/paths';
import { gitIgnored, gitUntracked, isRepository } from './git';
import type { Ledger } from './ledger';
import { realPath, type Places } from './places';
import type { WriteRequest } from './types';

/** The plain files below a folder. Links are neither followed nor listed, nor are git's files and other repositories. */
function filesBelow(folder: string): string[] {
  return entriesOf(folder).flatMap((entry) => {
    const file = path.join(folder, entry.name);
    if (entry.name.startsWith('.git')) return [];
    return entry.isDirectory() && !isRepository(file) ? filesBelow(file) : entry.isFile() ? file : [];
  });
}

function removeEmpty(folder: string, root: string): void {
  // It throws at the first folder that holds anything.
  for (let at = folder; !isWithin(at, root); at = path.dirname(at)) rmdirSync(at);
}

const isOthers = (file: string, { profiles }: WriteRequest, ledger: Ledger): boolean =>
  ledger.profilesOf(file).some((profile) => profiles?.others.includes(profile));

/** What earlier builds of these profiles wrote where this one writes, and nobody has changed since. */
function earlierOutputs(request: WriteRequest, current: Set<string>, places: Places, ledger: Ledger): string[] {
  const outDir = realPath(request.outDir);
  const folders = [...new Set([...current].map((file) => path.dirname(file)))];
  const isAmongOutputs = (file: string): boolean =>
    isWithin(outDir, file) ||
    folders.some((folder) => (isWithin(folder, places.root) ? path.dirname(file) === folder : isWithin(folder, file)));
  return ledger.entries().flatMap(([file, entry]) => {
    if (current.has(file)) return [];
    // An asset may go anywhere, so it is known by the output folder of the build that made it.
    const isHere = isAmongOutputs(file) || (entry.kind === 'asset' && entry.outDir === relativeTo(places.root, outDir));
    if (!isHere) return [];
    if (realPath(file) !== file || !ledger.vouchesFor(file)) return (ledger.forget(file), []);
    ledger.disown(file, request.profiles?.built ?? ['']);
    return isOthers(file, request, ledger) ? [] : file;
  });
}

/** The files in folders for outputs alone that neither git nor another profile lays claim to. */
function strays(request: WriteRequest, current: Set<string>, places: Places, ledger: Ledger): string[] {
  // They may be another profile's, from before the ledger was lost.
  if (request.profiles?.others.some(Boolean)) return [];
  const outDir = realPath(request.outDir);
  const entries = request.files.filter(({ kind }) => kind === 'entry' || kind === 'switch');
  const entryFolders = [...new Set(entries.map((file) => path.dirname(places.real(file))))];
  const isInOwnRepository = (folder: string): boolean =>
    !ancestors(folder).some((one) => !isWithin(one, places.root) && isRepository(one));
  const unknownIn = (kind: (folder: string) => string | undefined): string[] => {
    // An `outDir` of dist/a leaves dist/b alone.
    const others = entryFolders.flatMap((folder) => kind(folder) ?? []).filter((folder) => !isWithin(folder, outDir));
    const folders = new Set([...(kind(outDir) ? [outDir] : []), ...others]);
    return [...folders]
      .filter(isInOwnRepository)
      .flatMap(filesBelow)
      .filter((file) => !current.has(file) && !isOthers(file, request, ledger));
  };

  // Git calls a folder ignored only if it tracks nothing in it.
  const customary = unknownIn((folder) => places.customaryFolder(folder));
  const folderOf = (file: string): string => places.customaryFolder(path.dirname(file)) ?? file;
  const ignored = gitIgnored(places.root, [...new Set(customary.map(folderOf))]);
  const inDist = unknownIn((folder) => places.distFolder(folder));
  return [...gitUntracked(places.root, inDist), ...customary.filter((file) => ignored.has(folderOf(file)))];
}

/**
 * Removes what earlier builds left, and gives the names. The build has succeeded by now, so a file that will not go
 * simply stays.
 */
export async function removeStale(request: WriteRequest, places: Places, ledger: Ledger): Promise<string[]> {
  const outputs = request.files.filter(({ kind }) => kind !== 'stored').map((file) => places.real(file));
  const current = new Set(outputs);
  const earlier = new Set(earlierOutputs(request, current, places, ledger));
  const stale = [...new Set([...earlier, ...strays(request, current, places, ledger)])];
  const removed: string[] = [];
  if (stale.length > 0) {
    const { promisedAmong } = await import('./promised');
    const promised = promisedAmong(stale, { root: places.root, pkg: request.pkg ?? {}, outputs }, (file) =>
      earlier.has(file),
    );
    const byLowerCase = new Map(outputs.map((file) => [file.toLowerCase(), file]));
    for (const file of stale) {
      try {
        // Where case does not count, an output may stand under the spelling of an earlier build.
        const twin = byLowerCase.get(file.toLowerCase());
        if (twin !== undefined && statOf(twin)?.ino === statOf(file)?.ino) continue;
        // A doubt about the time spares a stray file. An earlier output may be only a moment old, and can be made again.
        const stats = lstatSync(file);
        const isPlugins = earlier.has(file)
          ? stats.ctimeMs > request.startedAt
          : changedSince(stats, request.startedAt);
        if (isPlugins || promised.has(file) || places.isSource(file) || request.modules?.has(file)) continue;
        unlinkSync(file);
        removed.push(relativeTo(places.root, file));
        ledger.forget(file);
        removeEmpty(path.dirname(file), places.root);
      } catch {
        continue;
      }
    }
  }
  ledger.save();
  return removed.sort();
}
