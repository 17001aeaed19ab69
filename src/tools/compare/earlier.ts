import fs from 'node:fs';
import path from 'node:path';
import { validRange } from 'semver';
import { globSync } from 'tinyglobby';
import { UserError, messageOf } from '../../base/errors';
import { isFile, isFolder, isWithin } from '../../base/paths';
import { readManifest } from '../../stages/project/package-json';
import type { PackageJson } from '../../stages/project/types';
import { isPackageName } from '../consumer/manifest';
import { pack, type Packed } from '../consumer/pack';
import { withScratch, type Scratch } from '../consumer/scratch';
import { NotCompared } from './types';

/** A package that has been packed once already. Its ignore files have had their say. */
function unpacked(folder: string, spec: string): Packed {
  const manifest = readManifest(folder);
  if (!isPackageName(manifest.name)) {
    throw new UserError(
      '--against',
      `${spec} holds no package.json with a name.`,
      'Name a tarball that npm pack has made.',
    );
  }
  const files = globSync('**', { cwd: folder, dot: true, ignore: ['node_modules/**'], followSymbolicLinks: false });
  return { folder, manifest, files: new Set(files.sort()) };
}

async function extract(tarball: string, spec: string, { root }: Scratch): Promise<string> {
  const { unpack } = await import('@publint/pack');
  const { files, rootDir } = await unpack(fs.readFileSync(tarball)).catch((error: unknown) => {
    throw new UserError(
      '--against',
      `${spec} is not a gzipped tarball: ${messageOf(error)}.`,
      'Name one that npm pack has made.',
    );
  });
  const folder = path.join(root, 'earlier');
  for (const { name, data } of files) {
    const file = path.join(folder, name.slice(rootDir.length));
    if (!isWithin(folder, file) || file === folder || name.endsWith('/')) continue;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, data);
  }
  return folder;
}

/** Calls `use` with the release that `spec` names: a tarball or a folder, relative to `root`, else a version or a tag. */
export async function withEarlier<T>(
  { root, pkg }: { root: string; pkg: PackageJson },
  spec: string,
  scratch: Scratch,
  use: (earlier: Packed) => Promise<T>,
): Promise<T> {
  const located = path.resolve(root, spec);
  if (isFile(located)) return use(unpacked(await extract(located, spec, scratch), spec));
  if (isFile(path.join(located, 'package.json'))) {
    const folder = fs.realpathSync(located);
    const manifest = readManifest(folder);
    return use(
      await pack(folder, manifest).catch((error: unknown) => {
        throw error instanceof UserError
          ? new UserError(path.posix.join(spec, error.where), error.problem, error.remedy)
          : error;
      }),
    );
  }
  // Anything else would make the package manager fetch from git or a URL.
  if (!(validRange(spec) || /^[a-z][\w.-]*$/i.test(spec)) || /^$|\.(tgz|tar|gz)$/.test(spec)) {
    const problem = isFolder(located)
      ? `${spec} holds no package.json.`
      : `"${spec}" is no version or tag, and there is no such file or folder.`;
    throw new UserError('--against', problem, 'Name a version, a tag, a tarball or the folder of a package.');
  }
  if (pkg.private)
    throw new NotCompared(
      'unpublished',
      `There is no earlier release of ${pkg.name}, which is private, so nothing was compared.`,
      '',
    );

  // Inside the project, the package manager is the version that the project has pinned.
  const cache = path.join(root, 'node_modules/.cache/tsx-pack');
  fs.mkdirSync(cache, { recursive: true });
  const { download } = await import('./download');
  return withScratch(async (inner) => use(unpacked(await download(inner, root, `${pkg.name}`, spec), spec)), cache);
}
