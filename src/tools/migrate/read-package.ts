import { readManifest, readPackageJson } from '../../stages/project/package-json';
import type { PackageJson } from '../../stages/project/types';
import type { BuildCommand } from './builds';
import { Arguments } from './old/arguments';
import type { Draft } from './old/draft';
import type { BuildStep, Note, Tool } from './old/types';
import { dependsOn, isAvailable } from './packages';
import { buildSteps } from './proof/steps';
import { rewriteScripts, type Rewriting } from './rewrite-scripts';
import { findOtherUses, type OtherUse } from './scripts/elsewhere';
import { TOOLS } from './tools';
import { firstSource } from './tools/entries';

/** How one package uses the old tools. */
export interface OldPackage {
  folder: string;
  pkg: PackageJson;
  scripts: Rewriting;
  /** The tools among its dependencies. */
  declared: Tool[];
  /** Those, and the ones that it runs. */
  used: Tool[];
  others: OtherUse[];
  builds: Rewriting['builds'];
  steps: BuildStep[];
}

/**
 * The build of a package whose scripts do not spell it out: that of a program which they start, or else the tool
 * without flags.
 */
function impliedBuilds(folder: string, pkg: PackageJson, others: readonly OtherUse[], tool?: Tool): BuildCommand[] {
  const use = others.find(({ isRun, call }) => isRun && (!call || call.action === 'build'));
  const hasScript = Boolean((pkg.scripts as { build?: unknown } | undefined)?.build);
  const builder = use?.tool ?? (!hasScript && firstSource(folder, 'src/index').length > 0 ? tool : undefined);
  if (!builder) return [];
  const args = new Arguments(use?.call?.args.filter((word) => !word.isDynamic) ?? [], builder.grammar, 0);
  return [{ tool: builder, args, isWatch: false, where: 'package.json', name: 'build', append: () => undefined }];
}

export function readPackage(draft: Draft, folder: string, installRoot: string, note: Note): OldPackage {
  const pkg = readPackageJson(folder);
  const scripts = rewriteScripts(draft, folder, pkg, note);
  const declared = TOOLS.filter((tool) => dependsOn(pkg, tool));
  const inReach = TOOLS.filter((tool) => isAvailable(folder, tool));
  const others = findOtherUses(installRoot, folder, pkg, inReach);
  const isBuilt = scripts.builds.some(({ isWatch }) => !isWatch);
  // Once the tool is gone, a program that still names it is the user's to mend, and there is nothing left to move.
  const isInstalled = (tool: Tool): boolean => [folder, installRoot].some((one) => dependsOn(readManifest(one), tool));
  const pending = others.filter(({ tool }) => isInstalled(tool));
  const implied = isBuilt
    ? []
    : impliedBuilds(folder, pkg, pending, scripts.calls.length === 0 ? declared[0] : undefined);
  const builds = [...scripts.builds, ...implied.map((build) => ({ ...build, root: folder }))];
  const used = [...new Set([...declared, ...[...scripts.calls, ...implied].map(({ tool }) => tool)])];
  const direct = scripts.builds.filter(({ isWatch }) => !isWatch).map(({ name }) => name);
  const steps = isBuilt || implied.length > 0 ? buildSteps(folder, pkg, direct) : [];
  return { folder, pkg, scripts, declared, others, builds, used, steps };
}
