import path from 'node:path';
import type { Origin } from '../packages/origin';
import { dependOnOwnCopy } from '../packages/own-dependency';
import type { PackageManager } from '../packages/package-manager';
import { UserError, type Warning } from '../../base/errors';
import { declares, readManifest, readPackageJson } from '../../stages/project/package-json';
import { noteOtherScripts, noteTooling } from './advice/tooling';
import { migrateBuilds, type BuildCommand } from './builds';
import { migrateConfigFiles } from './config-files';
import { isVendored, plannedOrigin, swapDependency } from './dependency';
import { Draft, type Change } from './old/draft';
import { allowInstall, findManager } from './manager';
import { dependsOn, packageFolders, workspaceAbove } from './packages';
import { rewriteScripts } from './rewrite-scripts';
import { Arguments } from './old/arguments';
import { TOOLS } from './tools';
import { firstSource } from './tools/entries';
import type { Note, Tool, ToolName } from './old/types';

export interface Migration {
  /** The tools that the project used. None, once it has moved. */
  tools: ToolName[];
  changes: Change[];
  /** What was not carried over, and what the user has to do. */
  notes: Warning[];
  /** What would make builds quicker. */
  tips: Warning[];
  manager: PackageManager;
  /** The folder to install in: the project's, or its workspace's. */
  installRoot: string;
  /** Where tsx-pack will come from, unless the project has it already. */
  origin?: Origin;
  save(): Promise<void>;
}

/** A package that has the tool and sources, but no script for it, is taken to run it without flags. */
function plainBuild(tool: Tool): BuildCommand {
  const args = new Arguments([], tool.grammar, 0);
  return { tool, args, isWatch: false, where: 'package.json', name: 'build', append: () => undefined };
}

function distinct(notes: readonly Warning[]): Warning[] {
  return [...new Map(notes.map((note) => [`${note.where}\n${note.problem}`, note])).values()];
}

/** Works out the move of the package in `root`, and of its workspace's members. Nothing is written before `save`. */
export async function planMigration(root: string, userAgent?: string): Promise<Migration> {
  const draft = new Draft(root);
  const [notes, tips]: [Warning[], Warning[]] = [[], []];
  const into = (list: Warning[], folder = root): Note => {
    const prefix = folder === root ? '' : `${draft.nameOf(folder)}/`;
    return (note) => void list.push({ ...note, where: prefix + note.where });
  };
  const packages = packageFolders(root).map((folder) => {
    const pkg = readPackageJson(folder);
    const scripts = rewriteScripts(draft, folder, pkg, into(notes));
    const declared = TOOLS.filter((tool) => dependsOn(pkg, tool));
    return {
      folder,
      pkg,
      scripts,
      declared,
      used: [...new Set([...declared, ...scripts.calls.map(({ tool }) => tool)])],
    };
  });
  const tools = [...new Set(packages.flatMap(({ used }) => used))];
  if (
    tools.length === 0 &&
    !packages.some(({ pkg }) => declares(pkg, 'tsx-pack') || JSON.stringify(pkg.scripts ?? '').includes('tsx-pack'))
  ) {
    throw new UserError(
      'package.json',
      'neither its dependencies nor its scripts have tsdx, dts-cli, tszip, microbundle or bundlib.',
      "Run this in the library's folder, or pass --cwd. Any other library can add tsx-pack and run tsx-pack build.",
    );
  }

  const builds = packages.flatMap(({ folder, pkg, scripts, declared: [tool] }) => {
    const isBuilt =
      scripts.calls.length === 0 &&
      !(pkg.scripts as { build?: unknown } | undefined)?.build &&
      firstSource(folder, 'src/index').length > 0;
    return tool && isBuilt ? [{ ...plainBuild(tool), root: folder }] : scripts.builds;
  });
  for (const folder of new Set(builds.map((build) => build.root))) {
    const listeners = { note: into(notes, folder), noteScript: into(notes), tip: into(tips, folder) };
    await migrateBuilds(
      draft,
      folder,
      builds.filter((build) => build.root === folder),
      listeners,
    );
  }

  const installRoot = workspaceAbove(root) ?? root;
  const top = readManifest(installRoot);
  const planned = plannedOrigin();
  // A member reaches the commands of its workspace's root.
  const rootWillHaveIt = declares(top, 'tsx-pack') || (installRoot === root && Boolean(packages[0]?.used.length));
  let origin: Origin | undefined;
  for (const { folder, pkg, scripts, declared, used } of packages) {
    scripts.finish();
    if (used.length === 0) continue;
    const needsOwn = folder === installRoot || declared.length > 0 || !rootWillHaveIt;
    if (needsOwn && !declares(pkg, 'tsx-pack')) origin = planned;
    swapDependency(draft, folder, pkg, declared, needsOwn ? planned : undefined);
    migrateConfigFiles(draft, folder, used, into(notes, folder));
    noteTooling(folder, new Set(scripts.calls.map(({ action }) => action)), into(notes, folder));
    noteOtherScripts(folder, used, into(notes, folder));
  }
  for (const { name } of installRoot === root ? [] : tools.filter((tool) => dependsOn(top, tool))) {
    const where = draft.nameOf(path.join(installRoot, 'package.json'));
    notes.push({
      where,
      problem: `still has ${name}, for the other packages.`,
      remedy: 'Run tsx-pack migrate there to move them all.',
    });
  }
  const manager = findManager(installRoot, userAgent);
  if (origin) allowInstall(draft, installRoot, manager, origin, into(notes, installRoot));

  return {
    tools: tools.map(({ name }) => name),
    changes: draft.changes(),
    notes: distinct(notes),
    tips: distinct(tips),
    manager,
    installRoot,
    origin,
    async save() {
      if (origin && isVendored(origin)) dependOnOwnCopy(root);
      await draft.save();
    },
  };
}
