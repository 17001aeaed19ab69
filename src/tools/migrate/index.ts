import path from 'node:path';
import { repositoryRoot } from '../packages/git';
import { ownDependency, writeTarball } from '../packages/own-dependency';
import { ignoreLinesFor } from '../packages/tarball-ignores';
import type { PackageManager } from '../packages/package-manager';
import { UserError, type Warning } from '../../base/errors';
import { isWithin } from '../../base/paths';
import { declares, readManifest } from '../../stages/project/package-json';
import { noteTooling } from './advice/tooling';
import { migrateBuilds } from './builds';
import { migrateConfigFiles } from './config-files';
import { replaceLocalCopy, swapDependency } from './dependency';
import { Draft, type Change } from './old/draft';
import { findManager } from '../packages/find-manager';
import { allowInstall, appendLines } from './manager';
import { byPackage } from './proof/steps';
import { programsOf } from './scripts/elsewhere';
import { dependsOn, packageFolders, workspaceAbove } from './packages';
import { readPackage } from './read-package';
import type { BuildStep, Built, Note, ToolName } from './old/types';

export interface Migration {
  root: string;
  /** The tools that the project used. None, once it has moved. */
  tools: ToolName[];
  changes: Change[];
  /** What was not carried over, and what the user has to do. */
  notes: Warning[];
  /** What would make builds quicker. */
  tips: Warning[];
  /** What explains a type error, where the old tool did not look for those. */
  unchecked: Warning[];
  /** The packages that are built, and what builds them. */
  built: Built[];
  steps: BuildStep[];
  manager: PackageManager;
  /** The folder to install in: the project's, or its workspace's. */
  installRoot: string;
  /** The tarball of tsx-pack that the project gets, if it needs one. */
  tarball?: string;
  save(): Promise<void>;
}

function distinct(notes: readonly Warning[]): Warning[] {
  return [...new Map(notes.map((note) => [`${note.where}\n${note.problem}`, note])).values()];
}

/** Works out the move of the package in `root`, and of its workspace's members. Nothing is written before `save`. */
export async function planMigration(root: string, userAgent?: string): Promise<Migration> {
  const draft = new Draft(root);
  const [notes, tips, unchecked]: [Warning[], Warning[], Warning[]] = [[], [], []];
  const installRoot = workspaceAbove(root) ?? root;
  const into = (list: Warning[], folder = root): Note => {
    const prefix = folder === root ? '' : `${draft.nameOf(folder)}/`;
    return (note) => void list.push({ ...note, where: prefix + note.where });
  };
  const packages = packageFolders(root).map((folder) => readPackage(draft, folder, installRoot, into(notes)));
  const tools = [...new Set(packages.flatMap(({ used }) => used))];
  if (
    tools.length === 0 &&
    !packages.some(({ pkg }) => declares(pkg, 'tsx-pack') || JSON.stringify(pkg.scripts ?? '').includes('tsx-pack'))
  ) {
    throw new UserError(
      'package.json',
      'neither its dependencies nor its scripts have tsdx, dts-cli, tszip, microbundle, bundlib, tsup or tsdown.',
      "Run this in the library's folder, or pass --cwd. Any other library can add tsx-pack and run tsx-pack build.",
    );
  }

  const builds = packages.flatMap((one) => one.builds);
  const built: Built[] = [];
  for (const folder of new Set(builds.map((build) => build.root))) {
    const listeners = {
      note: into(notes, folder),
      noteScript: into(notes),
      tip: into(tips, folder),
      unchecked: into(unchecked),
    };
    const own = builds.filter((build) => build.root === folder);
    const around = packages.filter((one) => isWithin(one.folder, folder));
    const programs = around.flatMap((one) => programsOf(installRoot, one.folder, one.pkg));
    built.push(await migrateBuilds(draft, folder, { commands: own, programs }, listeners));
  }

  const top = readManifest(installRoot);
  const dependency = ownDependency();
  // A member reaches the commands of its workspace's root.
  const rootWillHaveIt = declares(top, 'tsx-pack') || (installRoot === root && Boolean(packages[0]?.used.length));
  let getsTsxPack = false;
  for (const { folder, pkg, scripts, declared, used, others } of packages) {
    scripts.finish();
    for (const { where, tool } of others.filter(
      (one) => tools.length === 0 || tools.some(({ name }) => name === one.tool.name),
    )) {
      const remedy = 'Run tsx-pack, or a script of package.json, there.';
      into(notes, folder)({ where, problem: `runs ${tool.command}.`, remedy });
    }
    if (used.length === 0) continue;
    const needsOwn = folder === installRoot || declared.length > 0 || !rootWillHaveIt;
    if (needsOwn && !declares(pkg, 'tsx-pack')) getsTsxPack = true;
    swapDependency(draft, folder, pkg, declared, { own: needsOwn ? dependency : undefined, needs: scripts.needs });
    migrateConfigFiles(draft, folder, used, into(notes, folder));
    noteTooling(folder, scripts.calls, into(notes, folder));
  }
  for (const { name } of installRoot === root ? [] : tools.filter((tool) => dependsOn(top, tool))) {
    const where = draft.nameOf(path.join(installRoot, 'package.json'));
    notes.push({
      where,
      problem: `still has ${name}, for the other packages.`,
      remedy: 'Run tsx-pack migrate there to move them all.',
    });
  }
  const cloned = repositoryRoot(installRoot) ?? installRoot;
  for (const folder of tools.length > 0 ? new Set([installRoot, ...packages.map((one) => one.folder)]) : []) {
    if (replaceLocalCopy(draft, folder, cloned, dependency)) getsTsxPack = true;
  }
  const tarball = getsTsxPack ? dependency.tarball : undefined;
  for (const [file, lines] of tarball ? ignoreLinesFor(root, cloned, tarball) : [])
    appendLines(draft, file, `${lines.join('\n')}\n`);
  const manager = findManager(installRoot, userAgent);
  if (getsTsxPack) allowInstall(draft, installRoot, manager, into(notes, installRoot));

  return {
    root,
    tools: [...new Set(tools.map(({ name }) => name))],
    changes: draft.changes(),
    notes: distinct(notes),
    tips: distinct(tips),
    unchecked: distinct(unchecked),
    built: byPackage(
      built,
      packages.map(({ folder }) => folder),
    ),
    steps: packages.flatMap(({ steps }) => steps),
    manager,
    installRoot,
    tarball,
    async save() {
      if (tarball) writeTarball(root, tarball);
      await draft.save();
    },
  };
}
