import type { Dependencies } from '../inputs';
import { installRecords, withSurroundings } from '../inputs/surroundings';
import { walk } from '../inputs/walk';
import type { Projects } from '../../stages/project';
import { isFile, isFolder } from '../../base/paths';
import { NO_WATCH_FILES, type WatchFiles } from './watch-files';

export interface BuildReport {
  outcome: 'success' | 'failure' | 'superseded';
  /** Undefined if the project did not load. */
  build?: { projects: Projects; read: Dependencies };
  /** The files that the config depends on, and the user's modules that have been loaded since. */
  configInputs: readonly string[];
  watchFiles: WatchFiles;
}

/** What the watcher needs to know of the last build. */
export interface LastBuild {
  failed: boolean;
  /** All that it depended on. */
  needs: Dependencies;
  /** The files after a change to which the config has to load again. */
  config: ReadonlySet<string>;
  /** The folders that the build itself listed. In the rest of `needs`, only the compiler may have looked. */
  listed: ReadonlySet<string>;
  /** Whether a new file of any kind may matter in those, as with assets. */
  anyFileCounts: boolean;
  watchFiles: WatchFiles;
}

const NOTHING: Dependencies = { files: new Set(), folders: new Set(), probes: new Map() };

export const NO_BUILD: LastBuild = {
  failed: false,
  needs: NOTHING,
  config: new Set(),
  listed: new Set(),
  anyFileCounts: false,
  watchFiles: NO_WATCH_FILES,
};

export function describeBuild(root: string, report: BuildReport, previous: LastBuild): LastBuild {
  const { outcome, build, configInputs, watchFiles } = report;
  const read = build ? withSurroundings(build.projects, build.read) : NOTHING;
  // A build that stopped early has not named all that it needs.
  const kept = outcome === 'success' ? NO_BUILD : previous;
  const trees = watchFiles.bases.filter(isFolder).map((base) => walk(base));
  const named = [...trees.flatMap(({ files }) => files), ...previous.config].filter(watchFiles.matches);
  const config = new Set([...kept.config, ...configInputs, ...installRecords(root), ...watchFiles.bases, ...named]);
  const namedFolders = [...watchFiles.bases, ...trees.flatMap(({ folders }) => folders)];
  const triedBefore = [...kept.needs.probes.keys()].map((file) => [file, isFile(file)] as const);
  return {
    failed: outcome === 'failure',
    needs: {
      files: new Set([...kept.needs.files, ...read.files, ...config]),
      folders: new Set([...kept.needs.folders, ...read.folders, ...namedFolders]),
      probes: new Map([...triedBefore.filter(([file]) => !kept.needs.files.has(file)), ...read.probes]),
    },
    config,
    listed: new Set([...kept.listed, ...(build?.read.folders ?? [])]),
    anyFileCounts: build?.projects.some(({ options }) => 'assets' in options) ?? false,
    watchFiles,
  };
}
