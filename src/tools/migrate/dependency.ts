import path from 'node:path';
import { findOrigin, type Origin } from '../packages/origin';
import type { JsonEdit } from '../../base/edit-json';
import { ownPath, ownVersion } from '../../base/installation';
import { relativeTo } from '../../base/paths';
import { declares } from '../../stages/project/package-json';
import type { PackageJson } from '../../stages/project/types';
import type { Draft } from './old/draft';
import type { Tool } from './old/types';

const MAPS = ['dependencies', 'optionalDependencies', 'devDependencies'] as const;
const VENDORED = 'file:vendor/';

/** How the project will depend on the running copy. Nothing is written: `dependOnOwnCopy` packs it, if it has to. */
export function plannedOrigin(): Origin {
  return findOrigin(ownPath()) ?? { kind: 'tarball', spec: `${VENDORED}tsx-pack-${ownVersion()}.tgz` };
}

export function isVendored({ spec }: Origin): boolean {
  return spec.startsWith(VENDORED);
}

/** Takes the old tools out of a package's dependencies, and with `origin`, puts tsx-pack in. */
export function swapDependency(
  draft: Draft,
  folder: string,
  pkg: PackageJson,
  tools: readonly Tool[],
  origin?: Origin,
): void {
  const old = tools.flatMap(({ packages }) => packages);
  const edits: JsonEdit[] = [];
  const isAdded = origin !== undefined && !declares(pkg, 'tsx-pack');
  if (isAdded) {
    const spec = isVendored(origin)
      ? `file:${relativeTo(folder, path.join(draft.root, origin.spec.slice(5)))}`
      : origin.spec;
    edits.push({ set: ['devDependencies', 'tsx-pack'], value: spec });
    // Package managers keep the names sorted, and would move it at their next change.
    const names = Object.keys(pkg.devDependencies ?? {}).filter((name) => !old.includes(name));
    const later = names.slice(names.findLastIndex((name) => name < 'tsx-pack') + 1);
    edits.push(...later.map((name): JsonEdit => ({ move: ['devDependencies', name], to: 'last' })));
  }
  for (const map of MAPS) {
    const names = Object.keys(pkg[map] ?? {});
    const gone = names.filter((name) => old.includes(name));
    const isEmptied = gone.length > 0 && gone.length === names.length && !(isAdded && map === 'devDependencies');
    edits.push(...(isEmptied ? [{ remove: [map] }] : gone.map((name) => ({ remove: [map, name] }))));
  }
  draft.editJson(path.join(folder, 'package.json'), edits);
}
