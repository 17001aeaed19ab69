import path from 'node:path';
import { validRange } from 'semver';
import { isFile, isWithin, relativeTo } from '../../base/paths';
import { isRecord, readText } from '../../base/read-text';
import { findInstalled, readManifest } from '../../stages/project/package-json';
import { overriddenFields } from '../../stages/project/published-manifest';
import { optionalPeers } from '../consumer/consumer';
import { binsOf, cleanPath } from '../consumer/manifest';
import { bundledNames, pack } from '../consumer/pack';
import { findManager, installRoot } from '../packages/find-manager';
import { isModernYarn } from '../packages/package-manager';
import { listNames } from '../shared/list-names';
import type { Examination } from './examination';
import type { Finding } from './types';

/** The package manager that will pack the project. */
interface Packer {
  name: 'npm' | 'pnpm' | 'Yarn 1' | 'Yarn' | 'Bun';
  /** Whether the project itself says so. */
  isCertain: boolean;
}

function packerOf(root: string): Packer {
  const top = installRoot(root);
  const manager = findManager(top, process.env.npm_config_user_agent);
  const has = (file: string): boolean => isFile(path.join(top, file));
  const isModern = (): boolean =>
    manager.version
      ? isModernYarn(manager)
      : has('.yarnrc.yml') || (has('yarn.lock') && /^__metadata:/m.test(readText(path.join(top, 'yarn.lock'))));
  const name =
    manager.name === 'yarn' ? (isModern() ? 'Yarn' : 'Yarn 1') : manager.name === 'bun' ? 'Bun' : manager.name;
  return { name, isCertain: name !== 'npm' || has('package-lock.json') };
}

/** Why a consumer's package manager could not install a dependency, and what to do. */
function obstacle(
  { packed, project }: Examination,
  packer: Packer,
  name: string,
  spec: string,
): [string, string] | undefined {
  const bundle = `or move it to "devDependencies" and bundle it with --inline ${name}`;
  const local = /^(?:file:|(?=\.{1,2}\/|\/|~\/))(.*)/.exec(spec)?.[1];
  // A folder or a tarball that travels inside the package can be installed from there.
  if (local && [cleanPath(local), `${cleanPath(local)}/package.json`].some((one) => packed.files.has(one)))
    return undefined;
  if (local !== undefined || /^(link|portal|patch|exec):/.test(spec)) {
    return [`is "${spec}", a path that consumers do not have`, `Publish ${name} and depend on its version, ${bundle}.`];
  }
  const isOfWorkspace = /^(workspace|catalog):/.test(spec);
  const installed = findInstalled(project.root, name);
  if ((isOfWorkspace || validRange(spec, true)) && installed && readManifest(installed).private === true) {
    return ['is a private package, which is never published', `Remove its "private" and publish it, ${bundle}.`];
  }
  if (isOfWorkspace && (packer.name === 'npm' || packer.name === 'Yarn 1')) {
    return [
      `is "${spec}", which ${packer.name} publishes as it stands and no consumer can install`,
      'Give it a range of versions, or publish with pnpm, Bun or Yarn 4.',
    ];
  }
  const isMalformed = !validRange(spec, true) && !/[:/]/.test(spec) && encodeURIComponent(spec) !== spec;
  return isMalformed ? [`is "${spec}", which is no range and no tag`, 'Give it a range, such as "^1.2.0".'] : undefined;
}

function uninstallable(examination: Examination, packer: Packer): Finding[] {
  const { manifest } = examination.packed;
  const exempt = [...bundledNames(manifest), ...optionalPeers(manifest)];
  return (['dependencies', 'peerDependencies', 'optionalDependencies'] as const).flatMap((field) =>
    Object.entries(manifest[field] ?? {}).flatMap(([name, spec]): Finding[] => {
      const found = exempt.includes(name) ? undefined : obstacle(examination, packer, name, String(spec));
      if (!found) return [];
      const problem = `${name} in "${field}" ${found[0]}.`;
      return [
        { kind: 'uninstallable', subject: name, severity: 'error', where: 'package.json', problem, remedy: found[1] },
      ];
    }),
  );
}

