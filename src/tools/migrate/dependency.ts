import path from 'node:path';
import type { OwnDependency } from '../packages/own-dependency';
import type { JsonEdit } from '../../base/edit-json';
import { isWithin, relativeTo } from '../../base/paths';
import { declares, readManifest } from '../../stages/project/package-json';
import type { PackageJson } from '../../stages/project/types';
import type { Draft } from './old/draft';
import type { Tool } from './old/types';

const MAPS = ['dependencies', 'optionalDependencies', 'devDependencies'] as const;

/** The dependency as the package in `folder` writes it. */
function specIn(draft: Draft, folder: string, { spec, tarball }: OwnDependency): string {
  return tarball ? `file:${relativeTo(folder, path.join(draft.root, tarball))}` : spec;
}

/** Whether a dependency is a path that leaves `top`, or that holds on this machine only. */
function isOutOfReach(spec: string, folder: string, top: string): boolean {
  const local = /^(?:(?:git\+)?file:|link:|portal:|(?=[./]|~\/|[a-z]:[\\/]))(.*)/i.exec(spec)?.[1];
  if (local === undefined) return false;
  return /^([/~]|[a-z]:)/i.test(local) || !isWithin(top, path.resolve(folder, local));
}

/**
 * Where a package has tsx-pack from a place that a clone of `top` lacks, as after `npm add ../tsx-pack.tgz`, puts
 * `own` there. Tells whether it did.
 */
export function replaceLocalCopy(draft: Draft, folder: string, top: string, own: OwnDependency): boolean {
  const pkg = readManifest(folder);
  const maps = MAPS.filter((map) => isOutOfReach(String(pkg[map]?.['tsx-pack']), folder, top));
  const edits = maps.map((map): JsonEdit => ({ set: [map, 'tsx-pack'], value: specIn(draft, folder, own) }));
  if (edits.length > 0) draft.editJson(path.join(folder, 'package.json'), edits);
  return edits.length > 0;
}

/** Takes the old tools out of a package's dependencies, and puts in tsx-pack as `own`, and what else it `needs`. */
export function swapDependency(
  draft: Draft,
  folder: string,
  pkg: PackageJson,
  tools: readonly Tool[],
  { own, needs }: { own?: OwnDependency; needs: Record<string, string> },
): void {
  const old = tools.flatMap(({ packages }) => packages);
  const edits: JsonEdit[] = [];
  const wanted = { ...needs, ...(own && { 'tsx-pack': specIn(draft, folder, own) }) };
  const added = Object.entries(wanted).filter(([name]) => !declares(pkg, name));
  let names = Object.keys(pkg.devDependencies ?? {}).filter((name) => !old.includes(name));
  for (const [name, value] of added) {
    edits.push({ set: ['devDependencies', name], value });
    // Package managers keep the names sorted, and would move it at their next change.
    const at = names.findLastIndex((one) => one < name) + 1;
    edits.push(...names.slice(at).map((later): JsonEdit => ({ move: ['devDependencies', later], to: 'last' })));
    names = names.toSpliced(at, 0, name);
  }
  for (const map of MAPS) {
    const listed = Object.keys(pkg[map] ?? {});
    const gone = listed.filter((name) => old.includes(name));
    const isEmptied =
      gone.length > 0 && gone.length === listed.length && !(added.length > 0 && map === 'devDependencies');
    edits.push(...(isEmptied ? [{ remove: [map] }] : gone.map((name) => ({ remove: [map, name] }))));
  }
  draft.editJson(path.join(folder, 'package.json'), edits);
}