/** The check applies all of `publishConfig`, as pnpm does. */
function unappliedOverrides({ project: { pkg } }: Examination, { name, isCertain }: Packer): Finding[] {
  const hasDirectory = isRecord(pkg.publishConfig) && pkg.publishConfig.directory !== undefined;
  const isApplied = (field: string): boolean =>
    name === 'Yarn' && /^(bin|browser|exports|imports|main|module|type)$/.test(field);
  const fields = [...overriddenFields(pkg), ...(hasDirectory ? ['directory'] : [])].filter(
    (field) => !isApplied(field),
  );
  if (fields.length === 0 || !isCertain || name === 'pnpm' || name === 'Bun') return [];
  const problem = `publishConfig overrides ${fields.join(', ')}, but this project uses ${name}, which does not apply that.`;
  const remedy = 'Publish with pnpm, or move those fields to the top level.';
  return [{ kind: 'manifest', subject: 'publishConfig', severity: 'warning', where: 'package.json', problem, remedy }];
}

/** Needed files that npm and pnpm pack, and another package manager leaves out. */
async function packedLess(
  { packed, project, plan }: Examination,
  packer: Packer,
  needed: readonly string[],
): Promise<Finding[]> {
  const { manifest, folder, files } = packed;
  if (folder !== project.root) return [];
  const listed = manifest.files as string[] | undefined;
  const warn = (problem: string, remedy: string, fix?: Finding['fix']): Finding[] => [
    { kind: 'manifest', subject: 'files', severity: 'warning', where: 'package.json', problem, remedy, fix },
  ];
  // npm's library enters an ignored folder for the sake of `main`, and then takes all that is in it.
  const plain = await pack(folder, { ...manifest, main: undefined, browser: undefined, bin: undefined });
  const forced = [manifest.main, manifest.browser, ...binsOf(manifest).map(([, file]) => file)].map((one) =>
    cleanPath(`${one}`),
  );
  const lost = needed.filter((file) => !plain.files.has(file) && !forced.includes(file));
  if (lost[0]) {
    const isBuilt = plan && plan.outDir !== folder && isWithin(plan.outDir, path.join(folder, lost[0]));
    const entry = isBuilt ? relativeTo(folder, plan.outDir) : lost[0].replace(/\/.*/, '');
    const problem = `Yarn and Bun would leave out ${listNames(lost)}. npm packs ${entry} only because "main" or "bin" leads into it.`;
    const isAlone = needed.every((file) => file.startsWith(`${entry}/`) || file === 'package.json');
    const edit = listed ? { set: ['files', Infinity], value: entry } : { set: ['files'], value: [entry] };
    const fix = listed || isAlone ? { summary: `added "${entry}" to "files"`, edits: [edit] } : undefined;
    return warn(problem, listed ? `Add "${entry}" to "files".` : `List what to publish: "files": ["${entry}"].`, fix);
  }
  if (packer.name !== 'Yarn' || !listed) return [];
  // In Yarn 2 and later, `dist/*` stops at the folders in dist.
  const others = await pack(folder, {
    ...manifest,
    files: listed.filter((one) => !/^[^!*]+\/\*$/.test(one)),
    main: undefined,
  });
  return listed.flatMap((pattern, at) => {
    const base = /^[^!*]+\/\*$/.test(pattern) ? cleanPath(pattern.slice(0, -2)) : undefined;
    const deep = needed.filter(
      (file) =>
        base &&
        files.has(file) &&
        !others.files.has(file) &&
        !forced.includes(file) &&
        file.startsWith(`${base}/`) &&
        path.posix.dirname(file) !== base,
    );
    const fix = {
      summary: `replaced "${pattern}" in "files" by "${base}"`,
      edits: [{ set: ['files', at], value: base }],
    };
    return deep.length > 0
      ? warn(
          `Yarn would leave out ${listNames(deep)}, as its "${pattern}" takes no folders.`,
          `Write "${base}" in "files".`,
          fix,
        )
      : [];
  });
}

/** What goes wrong between this checkout and a consumer's install. `needed` are the packed files that consumers use. */
export async function checkPublishing(examination: Examination, needed: readonly string[]): Promise<Finding[]> {
  const packer = packerOf(examination.project.root);
  return [
    ...(examination.packed.manifest.private ? [] : uninstallable(examination, packer)),
    ...unappliedOverrides(examination, packer),
    ...(await packedLess(examination, packer, needed)),
  ];
}
